import { erfc } from '@longhedge/core';
import { perform } from '../runs.fixture.js';
import { replayer } from './replay.js';

export const STOCKS = { type: 'black-scholes', spot: 100, drift: 0.06, volatility: 0.16, dividendYield: 0.02 };
export const HESTON = {
  type: 'heston',
  spot: 100,
  drift: 0.06,
  variance: 0.04,
  meanReversion: 3,
  longRunVariance: 0.04,
  volOfVariance: 0.4,
  correlation: -0.6,
};
export const FIXED_RATES = { type: 'economy', curve: 0.03, assets: { stocks: STOCKS } };
export const HULL_WHITE = { type: 'hull-white', meanReversion: 0.08, volatility: 0.012, termPremium: 0 };
export const PUT = { type: 'european', option: 'put', strike: 100, years: 1 };

/** Black's put, for a share worth `held` without its dividends and a strike worth `owed`. */
export function blackPut(held, owed, deviation) {
  const below = (x) => erfc(-x / Math.SQRT2) / 2;
  const d = Math.log(held / owed) / deviation + deviation / 2;
  return owed * below(deviation - d) - held * below(-d);
}

/** A run of monthly trades that is ready to trade, and the function that follows it through one window. */
export async function opened(changes) {
  const steps = { train: { updates: 5, batch: 64, validationPaths: 64 } };
  const base = { market: FIXED_RATES, claim: PUT, policy: { type: 'none' }, rebalancesPerYear: 12, steps };
  const { session, events } = await perform({ ...base, ...changes });
  const { context, policy, capital } = session;
  const { strategy } = policy.hedger;
  const replay = (windows) => {
    const dates = [];
    const hedge = { strategy: { ...strategy, kept: undefined }, capital };
    const [error] = replayer(context.run, context.runtime.executors, hedge, windows, (seen, { positions }) => {
      const first = (series) => Object.fromEntries(Object.entries(series).map(([name, [value]]) => [name, value]));
      dates.push({
        positions: positions.map(([units]) => units),
        prices: seen.instruments.map(({ price }) => price[0]),
        deltas: seen.instruments.map(({ delta }) => delta[0]),
        states: first(seen.marketStates),
        claimStates: first(seen.claimStates),
        wealth: seen.wealth[0],
      });
    })(0);
    return { dates, error };
  };
  return { context, hedge: { strategy, capital }, replay, events };
}
