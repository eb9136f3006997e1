import { findAsset, type ClaimState, type Observation, type Problem } from '@longhedge/core';
import { marketState } from '../regression/variables.js';
import { TINY } from './reader.js';
import type { Scenarios } from './scenarios.js';

/**
 * Something that the claim's value depends on. Money is a multiple of the notional or of a spot, and either moves with
 * prices, as an account does, or is fixed, as a guarantee is. A `ratio` is the claim's, and a `state` the market's.
 */
export interface Quantity {
  readonly kind: 'moving' | 'fixed' | 'ratio' | 'state';
  read(observation: Observation, into: Float64Array): void;
}

/** What a few simulated paths show of how the claim depends on prices. */
export type Dependence = {
  /** The names of the claim's amounts that fall when the price does. */
  readonly moving: readonly string[];
  /** The other assets whose prices change its cash flows. */
  readonly assets: readonly number[];
  /** Today's value of each of the claim's levels, in their order, which is the unit that it is counted in. */
  readonly levels: readonly number[];
};

type AmountState = ClaimState & Required<Pick<ClaimState, 'amount'>>;

const amountsOf = ({ claim: { states = [] } }: Problem): AmountState[] =>
  states.filter((state): state is AmountState => state.scale === 'ratio' && state.amount !== undefined);

const levelsOf = ({ claim: { states = [] } }: Problem): ClaimState[] => states.filter(({ scale }) => scale === 'level');

const LEAST_CORRELATION = 0.3;
const PROBE = { blocks: 4, periods: 4 };

/** A ratchet rises with the price too, so only falls are looked at. */
function fallsWithPrice(scenarios: Scenarios, { name, amount }: AmountState): boolean {
  const { observations } = scenarios;
  let [count, x, y, xx, xy, yy] = [0, 0, 0, 0, 0, 0];
  for (let block = 0; block < PROBE.blocks; block++) {
    scenarios.draw(block);
    for (let period = 0; period < Math.min(PROBE.periods, observations.length - 1); period++) {
      const [before, after] = [period, period + 1].map((each) => observations[each].claimStates[name]);
      scenarios.over(period).returns.forEach((fall, path) => {
        if (fall >= 0) return;
        const change = amount(after[path]) / (amount(before[path]) + TINY) - 1;
        [count, x, y] = [count + 1, x + fall, y + change];
        [xx, xy, yy] = [xx + fall * fall, xy + fall * change, yy + change * change];
      });
    }
  }
  const spread = Math.max(count * yy - y * y, 1e-12);
  return count * xy - x * y > LEAST_CORRELATION * Math.sqrt(Math.max(count * xx - x * x, 0) * spread);
}

export function measureDependence(scenarios: Scenarios): Dependence {
  const { problem, paths } = scenarios;
  const amounts = amountsOf(problem);
  const matters = (asset: number): boolean => {
    scenarios.draw(0);
    const before = scenarios.cashFlows.slice();
    scenarios.draw(0, () => paths.prices[asset].forEach((price, at, all) => at < paths.count || (all[at] = price / 2)));
    return scenarios.cashFlows.some((flow, at) => flow !== before[at]);
  };
  // A claim's amounts already tell what its assets have done.
  const others = amounts.length > 0 ? [] : [...paths.prices.keys()].filter((i) => i !== (problem.claim.asset ?? 0));
  scenarios.draw(0);
  return {
    levels: levelsOf(problem).map(({ name }) => scenarios.observations[0].claimStates[name][0]),
    moving: amounts.filter((state) => fallsWithPrice(scenarios, state)).map(({ name }) => name),
    assets: others.filter(matters),
  };
}

function scaled(kind: Quantity['kind'], pick: (observation: Observation) => Float64Array, factor = 1): Quantity {
  return {
    kind,
    read(observation, into): void {
      const values = pick(observation);
      for (let path = 0; path < observation.count; path++) into[path] = factor * values[path];
    },
  };
}

const ONE: Quantity = { kind: 'fixed', read: ({ count }, into) => void into.fill(1, 0, count) };

function amountOf({ name, amount }: AmountState, moves: boolean): Quantity {
  return {
    kind: moves ? 'moving' : 'fixed',
    read({ count, claimStates }, into): void {
      const values = claimStates[name];
      for (let path = 0; path < count; path++) into[path] = amount(values[path]);
    },
  };
}

/** A level as money: an account times the level over the price is its guarantee, and the other way round. */
function counterpart(anchor: Quantity, level: string, asset: number): Quantity {
  const moves = anchor.kind === 'moving';
  return {
    kind: moves ? 'fixed' : 'moving',
    read(observation, into): void {
      anchor.read(observation, into);
      const [levels, prices] = [observation.claimStates[level], observation.prices[asset]];
      const [above, below] = moves ? [levels, prices] : [prices, levels];
      for (let path = 0; path < observation.count; path++) into[path] *= above[path] / (below[path] + TINY);
    },
  };
}

/** Stored solutions refer to these by their place. At least one is `moving`, and at least one `fixed`. */
export function quantitiesOf(problem: Problem, { moving, assets, levels: units }: Dependence): Quantity[] {
  const { market, claim } = problem;
  const { states = [], asset = 0 } = claim;
  const price = (index: number): Quantity =>
    scaled('moving', ({ prices }) => prices[index], 1 / findAsset(market, index).spot);
  const amounts = amountsOf(problem).map((state) => amountOf(state, moving.includes(state.name)));
  const levels = levelsOf(problem).map(({ name }, i) =>
    amounts.length > 0
      ? counterpart(amounts[0], name, asset)
      : scaled('fixed', ({ claimStates }) => claimStates[name], 1 / units[i]),
  );
  const money = [...amounts, ...levels];
  return [
    ...(money.some(({ kind }) => kind === 'moving') ? [] : [price(asset)]),
    ...money,
    ...assets.map(price),
    // A claim with a reduced state is proportional to its level and the price together.
    ...(claim.reduced && levels.length > 0 ? [] : [ONE]),
    ...states
      .filter(({ scale, amount }) => scale === 'ratio' && !amount)
      .map(({ name }) => scaled('ratio', ({ claimStates }) => claimStates[name])),
    ...(market.states ?? []).map((name) => scaled('state', (observation) => marketState(observation, name))),
  ];
}

export const isMoney = ({ kind }: Quantity): boolean => kind === 'moving' || kind === 'fixed';
