import { defineClaim, type Claim } from '@longhedge/core';
import { commonDivisor, spacingOf, type Contract } from './account/contract.js';
import { evaluator, lazy } from './account/evaluator.js';
import { investmentOf } from './account/fund.js';
import { partsOf } from './account/projection.js';
import { assumptionsOf } from './account/properties.js';
import { runOffOf, type RunOff } from './account/run-off.js';
import { summedStates } from './account/states.js';
import { BOOK_SCHEMA } from './book/fields.js';
import { loadBook } from './book/load-book.js';
import { merge } from './book/merge.js';

/** Many contracts on one fund, as one claim. Its cash flows are the sum of theirs, and its states those of its groups. */
export const book = defineClaim({
  type: 'book',
  description: 'A file of model points with gmmb, gmdb and gmwb guarantees, hedged as one claim.',
  supports: ['random-rates', 'dividends'],
  schema: BOOK_SCHEMA,
  load: loadBook,
  create(parameters, { market, data: { points, mortalities, groups } }) {
    const { fund, lapse } = parameters;
    const assumptions = assumptionsOf(parameters, mortalities.length > 0);
    const investment = investmentOf(parameters, market);
    const declared = points.map(({ contract }) => contract);
    const spacing = declared.reduce(
      (common, contract) =>
        commonDivisor(commonDivisor(common, contract.months), spacingOf(contract, assumptions.settlementsPerYear)),
      12,
    );
    const shared = {
      years: Math.ceil(declared.reduce((most, { months }) => Math.max(most, months), 0) / 12),
      frequency: 12 / spacing,
      asset: investment.asset,
      notional: declared.reduce((sum, { account }) => sum + account, 0),
      states: summedStates(declared, lapse),
      parts: partsOf(declared, lapse),
      stochastic: Boolean(fund?.trackingError),
    };
    const cost = points.length + (groups?.length ?? 0);

    const claimOf = (contracts: readonly Contract[], shock?: readonly number[]): Claim => {
      const setting = { ...shared, market, investment, lapse, shock };
      const runOff = (index: number): RunOff =>
        runOffOf(contracts[index], mortalities[points[index].mortality], assumptions);
      const all = lazy(() => contracts.map((_, index) => runOff(index)));
      const variants: Pick<Claim, 'withFee' | 'afterShock'> = {
        withFee: (fee) =>
          claimOf(
            declared.map((contract) => ({ ...contract, fee })),
            shock,
          ),
        afterShock: (factors) => claimOf(contracts, factors),
      };
      if (!groups) return { ...shared, cost, evaluate: evaluator(setting, all), ...variants };
      const mergeGroup = (group: readonly number[]): RunOff => {
        const members = group.map((index) => contracts[index]);
        return merge(members, (member) => runOff(group[member]), spacing);
      };
      const merged = lazy(() => groups.map(mergeGroup));
      const approximation = { ...shared, cost: groups.length, evaluate: evaluator(setting, merged) };
      return { ...shared, cost, evaluate: evaluator(setting, merged, all), ...variants, approximation };
    };
    return claimOf(declared);
  },
});
