import { findAsset, InputError, type Claim, type Contexts, type LoadContext } from '@longhedge/core';
import {
  contractOf,
  hasMoved,
  isIssuedToday,
  spacingOf,
  termOf,
  type Contract,
  type Product,
  type Terms,
} from './contract.js';
import { evaluator, lazy } from './evaluator.js';
import { investmentOf } from './fund.js';
import { goesByPolicyYear } from './lapse.js';
import { checkLife, isIssueAgeUnclear, UNCLEAR_ISSUE_AGE } from './survival.js';
import { loadMortality, mortalityOf, type MortalityTerms, type Rates } from './mortality.js';
import { partsOf } from './projection.js';
import { assumptionsOf, type Declared } from './properties.js';
import { isReducible, reducedContract } from './reduced.js';
import { runOffOf } from './run-off.js';
import { contractStates } from './states.js';

type Parameters = Terms & Declared & { readonly mortality?: MortalityTerms };

/** The table that the contract's `mortality` names, if it names one. */
export async function loadContract(parameters: Parameters, context: LoadContext): Promise<Rates | undefined> {
  const { mortality, age, lapse, base, deathBenefit } = parameters;
  if (age !== undefined && !mortality) context.warn('the claim has an age but no mortality, so nobody dies');
  const rates = mortality && (await loadMortality(mortality, context, ['mortality']));
  if (rates?.select && isIssueAgeUnclear(parameters)) context.warn(`the claim has ${UNCLEAR_ISSUE_AGE}`);
  if (!hasMoved(parameters) || !isIssuedToday(parameters)) return rates;
  const ratchetsOffTerm =
    [base, deathBenefit?.base].includes('ratchet') && (parameters.months ?? 12 * (parameters.years ?? 0)) % 12 !== 0;
  if (goesByPolicyYear(lapse) || mortality?.rates === 'select' || ratchetsOffTerm) {
    context.warn(
      'the contract seems to be in force, but counts as issued today; give policyYear and monthsToAnniversary',
    );
  }
  return rates;
}

/** One contract as a claim. */
export function contractClaim(
  product: Product,
  parameters: Parameters,
  { market, data }: Contexts<Rates | undefined>['claim'],
): Claim {
  const { fund, lapse } = parameters;
  const { index, spot, dividendYield } = findAsset(market, parameters.asset);
  const investment = investmentOf(parameters, market);
  const declared = contractOf(product, parameters, spot);
  const mortality = parameters.mortality && mortalityOf(parameters.mortality, data, ['mortality']);
  if (declared.death && !mortality) {
    throw new InputError('a death benefit needs mortality, such as { type: gompertz-makeham }, and an age', {
      key: product === 'gmdb' ? [] : 'deathBenefit',
    });
  }
  if (mortality) checkLife(mortality, declared);
  const assumptions = assumptionsOf(parameters, mortality !== undefined);
  const frequency = 12 / spacingOf(declared, assumptions.settlementsPerYear);
  const notional = parameters.account === 0 ? (parameters.guarantee as number) : declared.account;

  const claimOf = (contract: Contract, shock?: readonly number[]): Claim => {
    const runOff = lazy(() => runOffOf(contract, mortality, assumptions));
    const reducible = !shock && !fund && index === 0 && dividendYield === 0 && !lapse?.dynamic && isReducible(contract);
    return {
      years: termOf(product, parameters),
      frequency,
      asset: investment.asset,
      notional,
      states: contractStates(contract, fund !== undefined, lapse),
      parts: partsOf([contract], lapse),
      stochastic: Boolean(fund?.trackingError),
      evaluate: evaluator({ market, frequency, notional, investment, lapse, shock }, () => [runOff()]),
      reduced: reducible ? reducedContract(contract, runOff, spot) : undefined,
      withFee: (fee) => claimOf({ ...contract, fee }, shock),
      afterShock: (factors) => claimOf(contract, factors),
    };
  };
  return claimOf(declared);
}
