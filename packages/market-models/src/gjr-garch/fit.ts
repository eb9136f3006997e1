import { InputError, type Fit, type Returns } from '@longhedge/core';
import { nextVariance, type Garch } from './paths.js';
import { LONG_RUN_VARIANCE } from '../shared/parameters.js';
import type { Point } from '../fitting/maximize.js';
import { estimate, fitOf, linear, logarithmic, type Estimate, type Likelihood } from '../fitting/estimate.js';
import {
  ASSUMED_RATE,
  LOG_ROOT_TWO_PI,
  MOST_DRIFT,
  rounded,
  modelStepsPerYear,
  sampleOf,
  type Sample,
} from '../fitting/sample.js';

const LEAST_RETURNS = 50;
const WEIGHT_UNIT = 0.1;
/** Together these keep the persistence below the market's limit, also once the weights are rounded. */
const [MOST_WEIGHT, LEAST_DECAY] = [0.95, 1e-4];

/** Each start is α, α + γ, and d, where β = (1 − α − γ / 2)(1 − d). */
const STARTS = [
  [0.03, 0.12, 0.03],
  [0.05, 0.25, 0.2],
  [0.2, 0.2, 0.8],
];

/** The market's own recursion, from the long-run variance. */
function logLikelihoodOf({ logReturns, stepsPerYear }: Returns, parameters: Point): number {
  const [drift, longRun, shockWeight, leverageWeight, varianceWeight] = parameters;
  const baseVariance = longRun * (1 - shockWeight - leverageWeight / 2 - varianceWeight);
  const weights = { baseVariance, shockWeight, leverageWeight, varianceWeight };
  const model: Garch = { spot: 1, rate: 0, drift, stepsPerYear, variance: longRun, ...weights };
  let variance = longRun;
  let total = 0;
  for (let i = 0; i < logReturns.length; i++) {
    const stepVariance = variance / stepsPerYear;
    const shock = logReturns[i] - drift / stepsPerYear + stepVariance / 2;
    total -= (Math.log(stepVariance) + (shock * shock) / stepVariance) / 2 + LOG_ROOT_TWO_PI;
    variance = nextVariance(model, variance, shock);
  }
  return total;
}

/** In these coordinates the weights that keep the variance positive and stationary fill a box. */
function likelihoodOf(sample: Sample): Likelihood {
  const driftUnit = sample.deviation * sample.stepsPerYear;
  const valuesAt = (x: Point): number[] => {
    const [rise, fall] = [x[2] * WEIGHT_UNIT, x[3] * WEIGHT_UNIT];
    return [x[0] * driftUnit, Math.exp(x[1]), rise, fall - rise, (1 - (rise + fall) / 2) * (1 - Math.exp(-x[4]))];
  };
  return {
    type: 'gjr-garch',
    unknowns: [
      linear('drift', -MOST_DRIFT, MOST_DRIFT, driftUnit),
      logarithmic('longRunVariance', LONG_RUN_VARIANCE.minimum, LONG_RUN_VARIANCE.maximum),
      linear('shockWeight', 0, MOST_WEIGHT, WEIGHT_UNIT),
      linear('leverageWeight', 0, MOST_WEIGHT, WEIGHT_UNIT),
      logarithmic('varianceWeight', 1, 1 / LEAST_DECAY),
    ],
    starts: STARTS.map(([rise, fall, decay]) => [
      sample.drift / driftUnit,
      2 * Math.log(sample.volatility),
      rise / WEIGHT_UNIT,
      fall / WEIGHT_UNIT,
      -Math.log(decay),
    ]),
    valuesAt,
    logLikelihood: (point) => logLikelihoodOf(sample, valuesAt(point)),
  };
}

function constantVariance({ drift, volatility, driftError, volatilityError, logLikelihood }: Sample): Estimate {
  return {
    values: [rounded(drift), rounded(volatility ** 2), 0, 0, 0],
    errors: [rounded(driftError), rounded(2 * volatility * volatilityError), null, null, null],
    logLikelihood,
    warnings: ['the variance shows no memory: the weights lie on their bound of 0, where the market is black-scholes'],
  };
}

/** Says when the level that long contracts depend on is far from anything that the history showed. */
function levelWarnings(longRunVariance: number, { volatility }: Sample): string[] {
  const level = Math.sqrt(longRunVariance);
  if (level < 1.5 * volatility && level > volatility / 1.5) return [];
  return [
    `longRunVariance means a volatility of ${level.toPrecision(3)}, while the returns had ` +
      `${volatility.toPrecision(3)}: they say little about the level that the variance reverts to`,
  ];
}

/** `variance` is left out of the result, since the filtered value holds only on the last date of the history. */
export function fitGjrGarch(returns: Returns): Fit {
  const sample = sampleOf(returns, 'gjr-garch', LEAST_RETURNS);
  if (sample.volatility ** 2 > LONG_RUN_VARIANCE.maximum) {
    throw new InputError(
      `the returns have a yearly variance of ${(sample.volatility ** 2).toPrecision(3)}, and longRunVariance may be ` +
        `at most ${LONG_RUN_VARIANCE.maximum}`,
    );
  }
  const model = likelihoodOf(sample);
  const found = estimate(model, sample) ?? constantVariance(sample);
  const fit = fitOf(model, found, ASSUMED_RATE);
  return {
    ...fit,
    parameters: { ...fit.parameters, stepsPerYear: modelStepsPerYear(sample) },
    warnings: [...found.warnings, ...levelWarnings(found.values[1], sample)],
  };
}
