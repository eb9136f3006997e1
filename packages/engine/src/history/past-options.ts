import { bondPrices, erfc, findAsset, impliedDeviation, timeValue, VOLATILITY_TENOR } from '@longhedge/core';
import type { DiscountCurve, Market, Paths, Pricing } from '@longhedge/core';
import { altered } from '../plugins/altered.js';

type Prepare = NonNullable<Pricing['prepare']>;
type Terms = Parameters<Prepare>[0];

/** The quotes of a history, by the value of the state named `state`. */
interface Quoted {
  readonly state: string;
  readonly curveAt?: (place: number) => DiscountCurve;
  /** By asset, for those whose model does not follow the volatility through its own states. */
  readonly volatilityAt: readonly (((place: number) => number) | undefined)[];
}

/** Below this share of the discounted forward, a time value from a model's table is too inexact to tell a volatility. */
const LEAST_TIME_VALUE = 1e-6;
const LEAST_VOLATILITY = 0.01;

const oneByOne =
  (pricing: Pricing): Prepare =>
  ({ right, years, time, asset = 0 }) =>
  ({ count, prices, states }, date, strikes, into) => {
    for (let path = 0, at = date * count; path < count; path++, at++) {
      const state = Object.fromEntries(Object.entries(states).map(([name, values]) => [name, values[at]]));
      const quote = pricing.option({
        right,
        years,
        time,
        asset,
        state,
        spot: prices[asset][at],
        strike: strikes[path],
      });
      [into.price[path], into.delta[path]] = [quote.price, quote.delta];
    }
  };

const callDelta = (logStrike: number, deviation: number): number =>
  deviation > 0 ? erfc((logStrike / deviation - deviation / 2) / Math.SQRT2) / 2 : Number(logStrike < 0);

/**
 * The model's options on a day of a history.
 *
 * - A price depends on rates through the discounted strike, so the real bond price P takes the place of the model's P′
 *   when the model is asked for the strike K P / P′.
 * - The gap between the real 30-day volatility and the model's at the money is added to the model's implied volatility
 *   at every strike. Beyond 30 days it shrinks with the square root of the life, as implied volatilities' moves do.
 */
export function pastPricing(model: Market, pricing: Pricing, { state: key, curveAt, volatilityAt }: Quoted): Pricing {
  const keptOver = ({ asset, years }: Terms): number => Math.exp(-findAsset(model, asset).dividendYield * years);

  function modelBonds({ time, years }: Terms): (paths: Paths, date: number) => Float64Array {
    const bond = bondPrices(model, time, [{ years, amount: 1 }]);
    return ({ states, count }, date) => {
      const prices = new Float64Array(count);
      bond(states, date * count, prices);
      return prices;
    };
  }

  /** The model's implied volatility on each path, at the strike that is the forward. */
  function atTheMoney(terms: Terms, own: Prepare): (paths: Paths, date: number) => Float64Array {
    const [quote, bonds, kept] = [own(terms), modelBonds(terms), keptOver(terms)];
    return (paths, date) => {
      const { count, prices } = paths;
      const held = (path: number): number => kept * prices[terms.asset ?? 0][date * count + path];
      const into = { price: new Float64Array(count), delta: new Float64Array(count) };
      quote(
        paths,
        date,
        bonds(paths, date).map((bond, path) => held(path) / bond),
        into,
      );
      return into.price.map((price, path) =>
        price > LEAST_TIME_VALUE * held(path) ? impliedDeviation(0, price / held(path)) / Math.sqrt(terms.years) : 0,
      );
    };
  }

  function prepare(given: Terms, own: Prepare): ReturnType<Prepare> {
    const { right, time, years, asset = 0 } = given;
    const terms = { right, time, years, asset };
    const [quote, bonds, kept, root] = [own(terms), modelBonds(terms), keptOver(terms), Math.sqrt(years)];
    const realAt = years > 0 ? volatilityAt[asset] : undefined;
    const volatilities = realAt && [years, VOLATILITY_TENOR].map((life) => atTheMoney({ ...terms, years: life }, own));
    return (paths, date, strikes, into) => {
      const { count } = paths;
      const places = paths.states[key].subarray(date * count);
      const bond = bonds(paths, date);
      const owed = bond.map((price, path) => strikes[path] * (curveAt?.(places[path]).discount(years) ?? price));
      quote(
        paths,
        date,
        owed.map((value, path) => value / bond[path]),
        into,
      );
      if (!volatilities) return;
      const [ownLife, month] = volatilities.map((each) => each(paths, date));
      for (let path = 0; path < count; path++) {
        const held = kept * paths.prices[asset][date * count + path];
        const logStrike = Math.log(owed[path] / held);
        const intrinsic = Math.max((right === 'call' ? -1 : 1) * Math.expm1(logStrike), 0);
        const value = into.price[path] / held - intrinsic;
        const before = value > LEAST_TIME_VALUE ? impliedDeviation(logStrike, value) : ownLife[path] * root;
        const gap = (realAt(places[path]) - month[path]) * Math.min(root, Math.sqrt(VOLATILITY_TENOR));
        const after = Math.max(before + gap, LEAST_VOLATILITY * root);
        into.price[path] = held * (intrinsic + timeValue(logStrike, after));
        into.delta[path] += kept * (callDelta(logStrike, after) - callDelta(logStrike, before));
      }
    };
  }

  return altered(pricing, {
    quadrature: undefined,
    prepare: (terms) => prepare(terms, pricing.prepare?.bind(pricing) ?? oneByOne(pricing)),
    option(request) {
      if (request.state[key] === undefined) return pricing.option(request);
      const one = (value: number): Float64Array => Float64Array.of(value);
      const paths: Paths = {
        grid: { steps: 0, stepsPerYear: 1 },
        count: 1,
        prices: Array.from({ length: model.assets ?? 1 }, () => one(request.spot)),
        states: Object.fromEntries(Object.entries(request.state).map(([name, value]) => [name, one(value)])),
      };
      const into = { price: one(0), delta: one(0) };
      prepare(request, oneByOne(pricing))(paths, 0, one(request.strike), into);
      return { price: into.price[0], delta: into.delta[0] };
    },
  });
}
