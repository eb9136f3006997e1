import { createRandom, demandObservable, type Observation, type Series } from '@longhedge/core';
import { BLOCK } from '@longhedge/kernel';
import type { Standing } from '../api.js';
import { scoringProblem } from '../plugins/assemble.js';
import type { RunContext } from '../threads/run-context.js';
import { Partition } from '../scenario/partition.js';
import { approximated, lotOf } from '../scenario/claims.js';
import { follow, type Hedge } from '../network/follow.js';
import type { Ledger } from '../ledger/ledger.js';
import { trainingMarkets, type Spread } from '../plugins/training-markets.js';
import { economyAssumptions } from './assumptions.js';
import { NO_OWN_RISK, replayer } from './replay.js';

const FAMILIAR_PATHS = 8192;

const firstOf = (series: Series): Record<string, number> =>
  Object.fromEntries(Object.entries(series).map(([name, values]) => [name, values[0]]));

/** What a hedger knows on one path, free of the unit of money. */
function stateOf({ run: { problem } }: RunContext, observation: Observation, path: number): [string, number][] {
  const price = observation.prices[0][path];
  const value = price * lotOf(problem);
  const claimStates = (problem.claim.states ?? []).map(({ name, scale }): [string, number] => {
    const state = observation.claimStates[name][path];
    return scale === 'level' ? [`${name} over the price`, state / value] : [name, state];
  });
  return [
    ['price over its start', price / problem.market.spot],
    ...claimStates,
    ...Object.entries(observation.marketStates).map(([name, values]): [string, number] => [name, values[path]]),
    ['wealth over the price', observation.wealth[path] / value],
  ];
}

/** The parts of `state` that lie outside their range over the first training paths, on the same trading date. */
function unfamiliar(
  context: RunContext,
  hedge: Hedge,
  period: number,
  state: [string, number][],
): Standing['unfamiliar'] {
  const { run, runtime } = context;
  const markets = run.spec.steps.flatMap(({ block }) => trainingMarkets(run, block as Spread));
  const problems = markets.length > 0 ? markets.map((market) => scoringProblem(run, { market })) : [run.problem];
  const blocks = Math.ceil(FAMILIAR_PATHS / BLOCK / problems.length);
  const paths = blocks * BLOCK * problems.length;
  const ranges = state.map(([name, value]) => ({ name, value, least: Infinity, most: -Infinity, paths }));
  const widen = (observation: Observation): void => {
    for (let path = 0; observation.period === period && path < BLOCK; path++) {
      stateOf(context, observation, path).forEach(([, value], i) => {
        ranges[i].least = Math.min(ranges[i].least, value);
        ranges[i].most = Math.max(ranges[i].most, value);
      });
    }
  };
  problems.forEach((problem, index) =>
    follow(run, hedge.strategy, runtime.executors, {
      problem: approximated(problem),
      partition: new Partition(blocks * BLOCK, 1),
      random: (block) =>
        createRandom({ seed: run.spec.seed, purpose: 'train', block: block * problems.length + index }),
      visit: (ledger, rule) => ledger.run(hedge.capital, rule, widen),
    })(0),
  );
  // A claim and its approximation may differ a little even where every path has the same state.
  const slack = run.problem.claim.approximation ? 1e-2 : 1e-9;
  return ranges.filter(
    ({ value, least, most }) => Math.max(least - value, value - most) > slack * (1 + Math.abs(value)),
  );
}

function describe(observation: Observation, { scenario, positions, lastCosts }: Ledger): Omit<Standing, 'unfamiliar'> {
  const own = scenario.problem.instruments;
  const instruments = observation.instruments.map(({ price, delta, held }, i) => ({
    label: own[i].label,
    ...own[i].contract?.(scenario.paths, observation.period, 0),
    price: price[0],
    delta: delta[0],
    held: held[0],
    units: positions[i][0],
  }));
  const [wealth] = observation.wealth;
  const [costs] = lastCosts;
  const cash = instruments.reduce(
    (left, { price, units }, i) => (own[i].margined ? left : left - price * units),
    wealth - costs,
  );
  const [claimStates, marketStates] = [observation.claimStates, observation.marketStates].map(firstOf);
  return { wealth, costs, cash, claimStates, marketStates, instruments };
}

/** Where the hedge stands on the last of `prices`. Nothing looks ahead, so the dates after it just repeat that price. */
export function standingAt(context: RunContext, hedge: Hedge, prices: Float64Array): Standing {
  const { run, runtime, hooks } = context;
  demandObservable(run.problem.market);
  const { stride, periods } = run.problem.schedule;
  const period = (prices.length - 1) / stride;
  if (!Number.isInteger(period) || period < 0 || period >= periods)
    throw new RangeError('the prices must end on a trading date');
  if (run.problem.claim.stochastic) hooks.emit({ type: 'warning', message: `${NO_OWN_RISK}, so it is left out` });
  for (const message of economyAssumptions(run.problem.market)) hooks.emit({ type: 'warning', message });
  const window = { count: 1, price: (_: number, date: number) => prices[Math.min(date, prices.length - 1)] };
  const found: { standing: Omit<Standing, 'unfamiliar'>; state: [string, number][] }[] = [];
  replayer(run, runtime.executors, hedge, window, (observation, ledger) => {
    if (observation.period !== period) return;
    found.push({ standing: describe(observation, ledger), state: stateOf(context, observation, 0) });
  })(0);
  const [{ standing, state }] = found;
  return { ...standing, unfamiliar: unfamiliar(context, hedge, period, state) };
}
