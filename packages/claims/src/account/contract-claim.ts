import { findAsset, InputError, type Claim, type Contexts, type LoadContext } from '@longhedge/core';
import { spacingOf, type Contract } from './contract.js';
import { evaluator, lazy, valuers } from './evaluator.js';
import { investmentOf } from './fund.js';
import { goesByPolicyYear } from './lapse.js';
import { loadMortality, mortalityOf, type MortalityFiles, type MortalityTerms } from './mortality.js';
import { partsOf } from './parts.js';
import { assumptionsOf, type Declared } from './properties.js';
import { isReducible, reducedContract } from './reduced.js';
import type { AnyRider } from './rider.js';
import { runOffOf, type RunOff } from './run-off.js';
import { contractStates } from './states.js';
import { checkLife, isIssueAgeUnclear, oldestAgeOf, UNCLEAR_ISSUE_AGE } from './survival.js';
import { contractOf, hasMoved, isIssuedToday, ratchets, type Terms } from './terms.js';

type Parameters = Terms & Declared & { readonly mortality?: MortalityTerms };

/** The files that the contract's `mortality` names. */
export async function loadContract(parameters: Parameters, context: LoadContext): Promise<MortalityFiles | undefined> {
  const { mortality, age, lapse, base, deathBenefit } = parameters;
  if (age !== undefined && !mortality) context.warn('the claim has an age but no mortality, so nobody dies');
  const files = mortality && (await loadMortality(mortality, context, ['mortality']));
  if (files?.table?.select && isIssueAgeUnclear(parameters)) context.warn(`the claim has ${UNCLEAR_ISSUE_AGE}`);
  if (!hasMoved(parameters) || !isIssuedToday(parameters)) return files;
  const ratchetsOffTerm =
    [base, deathBenefit?.base].some(ratchets) && (parameters.months ?? 12 * (parameters.years ?? 0)) % 12 !== 0;
  if (goesByPolicyYear(lapse) || mortality?.rates === 'select' || ratchetsOffTerm) {
    context.warn(
      'the contract seems to be in force, but counts as issued today; give policyYear and monthsToAnniversary',
    );
  }
  return files;
}

/** One contract as a claim. */
export function contractClaim(
  rider: AnyRider,
  parameters: Parameters,
  { market, data }: Contexts<MortalityFiles | undefined>['claim'],
): Claim {
  const { fund, lapse } = parameters;
  const { index, spot, dividendYield } = findAsset(market, parameters.asset);
  if (fund && rider.isCredited) {
    throw new InputError(`a ${rider.type} follows an index, and no fund; name the index as asset`, { key: 'fund' });
  }
  const investment = investmentOf(parameters, market);
  const mortality = parameters.mortality && mortalityOf(parameters.mortality, data, ['mortality']);
  const { contract: declared, years } = contractOf(rider, parameters, spot, mortality && oldestAgeOf(mortality));
  if (declared.death && !mortality) {
    throw new InputError('a death benefit needs mortality, such as { type: gompertz-makeham }, and an age', {
      key: rider.part ? 'deathBenefit' : [],
    });
  }
  if (mortality) checkLife(mortality, declared);
  const assumptions = assumptionsOf(parameters, mortality !== undefined);
  const shared = {
    // A term that an age sets is rounded up, so that any number of trades a year fills it.
    years: rider.isLifelong ? Math.ceil(years) : years,
    frequency: 12 / spacingOf(declared, assumptions.settlementsPerYear),
    asset: investment.asset,
    notional: parameters.account === 0 ? (parameters.guarantee ?? (parameters.premium as number)) : declared.account,
    states: contractStates({ contract: declared, rider }, fund !== undefined, lapse),
    stochastic: Boolean(fund?.trackingError),
  };

  const claimOf = (contract: Contract, shock?: readonly number[]): Claim => {
    const runOffWith = (each: Contract): (() => RunOff) => lazy(() => runOffOf(each, rider, mortality, assumptions));
    const runOff = runOffWith(contract);
    const setting = { ...shared, market, investments: [investment], lapse, shock };
    const reducible = !shock && !fund && index === 0 && dividendYield === 0 && !lapse?.dynamic && isReducible(contract);
    const withCap = (cap: number): Claim => {
      const capped = runOffWith({ ...contract, own: { ...contract.own, cap } });
      return {
        ...shared,
        evaluate: evaluator(
          { ...setting, earnsInterest: true },
          () => [capped()],
          () => [capped()],
        ),
      };
    };
    return {
      ...shared,
      parts: partsOf([contract], [rider], lapse),
      evaluate: evaluator(setting, () => [runOff()]),
      reduced: reducible ? reducedContract(contract, runOff, spot) : undefined,
      contracts: { count: 1, describe: () => ({ id: '1', product: rider.type }), ...valuers(setting, runOff) },
      withFee: (fee) => claimOf({ ...contract, fee }, shock),
      ...(contract.own?.cap !== undefined && { withCap }),
      afterShock: (factors) => claimOf(contract, factors),
    };
  };
  return claimOf(declared);
}
