import { bondPrices, erfc, findAsset, impliedDeviation, timeValue, VOLATILITY_TENOR } from '@longhedge/core';
import type { DiscountCurve, Market, OptionQuote, OptionRequest, Pricing } from '@longhedge/core';
import { altered } from '../plugins/altered.js';

/** The quotes of a history, by the value of the state named `state`. */
interface Quoted {
  readonly state: string;
  readonly curveAt?: (place: number) => DiscountCurve;
  /** By asset, for those whose model does not follow the volatility through its own states. */
  readonly volatilityAt: readonly (((place: number) => number) | undefined)[];
}

/** Below this share of the discounted forward, a time value is too small to tell a volatility. */
const LEAST_TIME_VALUE = 1e-9;
const LEAST_VOLATILITY = 0.01;

/**
 * The model's options on a day of a history.
 *
 * - A price depends on rates through the discounted strike, so the real bond price P takes the place of the model's P′
 *   when the model is asked for the strike K P / P′.
 * - The gap between the real 30-day volatility and the model's at the money is added to the model's implied volatility
 *   at every strike. Beyond 30 days it shrinks with the square root of the life, as implied volatilities' moves do.
 */
export function pastPricing(model: Market, pricing: Pricing, { state: key, curveAt, volatilityAt }: Quoted): Pricing {
  const scratch = new Float64Array(1);
  const modelBond = ({ time, years, state }: OptionRequest): number => {
    const states = Object.entries(state).map(([name, value]) => [name, Float64Array.of(value)]);
    bondPrices(model, time, [{ years, amount: 1 }])(Object.fromEntries(states), 0, scratch);
    return scratch[0];
  };
  const keptOver = ({ asset, years }: OptionRequest): number =>
    Math.exp(-findAsset(model, asset).dividendYield * years);

  function atTheMoney(request: OptionRequest): number {
    const held = request.spot * keptOver(request);
    const { price } = pricing.option({ ...request, strike: held / modelBond(request) });
    return price > LEAST_TIME_VALUE * held ? impliedDeviation(0, price / held) / Math.sqrt(request.years) : 0;
  }

  function shifted(request: OptionRequest, quote: OptionQuote, real: number): OptionQuote {
    const { years, spot, strike } = request;
    const [kept, root] = [keptOver(request), Math.sqrt(years)];
    const held = spot * kept;
    const logStrike = Math.log((strike * modelBond(request)) / held);
    const intrinsic = Math.max((request.right === 'call' ? -1 : 1) * Math.expm1(logStrike), 0);
    const value = quote.price / held - intrinsic;
    const before = value > LEAST_TIME_VALUE ? impliedDeviation(logStrike, value) : atTheMoney(request) * root;
    const gap = real - atTheMoney({ ...request, years: VOLATILITY_TENOR });
    const after = Math.max(before + gap * Math.min(root, Math.sqrt(VOLATILITY_TENOR)), LEAST_VOLATILITY * root);
    const callDelta = (deviation: number): number =>
      deviation > 0 ? erfc((logStrike / deviation - deviation / 2) / Math.SQRT2) / 2 : Number(logStrike < 0);
    return {
      price: held * (intrinsic + timeValue(logStrike, after)),
      delta: quote.delta + kept * (callDelta(after) - callDelta(before)),
    };
  }

  return altered(pricing, {
    quadrature: undefined,
    prepare: undefined,
    option(request) {
      const { [key]: place } = request.state;
      if (place === undefined || request.years === 0) return pricing.option(request);
      const factor = curveAt ? curveAt(place).discount(request.years) / modelBond(request) : 1;
      const moved = { ...request, strike: request.strike * factor };
      const quote = pricing.option(moved);
      const volatility = volatilityAt[request.asset ?? 0]?.(place);
      return volatility === undefined ? quote : shifted(moved, quote, volatility);
    },
  });
}
