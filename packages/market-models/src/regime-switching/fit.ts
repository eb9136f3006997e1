import { InputError, type Fit, type Returns } from '@longhedge/core';
import type { Point } from '../fitting/maximize.js';
import { estimate, linear, logarithmic, type Likelihood } from '../fitting/estimate.js';
import {
  ASSUMED_RATE,
  LOG_ROOT_TWO_PI,
  MOST_DRIFT,
  MOST_VOLATILITY,
  rounded,
  modelStepsPerYear,
  sampleOf,
  typicalVolatility,
  volatilityFloor,
  type Sample,
} from '../fitting/sample.js';

const LEAST_RETURNS = 50;
/** Keeps each regime within reach of the other, so that the chain has one long-run law. */
const LEAST_PROBABILITY = 1e-4;

/** For each regime: its mean above the sample's in deviations, its share of the volatility, the chance to leave it. */
const STARTS = [
  [0.1, 0.7, 0.03, -0.2, 1.6, 0.1],
  [0.1, 0.8, 0.05, -1, 2, 0.5],
  [0, 0.7, 0.005, 0, 1.3, 0.005],
  [0.4, 0.8, 0.2, -0.6, 1.1, 0.3],
  [-0.1, 0.6, 0.5, 0.1, 1.3, 0.5],
];

const logit = (probability: number): number => Math.log(probability / (1 - probability));

/** Hamilton's filter, from the chain's long-run law. */
function logLikelihoodOf({ logReturns, stepsPerYear }: Returns, parameters: Point): number {
  const [drift1, volatility1, leave1, drift2, volatility2, leave2] = parameters;
  const mean1 = (drift1 - volatility1 ** 2 / 2) / stepsPerYear;
  const mean2 = (drift2 - volatility2 ** 2 / 2) / stepsPerYear;
  const scale1 = Math.sqrt(stepsPerYear) / volatility1;
  const scale2 = Math.sqrt(stepsPerYear) / volatility2;
  let belief = leave2 / (leave1 + leave2);
  let total = 0;
  for (let i = 0; i < logReturns.length; i++) {
    const exponent1 = ((logReturns[i] - mean1) * scale1) ** 2 / 2;
    const exponent2 = ((logReturns[i] - mean2) * scale2) ** 2 / 2;
    // Densities are taken relative to the likelier regime's, so that a crash cannot underflow.
    const ratio = Math.exp(-Math.abs(exponent1 - exponent2));
    const first = belief * scale1 * (exponent1 < exponent2 ? 1 : ratio);
    const second = (1 - belief) * scale2 * (exponent1 < exponent2 ? ratio : 1);
    total += Math.log(first + second) - Math.min(exponent1, exponent2) - LOG_ROOT_TWO_PI;
    belief = (first * (1 - leave1) + second * leave2) / (first + second);
  }
  return total;
}

function likelihoodOf(sample: Sample): Likelihood {
  const driftUnit = sample.deviation * sample.stepsPerYear;
  const regime = [
    linear("a regime's drift", -MOST_DRIFT, MOST_DRIFT, driftUnit),
    logarithmic("a regime's volatility", volatilityFloor(typicalVolatility(sample)), MOST_VOLATILITY),
    { name: 'the probability of leaving a regime', least: logit(LEAST_PROBABILITY), most: -logit(LEAST_PROBABILITY) },
  ];
  const valuesAt = (point: Point): number[] =>
    point.map((x, i) => [x * driftUnit, Math.exp(x), 1 / (1 + Math.exp(-x))][i % 3]);
  return {
    type: 'regime-switching',
    unknowns: [...regime, ...regime],
    starts: STARTS.map((start) =>
      start.map((x, i) => [sample.drift / driftUnit + x, Math.log(x * sample.volatility), logit(x)][i % 3]),
    ),
    valuesAt,
    logLikelihood: (point) => logLikelihoodOf(sample, valuesAt(point)),
    isSpurious: ({ point }) => Math.min(point[1], point[4]) <= regime[1].least,
  };
}

/** The mean volatility over that of a return, where the first regime has the long-run probability `calm`. */
function shockCorrelationOf(drifts: number[], [low, high]: number[], calm: number, { stepsPerYear }: Sample): number {
  const gap = drifts[0] - low ** 2 / 2 - (drifts[1] - high ** 2 / 2);
  const variance = calm * low ** 2 + (1 - calm) * high ** 2 + (calm * (1 - calm) * gap ** 2) / stepsPerYear;
  return (calm * low + (1 - calm) * high) / Math.sqrt(variance);
}

/**
 * Two regimes, the calm one first. `probabilities` is left out, since the filtered ones hold only on the last date of
 * the history.
 */
export function fitRegimeSwitching(returns: Returns): Fit {
  const sample = sampleOf(returns, 'regime-switching', LEAST_RETURNS);
  const found = estimate(likelihoodOf(sample), sample);
  if (!found) {
    throw new InputError(
      'the fit of regime-switching does not converge: the returns show no second regime; fit black-scholes instead',
    );
  }
  const { values, errors, ...rest } = found;
  const order = values[1] <= values[4] ? [0, 3] : [3, 0];
  const pair = <T>(all: readonly T[], offset: number): T[] => order.map((first) => all[first + offset]);
  const [leaveCalm, leaveVolatile] = pair(values, 2);
  return {
    parameters: {
      drifts: pair(values, 0),
      volatilities: pair(values, 1),
      transitions: [
        [rounded(1 - leaveCalm), leaveCalm],
        [leaveVolatile, rounded(1 - leaveVolatile)],
      ],
      stepsPerYear: modelStepsPerYear(sample),
    },
    standardErrors: {
      drifts: pair(errors, 0),
      volatilities: pair(errors, 1),
      transitions: pair(errors, 2).map((error) => [error, error]),
    },
    assumed: ASSUMED_RATE,
    freeParameters: values.length,
    shockCorrelation: shockCorrelationOf(
      pair(values, 0),
      pair(values, 1),
      leaveVolatile / (leaveCalm + leaveVolatile),
      sample,
    ),
    ...rest,
  };
}
