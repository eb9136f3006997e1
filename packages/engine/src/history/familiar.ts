import { createRandom, findAsset, type Observation, type Problem } from '@longhedge/core';
import { BLOCK } from '@longhedge/kernel';
import type { Standing } from '../api.js';
import { follow, type Hedge } from '../network/follow.js';
import { scoringProblem } from '../plugins/assemble.js';
import { trainingMarkets, type Spread } from '../plugins/training-markets.js';
import { approximated, claimAsset, lotOf } from '../scenario/claims.js';
import { Partition } from '../scenario/partition.js';
import type { RunContext } from '../threads/run-context.js';

const FAMILIAR_PATHS = 8192;

export type State = readonly (readonly [name: string, value: number])[];

/** What a hedger knows on one path, free of the unit of money. */
export function stateOf(problem: Problem, observation: Observation, path: number): State {
  const { market, claim } = problem;
  const value = observation.prices[claimAsset(problem).index][path] * lotOf(problem);
  const prices = observation.prices.map((each, asset, all): [string, number] => [
    `price${all.length > 1 ? ` of ${market.assetNames?.[asset] ?? `asset ${asset + 1}`}` : ''} over its start`,
    each[path] / findAsset(market, asset).spot,
  ]);
  const claimStates = (claim.states ?? []).map(({ name, scale }): [string, number] => {
    const state = observation.claimStates[name][path];
    return scale === 'level' ? [`${name} over the price`, state / value] : [name, state];
  });
  return [
    ...prices,
    ...claimStates,
    ...Object.entries(observation.marketStates).map(([name, values]): [string, number] => [name, values[path]]),
    ['wealth over the price', observation.wealth[path] / value],
  ];
}

/**
 * The parts of `state` that lie outside their range over the first training paths, on the trading date `period`. `share` of
 * the way to the next date, a range has widened by the root of that share of what it will, as a random walk's does.
 */
export function unfamiliar(
  { run, runtime }: RunContext,
  hedge: Hedge,
  period: number,
  state: State,
  share = 0,
): Standing['unfamiliar'] {
  const markets = run.spec.steps.flatMap(({ block }) => trainingMarkets(run, block as Spread));
  const problems = markets.length > 0 ? markets.map((market) => scoringProblem(run, { market })) : [run.problem];
  const blocks = Math.ceil(FAMILIAR_PATHS / BLOCK / problems.length);
  const paths = blocks * BLOCK * problems.length;
  const [now, next] = [0, 1].map(() => state.map(() => ({ least: Infinity, most: -Infinity })));
  const ranges = (): Standing['unfamiliar'] =>
    state.map(([name, value], i) => {
      const { least, most } = now[i];
      const [below, above] = [least - next[i].least, next[i].most - most].map((more) =>
        more > 0 ? Math.sqrt(share) * more : 0,
      );
      return { name, value, least: least - below, most: most + above, paths };
    });
  // A claim and its approximation may differ a little even where every path has the same state.
  const slack = run.problem.claim.approximation ? 1e-2 : 1e-9;
  const outside = (): Standing['unfamiliar'] =>
    ranges().filter(({ value, least, most }) => Math.max(least - value, value - most) > slack * (1 + Math.abs(value)));
  const widen = (observation: Observation): void => {
    const seen = [now, next][observation.period - period];
    for (let path = 0; seen && path < BLOCK; path++) {
      stateOf(run.problem, observation, path).forEach(([, value], i) => {
        seen[i].least = Math.min(seen[i].least, value);
        seen[i].most = Math.max(seen[i].most, value);
      });
    }
  };
  problems.forEach((problem, index) => {
    const partition = new Partition(blocks * BLOCK, Infinity);
    const work = follow(run, hedge.strategy, runtime.executors, {
      problem: approximated(problem),
      partition,
      random: (block) =>
        createRandom({ seed: run.spec.seed, purpose: 'train', block: block * problems.length + index }),
      visit: (ledger, rule) => ledger.run(hedge.capital, rule, widen),
    });
    // Ranges only widen, so an ordinary day needs few paths.
    for (let task = 0; task < partition.tasks && outside().length > 0; task++) work(task);
  });
  return outside();
}
