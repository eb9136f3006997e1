import { erfc, type OptionQuote } from '@longhedge/core';

/**
 * The options of one expiry, for a spot of 1. `logStrike` is the logarithm of the strike over the forward, and `sign`
 * is 1 for a call and −1 for a put.
 */
export type Smile = (logStrike: number, sign: number) => OptionQuote;

export interface Complex {
  readonly re: number;
  readonly im: number;
}

/** ψ(u) = E[e^((½ + iu) X)], where X is the logarithm of the price at expiry over the forward. */
export type Transform = (u: number) => Complex;

/** A lognormal price whose logarithm has this total variance. With none, the delta on the forward is ±½. */
export function blackSmile(variance: number): Smile {
  const width = Math.sqrt(2 * variance);
  const tailProbability = (gap: number): number => (gap === 0 ? 0.5 : erfc(gap / width) / 2);
  return (logStrike, sign) => {
    const delta = sign * tailProbability(sign * (logStrike - variance / 2));
    const price = delta - sign * Math.exp(logStrike) * tailProbability(sign * (logStrike + variance / 2));
    return { price: Math.max(price, 0), delta };
  };
}

/** The total variance of the lognormal law whose ψ(0) is `atZero`: ψ(0) = e^(−variance / 8). */
export const matchingVariance = (atZero: number): number => -8 * Math.log(atZero);

const NEGLIGIBLE = 1e-7;
const MOST_TERMS = 2 ** 16;
/** A total variance below this moves no price by more than 4e-7 of the spot. */
const LEAST_VARIANCE = 1e-12;

/** The trapezoid rule's terms of (ψ − the lognormal ψ) / (π (u² + ¼)) at u = spacing, 2 spacing, …, as re, im. */
function seriesTerms(transform: Transform, variance: number, spacing: number): number[] {
  const terms: number[] = [];
  for (let n = 1, negligibleRun = 0; negligibleRun < 3 && n <= MOST_TERMS; n++) {
    const square = (n * spacing) ** 2 + 0.25;
    const { re, im } = transform(n * spacing);
    const lognormal = Math.exp((-variance * square) / 2);
    const weight = spacing / (Math.PI * square);
    terms.push(weight * (re - lognormal), weight * im);
    negligibleRun = Math.abs(re) + Math.abs(im) + lognormal < NEGLIGIBLE ? negligibleRun + 1 : 0;
  }
  return terms;
}

/** What the series adds to the lognormal price and delta, over e^(logStrike / 2). Its period is 2π / spacing. */
function correction(terms: readonly number[], spacing: number, logStrike: number): OptionQuote {
  const turnCos = Math.cos(spacing * logStrike);
  const turnSin = Math.sin(spacing * logStrike);
  let price = 0;
  let slope = 0;
  for (let i = 0, u = spacing, cos = turnCos, sin = turnSin; i < terms.length; i += 2, u += spacing) {
    price -= terms[i] * cos + terms[i + 1] * sin;
    slope += u * (terms[i + 1] * cos - terms[i] * sin);
    const turned = cos * turnCos - sin * turnSin;
    sin = sin * turnCos + cos * turnSin;
    cos = turned;
  }
  return { price, delta: price / 2 + slope };
}

/**
 * Lewis's Fourier integral, taken for the difference from the lognormal law with the same ψ(0). That difference has
 * no poles, so the trapezoid rule errs only by the time value of strikes half a period away, and the period doubles
 * until that is negligible. Every u is a whole multiple of a power of two, so a costly transform can be memoised.
 */
export function fourierSmile(transform: Transform): Smile {
  const variance = Math.max(matchingVariance(Math.max(transform(0).re, 1e-300)), 0);
  const lognormal = blackSmile(variance);
  if (variance < LEAST_VARIANCE) return lognormal;
  const deviation = Math.sqrt(variance);
  const tolerance = NEGLIGIBLE * Math.min(Math.max(deviation, 0.01), 1);
  let spacing = 2 ** Math.floor(Math.log2(0.4 / deviation));
  let terms = seriesTerms(transform, variance, spacing);
  while (terms.length < MOST_TERMS && Math.abs(correction(terms, spacing, Math.PI / spacing).price) > tolerance) {
    terms = seriesTerms(transform, variance, (spacing /= 2));
  }
  return (logStrike, sign) => {
    const quote = lognormal(logStrike, sign);
    if (Math.abs(logStrike) * spacing >= Math.PI) return quote;
    const { price, delta } = correction(terms, spacing, logStrike);
    const scale = Math.exp(logStrike / 2);
    return {
      price: Math.max(quote.price + scale * price, -sign * Math.expm1(logStrike), 0),
      delta: sign * Math.min(Math.max(sign * (quote.delta + scale * delta), 0), 1),
    };
  };
}
