import type { Fit, Returns } from '@longhedge/core';
import { poissonTable } from '../jump-diffusion/poisson.js';
import type { Point } from '../fitting/maximize.js';
import { estimate, fitOf, linear, logarithmic, type Estimate, type Likelihood } from '../fitting/estimate.js';
import {
  ASSUMED_RATE,
  LOG_ROOT_TWO_PI,
  MOST_DRIFT,
  MOST_VOLATILITY,
  rounded,
  sampleOf,
  typicalVolatility,
  volatilityFloor,
  type Sample,
} from '../fitting/sample.js';

const LEAST_RETURNS = 50;
/** More jumps than this between two prices cannot be told from the diffusion. */
const MOST_JUMPS_A_STEP = 2;
const JUMP_PARAMETERS = 3;

const ASSUMED: Fit['assumed'] = {
  ...ASSUMED_RATE,
  riskAversion: {
    value: 1,
    advice: 'only option prices show it; at 1 jumps earn no premium, and below 1 falls are priced as likelier',
  },
};

/** Log-returns, and how often each counts: once, where that is left out. */
interface Histogram {
  readonly values: ArrayLike<number>;
  readonly counts?: ArrayLike<number>;
}

/** Returns within `width` of one another count as their mean. */
function binned(logReturns: Float64Array, width: number): Histogram {
  const bins = new Map<number, { sum: number; count: number }>();
  for (const value of logReturns) {
    const key = Math.round(value / width);
    const { sum, count } = bins.get(key) ?? { sum: 0, count: 0 };
    bins.set(key, { sum: sum + value, count: count + 1 });
  }
  const all = [...bins.values()];
  return {
    values: Float64Array.from(all, ({ sum, count }) => sum / count),
    counts: Float64Array.from(all, ({ count }) => count),
  };
}

/** A return is normal given its count of jumps, which is Poisson. The last parameter is a jump's variance. */
function logLikelihoodOf({ values, counts }: Histogram, stepsPerYear: number, parameters: Point): number {
  const [drift, volatility, intensity, jumpMean, jumpVariance] = parameters;
  const logDrift = drift - volatility ** 2 / 2 - intensity * Math.expm1(jumpMean + jumpVariance / 2);
  const { probabilities } = poissonTable(intensity / stepsPerYear, 1e-100);
  const precisions = Float64Array.from(
    probabilities,
    (_, n) => 1 / (volatility ** 2 / stepsPerYear + n * jumpVariance),
  );
  const peaks = precisions.map((precision, n) => probabilities[n] * Math.sqrt(precision));
  let total = 0;
  for (let i = 0; i < values.length; i++) {
    const move = values[i] - logDrift / stepsPerYear;
    let density = 0;
    for (let n = 0; n < peaks.length && peaks[n] > 1e-15 * density; n++) {
      const gap = move - n * jumpMean;
      density += peaks[n] * Math.exp(-0.5 * gap * gap * precisions[n]);
    }
    total += (counts ? counts[i] : 1) * (Math.log(density) - LOG_ROOT_TWO_PI);
  }
  return total;
}

function likelihoodOf(sample: Sample): Likelihood {
  const { logReturns, stepsPerYear, deviation } = sample;
  const typical = typicalVolatility(sample);
  const [driftUnit, unit] = [deviation * stepsPerYear, typical / Math.sqrt(stepsPerYear)];
  // The coordinates of a jump's size grow like logarithms, so that small and huge jumps both have a scale near 1.
  const parametersAt = (x: Point): number[] => [
    x[0] * driftUnit,
    Math.exp(x[1]),
    Math.exp(x[2]),
    Math.sinh(x[3]) * unit,
    Math.expm1(x[4]) * unit ** 2,
  ];
  // Jumps that are rare, occasional or common, and give half of the variance: by their spread, or as equal moves.
  const starts = [1 / logReturns.length, 0.05, 0.7].flatMap((share) => {
    const size = deviation / Math.sqrt(2 * share) / unit;
    const common = [sample.drift / driftUnit, Math.log(0.9 * typical), Math.log(share * stepsPerYear)];
    return [0, -0.7, 0.7].map((meanShare) => [
      ...common,
      Math.asinh(meanShare * size),
      Math.log1p((1 - meanShare ** 2) * size ** 2),
    ]);
  });
  const bins = binned(logReturns, unit / 20);
  return {
    type: 'merton',
    unknowns: [
      linear('drift', -MOST_DRIFT, MOST_DRIFT, driftUnit),
      logarithmic('volatility', volatilityFloor(typical), MOST_VOLATILITY),
      logarithmic('jumpIntensity', (0.01 * stepsPerYear) / logReturns.length, MOST_JUMPS_A_STEP * stepsPerYear),
      { name: 'jumpMean', least: Math.asinh(-5 / unit), most: Math.asinh(2 / unit) },
      { name: 'jumpVolatility', least: 0, most: Math.log1p(4 / unit ** 2) },
    ],
    starts,
    valuesAt: (point) => parametersAt(point).map((value, i) => (i === 4 ? Math.sqrt(value) : value)),
    logLikelihood: (point) => logLikelihoodOf({ values: logReturns }, stepsPerYear, parametersAt(point)),
    approximate: (point) => logLikelihoodOf(bins, stepsPerYear, parametersAt(point)),
    // Normal returns are often fitted a shade better by as many tiny jumps as are allowed.
    isSpurious: ({ atBound, value }) => atBound[2] && value - sample.logLikelihood <= JUMP_PARAMETERS,
  };
}

function withoutJumps({ drift, volatility, driftError, volatilityError, logLikelihood }: Sample): Estimate {
  return {
    values: [rounded(drift), rounded(volatility), 0, 0, 0],
    errors: [rounded(driftError), rounded(volatilityError), null, null, null],
    logLikelihood,
    warnings: ['the returns show no jumps: jumpIntensity lies on its bound of 0, where the market is black-scholes'],
  };
}

export function fitMerton(returns: Returns): Fit {
  const sample = sampleOf(returns, 'merton', LEAST_RETURNS);
  const model = likelihoodOf(sample);
  const found = estimate(model, sample) ?? withoutJumps(sample);
  const [, volatility, intensity, jumpMean, jumpVolatility] = found.values;
  const variance = volatility ** 2 + intensity * (jumpMean ** 2 + jumpVolatility ** 2);
  return { ...fitOf(model, found, ASSUMED), shockCorrelation: volatility / Math.sqrt(variance) };
}
