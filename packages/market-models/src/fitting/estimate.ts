import { InputError, type Fit } from '@longhedge/core';
import { maximize, dot, type Bounds, type Objective, type Point, type Optimum } from './maximize.js';
import { rounded, type Sample } from './sample.js';

/** One estimated number. Its bounds are those of the coordinate that stands for it in the search. */
export interface Unknown extends Bounds {
  readonly name: string;
}

export interface Likelihood {
  readonly type: string;
  readonly unknowns: readonly Unknown[];
  readonly starts: readonly Point[];
  /** The unknowns in the market's own units. */
  valuesAt(point: Point): number[];
  readonly logLikelihood: Objective;
  /** A quicker likelihood with nearly the same maxima. It is maximised first, to choose the starts. */
  readonly approximate?: Objective;
  /** Whether a maximum is an artefact, to be passed over. */
  isSpurious?(optimum: Optimum): boolean;
}

export interface Estimate {
  readonly values: readonly number[];
  /** `null` for a value on a bound. */
  readonly errors: readonly (number | null)[];
  readonly logLikelihood: number;
  readonly warnings: readonly string[];
}

/** A converged search is accepted unless an unconverged one beat its log-likelihood by more than this. */
const TOLERATED_SHORTFALL = 0.5;
const DIFFERENCE_STEP = 1e-6;

/** The inverse of the observed information, mapped from search coordinates to parameters by the delta method. */
function standardErrors({ point, atBound, eigenpairs }: Optimum, { valuesAt }: Likelihood): (number | null)[] {
  const bumped = point.map((_, j) => valuesAt(point.map((x, k) => (k === j ? x + DIFFERENCE_STEP : x))));
  return valuesAt(point).map((value, i) => {
    const slopes = bumped.map((values) => (values[i] - value) / DIFFERENCE_STEP);
    const variance = eigenpairs.reduce(
      (sum, { direction, curvature }) => sum + dot(slopes, direction) ** 2 / curvature,
      0,
    );
    return atBound[i] ? null : rounded(Math.sqrt(variance));
  });
}

function highest(optima: readonly Optimum[]): Optimum | undefined {
  return optima.filter(({ value }) => Number.isFinite(value)).sort((a, b) => b.value - a.value)[0];
}

/** The distinct maxima of the approximate likelihood that come close to its highest. */
function shortlist(optima: readonly Optimum[]): Point[] {
  const top = highest(optima)?.value ?? NaN;
  const points = optima.filter(({ value }) => value > top - 2 * TOLERATED_SHORTFALL).map(({ point }) => point);
  const isSame = (a: Point, b: Point): boolean => a.every((x, i) => Math.abs(x - b[i]) < 0.01);
  return points.filter((point, i) => !points.slice(0, i).some((other) => isSame(point, other)));
}

/**
 * Maximum likelihood from several starts, for a model that nests the lognormal one. The result is undefined when the
 * further parameters are not identified: no search converges above the lognormal fit, and none beats it by the AIC.
 */
export function estimate(model: Likelihood, sample: Sample): Estimate | undefined {
  const { type, unknowns, starts, logLikelihood, approximate, isSpurious } = model;
  const origins = approximate ? shortlist(starts.map((start) => maximize(approximate, start, unknowns))) : starts;
  const all = origins.map((start) => maximize(logLikelihood, start, unknowns));
  const optima = all.filter((optimum) => !isSpurious?.(optimum));
  const top = (highest(optima) ?? highest(all))?.value ?? NaN;
  const best = highest(optima.filter(({ converged }) => converged));
  const gainsLittle = (value: number): boolean => value - sample.logLikelihood <= unknowns.length - 2;
  if (!best || best.value < Math.max(top - TOLERATED_SHORTFALL, sample.logLikelihood + 1e-3)) {
    if (gainsLittle(top)) return undefined;
    throw new InputError(
      `the fit of ${type} does not converge: none of ${starts.length} starts led to a proper maximum of the ` +
        'likelihood; try a longer history, another frequency or a simpler model',
    );
  }
  const values = model.valuesAt(best.point).map(rounded);
  const warnings = unknowns.flatMap(({ name, least }, i) => {
    if (!best.atBound[i]) return [];
    const side = best.point[i] <= least ? 'lower' : 'upper';
    return [`${name} lies on the fit's ${side} bound, at ${values[i]}, and so has no standard error`];
  });
  if (gainsLittle(best.value)) {
    warnings.push(`black-scholes has a lower AIC than ${type}: these returns do not support the further parameters`);
  }
  return { values, errors: standardErrors(best, model), logLikelihood: best.value, warnings };
}

/** The fit of a market whose parameters are the unknowns, by name. */
export function fitOf({ unknowns }: Likelihood, { values, errors, ...rest }: Estimate, assumed: Fit['assumed']): Fit {
  return {
    parameters: Object.fromEntries(unknowns.map(({ name }, i) => [name, values[i]])),
    standardErrors: Object.fromEntries(unknowns.map(({ name }, i) => [name, errors[i]])),
    assumed,
    freeParameters: unknowns.length,
    ...rest,
  };
}

/** The unknown whose coordinate is the value over `unit`. */
export function linear(name: string, least: number, most: number, unit: number): Unknown {
  return { name, least: least / unit, most: most / unit };
}

/** The unknown whose coordinate is the logarithm of the value. */
export function logarithmic(name: string, least: number, most: number): Unknown {
  return { name, least: Math.log(least), most: Math.log(most) };
}
