import { allocatePaths, createRandom, InputError } from '@longhedge/core';
import type { Pricing, Rates, Series } from '@longhedge/core';
import { blackSmile } from '../fourier/smile.js';
import { memoize } from '../shared/memoize.js';
import type { EconomyAsset } from './asset.js';
import type { Mixture } from './strike-mixture.js';

export type CashRisk = NonNullable<Rates['cashRisk']>;

/** The parts of an option's life in which the volatility is taken as constant. */
const PARTS = 6;
/** The most by which the approximation may miss an implied volatility, one standard deviation from the forward. */
const LARGEST_ERROR = 0.01;
/** The bounds on that error, as a share of the shift in implied volatility that the correlation with rates causes. */
const [LEAST_SHARE, LARGEST_SHARE] = [0.1, 2];
/** The most that rates may add to the variance of a log-price, as a multiple of the model's own, in a mixture. */
const LARGEST_RATIO = 16;

/** The states of one path of an asset's model. Index 0 holds today's. */
export function statesToday({ model }: EconomyAsset): Series {
  const paths = allocatePaths(model, { steps: 1, stepsPerYear: model.frequency ?? 1 }, 1);
  model.pricing?.simulate(paths, createRandom({ seed: 0, purpose: 'price', block: 0 }));
  return paths.states;
}

/** The expected volatility over an option's life, each part weighed by its share of the covariance C, times C. */
function covariance(
  meanVolatility: NonNullable<Pricing['meanVolatility']>,
  cashRisk: CashRisk,
  time: number,
  years: number,
): Mixture['variance'] {
  // The parts are shortest at the start, where the expected volatility changes fastest.
  const edges = Array.from({ length: PARTS + 1 }, (_, i) => years * (i / PARTS) ** 2);
  const left = edges.map((edge) => cashRisk(time + edge, years - edge).covariance);
  const weights = edges.slice(1).map((_, i) => left[i] - left[i + 1]);
  const means = weights.map((_, i) => meanVolatility(time, (edges[i] + edges[i + 1]) / 2));
  return (states, at) => {
    let sum = 0;
    for (let i = 0; i < PARTS; i++) sum += weights[i] * means[i](states, at);
    return sum;
  };
}

/** The standard deviation of the log-price that the model's call implies today. `logStrike` is over the forward. */
function impliedDeviation({ model }: EconomyAsset, states: Series, years: number, logStrike: number): number {
  const state = Object.fromEntries(Object.entries(states).map(([name, values]) => [name, values[0]]));
  const { spot } = model;
  const strike = (spot * Math.exp(logStrike)) / model.discount(years);
  const { price } = (model.pricing as Pricing).option({ right: 'call', strike, years, time: 0, spot, state });
  let [low, high] = [0, 16];
  while (high - low > 1e-7) {
    const middle = (low + high) / 2;
    if (blackSmile(middle ** 2)(logStrike, 1).price * spot < price) low = middle;
    else high = middle;
  }
  return high;
}

/** Roughly, the variance of the log-price over `years` from today, in the model alone. */
function ownVariance(asset: EconomyAsset, states: Series, years: number): number {
  const volatility = asset.model.pricing?.meanVolatility?.(0, years / 2)(states, 0);
  return volatility ? volatility ** 2 * years : impliedDeviation(asset, states, years, 0) ** 2;
}

/**
 * The share of the correlation's effect that taking the mean volatility may miss. Against simulation, it is about twice
 * the relative spread of the model's implied volatilities within a standard deviation of the forward.
 */
function errorShare(asset: EconomyAsset, states: Series, years: number): number {
  const middle = impliedDeviation(asset, states, years, 0);
  const all = [middle, ...[-middle, middle].map((logStrike) => impliedDeviation(asset, states, years, logStrike))];
  return Math.min(Math.max((2 * (Math.max(...all) - Math.min(...all))) / middle, LEAST_SHARE), LARGEST_SHARE);
}

/** What Gaussian rates add to the options on an asset whose volatility σ is not constant. */
export interface RateRisk {
  /** The lognormal factor on the strike. Its variance is V + 2ρσC, with the expected σ. */
  factor(time: number, years: number): Pick<Mixture, 'size' | 'variance'>;
  /** Throws an `InputError`, keyed from the instrument's block, where that factor cannot be trusted. */
  check(years: number): void;
}

export function rateRisk(asset: EconomyAsset, cashRisk: CashRisk): RateRisk {
  const { name, rateCorrelation } = asset;
  const pricing = asset.model.pricing as Pricing;
  const refuse = (key: string, cause: string): never => {
    throw new InputError(`an option on ${name} cannot be priced: ${cause}`, { key });
  };
  const uncorrelate = `set the correlation of ${name} with rates to 0`;
  const steady = `give ${name} a constant volatility, as in black-scholes, merton or kou`;
  const meanVolatility = pricing.meanVolatility?.bind(pricing);
  const today = statesToday(asset);
  const ownFor = memoize((years: number) => ownVariance(asset, today, years));
  const varianceOf = (time: number, years: number): Mixture['variance'] => {
    const { variance } = cashRisk(time, years);
    if (rateCorrelation === 0) return () => variance;
    const lack = "it is correlated with rates, and its model's pricing offers neither diffusion nor meanVolatility";
    const cross = covariance(meanVolatility ?? refuse('type', `${lack}; ${uncorrelate}`), cashRisk, time, years);
    return (states, at) => variance + 2 * rateCorrelation * cross(states, at);
  };
  return {
    factor(time, years) {
      const variance = varianceOf(time, years);
      const widest = Math.max(Math.abs(variance(today, 0)), cashRisk(time, years).variance);
      // The wider the factor is beside the model's own law, the more nodes it takes.
      const ratio = Math.min(widest / ownFor(years), LARGEST_RATIO);
      return { variance, size: 1 + 2 * Math.ceil(0.5 + 4 * Math.sqrt(ratio) + 6 * ratio) };
    },
    check(years) {
      const [extra, own] = [varianceOf(0, years)(today, 0), ownFor(years)];
      const volatilityWith = (variance: number): number => Math.sqrt(Math.max(own + variance, 0) / years);
      const shift = Math.abs(volatilityWith(extra) - volatilityWith(cashRisk(0, years).variance));
      // A small shift needs no quotes, which can be slow.
      const error = shift * LARGEST_SHARE > LARGEST_ERROR ? shift * errorShare(asset, today, years) : 0;
      if (error > LARGEST_ERROR) {
        refuse(
          'tenor',
          'its volatility is random and it is correlated with rates, so the price is approximate, and at this tenor ' +
            `may be off by ${(100 * error).toFixed(2)} points of implied volatility, above the limit of ` +
            `${100 * LARGEST_ERROR}; shorten the tenor, weaken that correlation, or ${steady}`,
        );
      }
      if (extra > LARGEST_RATIO * own) {
        refuse(
          'tenor',
          `at this tenor rates add over ${LARGEST_RATIO} times the variance of its own model; shorten the tenor, or ${steady}`,
        );
      }
    },
  };
}
