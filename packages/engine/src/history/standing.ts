import { demandObservable, type Observation, type Series } from '@longhedge/core';
import type { Standing } from '../api.js';
import type { Ledger } from '../ledger/ledger.js';
import type { Hedge } from '../network/follow.js';
import type { RunContext } from '../threads/run-context.js';
import { economyAssumptions } from './assumptions.js';
import { stateOf, unfamiliar, type State } from './familiar.js';
import { NO_OWN_RISK, replayer } from './replay.js';

export const valuesAt = (series: Series, at = 0): Record<string, number> =>
  Object.fromEntries(Object.entries(series).map(([name, values]) => [name, values[at]]));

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
  const [claimStates, marketStates] = [observation.claimStates, observation.marketStates].map((each) => valuesAt(each));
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
  const found: { standing: Omit<Standing, 'unfamiliar'>; state: State }[] = [];
  replayer(run, runtime.executors, hedge, window, (observation, ledger) => {
    if (observation.period !== period) return;
    found.push({ standing: describe(observation, ledger), state: stateOf(run.problem, observation, 0) });
  })(0);
  const [{ standing, state }] = found;
  return { ...standing, unfamiliar: unfamiliar(context, hedge, period, state) };
}
