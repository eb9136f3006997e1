import { allocateClaimPaths, allocatePaths, createRandom, findAsset, InputError } from '@longhedge/core';
import type { Claim, Instrument, Market, Paths, Problem, Schedule } from '@longhedge/core';
import { altered } from '../plugins/altered.js';
import { renamed } from '../plugins/attribution.js';
import { evaluateClaim } from '../scenario/claims.js';
import { PLACE } from './past-market.js';
import type { Windows } from './windows.js';

/** For an asset with real dividends: the shares that reinvesting them gives, over those that the model's yield gives. */
export type ExtraShares = (paths: Paths, asset: number) => Float64Array | undefined;

/** Claims and instruments know one constant yield. The factors are laid out like the prices. */
export function extraShares(model: Market, { steps, stepsPerYear }: Schedule, { dividends }: Windows): ExtraShares {
  return ({ count, states: { [PLACE]: places } }, asset) => {
    const real = dividends?.[asset];
    if (!real) return undefined;
    const { dividendYield } = findAsset(model, asset);
    const factors = new Float64Array(places.length).fill(1);
    for (let at = count; at < factors.length; at++) {
      const place = places[at - count];
      const excess = real(Math.floor(place / (steps + 1)), place % (steps + 1)) - dividendYield;
      factors[at] = factors[at - count] * Math.exp(excess / stepsPerYear);
    }
    return factors;
  };
}

/**
 * An instrument earns, or pays, the real dividends less the model's on its delta. That is exact for a share. A future or
 * an option would have had them in its price, which comes to the same over each period, to first order.
 */
export function withRealDividends(
  instrument: Instrument,
  model: Market,
  schedule: Schedule,
  extra: ExtraShares,
): Instrument {
  const { periods, stride, rebalancesPerYear } = schedule;
  const { index, dividendYield } = findAsset(model, instrument.asset);
  const shares = Math.exp(dividendYield / rebalancesPerYear);
  const quote: Instrument['quote'] = (paths, into) => {
    const { count, prices } = paths;
    const { end, delta = new Float64Array(end.length) } = into;
    instrument.quote(paths, { ...into, delta });
    const factors = extra(paths, index);
    for (let period = 0; factors && period < periods; period++) {
      for (let path = 0, slot = period * count; path < count; path++, slot++) {
        const now = period * stride * count + path;
        const next = now + stride * count;
        end[slot] += delta[slot] * shares * prices[index][next] * (factors[next] / factors[now] - 1);
      }
    }
  };
  return renamed(altered(instrument, { quote }), instrument);
}

const PROBE = { paths: 8, extraYield: 0.05 };

/** Whether the claim reinvests dividends, as an account does and an option does not: whether another yield changes it. */
export function reinvests({ market, claim, schedule }: Problem, createOn: (market: Market) => Claim): boolean {
  const paths = allocatePaths(market, schedule, PROBE.paths);
  const random = createRandom({ seed: 0, purpose: 'price', block: 0 });
  (market.pricing ?? market).simulate(paths, random);
  const outcomeOf = (each: Claim): number[] => {
    const into = allocateClaimPaths(each, paths);
    evaluateClaim(each, paths, into);
    return [into.cashFlows, ...Object.values(into.states)].flatMap((values) => [...values]);
  };
  const dividendYields = paths.prices.map((_, asset) => findAsset(market, asset).dividendYield + PROBE.extraYield);
  let other: Claim;
  try {
    other = createOn(altered(market, { dividendYields }));
  } catch (error) {
    // It does not support dividends, and so knows prices alone.
    if (InputError.is(error)) return false;
    throw error;
  }
  const own = outcomeOf(claim);
  return outcomeOf(other).some((value, at) => !Object.is(value, own[at]));
}

/** The claim on prices that, with the model's yield, have the real total return. Its levels go back to real prices. */
export function onTotalReturns(claim: Claim, extra: ExtraShares): Claim {
  const levels = (claim.states ?? []).filter(({ scale }) => scale === 'level');
  const evaluate: Claim['evaluate'] = (paths, into, random) => {
    const factors = paths.prices.map((_, asset) => extra(paths, asset));
    const prices = paths.prices.map((own, asset) => own.map((price, at) => price * (factors[asset]?.[at] ?? 1)));
    claim.evaluate({ ...paths, prices }, into, random);
    for (const { name } of levels)
      factors[claim.asset ?? 0]?.forEach((factor, at) => (into.states[name][at] /= factor));
  };
  return renamed(altered(claim, { evaluate }), claim);
}
