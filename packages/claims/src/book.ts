import { defineClaim, findAsset, type Claim, type Market } from '@longhedge/core';
import { commonDivisor, type Contract } from './account/contract.js';
import { evaluator, lazy, valuers } from './account/evaluator.js';
import { investmentOf, type Investment } from './account/fund.js';
import { partsOf } from './account/parts.js';
import { assumptionsOf } from './account/properties.js';
import { RunOffCache } from './account/run-off-cache.js';
import { runOffOf, type RunOff } from './account/run-off.js';
import { summedStates } from './account/states.js';
import { BOOK_SCHEMA, type BookParameters } from './book/fields.js';
import { fundColumnsOf } from './book/funds.js';
import { meanContract } from './book/mean-contract.js';
import { merge } from './book/merge.js';
import { lengthOf, templateAt, textAt, unpack } from './book/packed.js';
import { riderOf } from './riders/index.js';

/** Each thread keeps this many bytes of run-offs. Those of a larger book are made again for each block of paths. */
const MOST_KEPT_BYTES = 256e6;

/** Adding up so many funds takes as long as all the rest of a contract's projection. */
const FUNDS_A_CONTRACT = 3;

function* mapped<Item, Result>(items: Iterable<Item>, make: (item: Item) => Result): Iterable<Result> {
  for (const item of items) yield make(item);
}

/** Goes through `count` run-offs each time that it is called. */
function keeping(count: number, make: (index: number) => RunOff): () => Iterable<RunOff> {
  const kept: RunOff[] = [];
  let bytes = 0;
  return function* () {
    for (let index = 0; index < count; index++) {
      const runOff = kept[index] ?? make(index);
      if (index === kept.length && bytes < MOST_KEPT_BYTES) bytes += (kept[index] = runOff).dates.byteLength;
      yield runOff;
    }
  };
}

/** The funds, and the claim's asset: the one that is named, or else the one that holds most of the money in them. */
function investmentsOf(
  parameters: BookParameters,
  market: Market,
  money: readonly number[],
): { readonly investments: Investment[]; readonly asset: number } {
  const funds = fundColumnsOf(parameters).map(({ header, fund }) =>
    investmentOf({ fund, asset: parameters.asset }, market, ['funds', header]),
  );
  const own = investmentOf(parameters, market);
  if (funds.length === 0) return { investments: [own], asset: own.asset };
  const held = new Array<number>(market.assets ?? 1).fill(0);
  funds.forEach(({ stakes }, fund) => stakes.forEach(({ index, weight }) => (held[index] += weight * money[fund])));
  return { investments: funds, asset: findAsset(market, parameters.asset ?? held.indexOf(Math.max(...held))).index };
}

/** Many contracts as one claim. Its cash flows are the sum of theirs, and its states those of its groups. */
export const book = defineClaim({
  type: 'book',
  description: 'An in-force file or model points, with any of the riders, valued and hedged as one claim.',
  supports: ['random-rates', 'dividends'],
  schema: BOOK_SCHEMA,
  load: async (parameters, context) => (await import('./book/load-book.js')).loadBook(parameters, context),
  create(parameters, { market, data }) {
    const { lapse } = parameters;
    const { points, ids, mortalities, groups } = data;
    const assumptions = assumptionsOf(parameters, mortalities.length > 0 || parameters.funds !== undefined);
    const { investments, asset } = investmentsOf(parameters, market, data.funds);
    const [count, sorts] = [lengthOf(points), [...data.sorts.values()]];
    const spacing = commonDivisor(data.spacing, 12 / assumptions.settlementsPerYear);
    const shared = {
      years: Math.ceil(data.months / 12),
      frequency: 12 / spacing,
      asset,
      notional: data.accounts,
      asOf: data.asOf,
      states: summedStates(
        sorts.map((contract) => ({ contract, rider: riderOf(contract) })),
        lapse,
      ),
      parts: partsOf(sorts, sorts.map(riderOf), lapse),
      stochastic: investments.some(({ trackingError }) => trackingError > 0),
    };
    const costEach = 1 + (investments.length - 1) / FUNDS_A_CONTRACT;
    const describe = (index: number): { id: string; product: string } => ({
      id: textAt(ids, index),
      product: templateAt(points, index).product,
    });

    const claimOf = (fee?: number, shock?: readonly number[]): Claim => {
      const setting = { ...shared, market, investments, lapse, shock };
      const priced = (contract: Contract): Contract => (fee === undefined ? contract : { ...contract, fee });
      const runOff = (index: number, dates?: Contract['dates']): RunOff => {
        const { contract, mortality } = unpack(points, index);
        return runOffOf(
          priced(dates ? { ...contract, dates } : contract),
          riderOf(contract),
          mortalities[mortality],
          assumptions,
        );
      };
      const cache = lazy(() => RunOffCache.of(data, [parameters, fee]));
      const all = keeping(count, runOff);
      const whole = {
        ...shared,
        cost: costEach * (count + (groups?.length ?? 0)),
        contracts: { count, describe, ...valuers(setting, (index) => cache().contract(index, runOff)) },
        withFee: (rate: number) => claimOf(rate, shock),
        afterShock: (factors: readonly number[]) => claimOf(fee, factors),
      };
      if (!groups) return { ...whole, evaluate: evaluator(setting, all) };
      const mergeGroup = (group: Uint32Array): RunOff => {
        if (group.length === 1) return runOff(group[0]);
        const members = mapped(group, (index) => priced(unpack(points, index).contract));
        const mean = meanContract(members, spacing);
        // One base cannot be reset on many dates without losing most of its risk, so such members take the same dates.
        const dates = riderOf(mean).resetsBase ? mean.dates : undefined;
        return merge(
          mean,
          mapped(group, (index) => runOff(index, dates)),
        );
      };
      const merged = (): readonly RunOff[] => (cache().merged ??= groups.map(mergeGroup));
      const approximation = { ...shared, cost: costEach * groups.length, evaluate: evaluator(setting, merged) };
      return { ...whole, evaluate: evaluator(setting, merged, all), approximation };
    };
    return claimOf();
  },
});
