import { InputError, type Fit } from '@longhedge/core';
import { climb, dot, type Bounds, type Objective, type Point, type Summit } from './maximize.js';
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
  /** A quicker likelihood with nearly the same maxima, to climb first. */
  readonly rough?: Objective;
  /** Whether a maximum is an artefact, to be passed over. */
  isSpurious?(summit: Summit): boolean;
}

export interface Estimate {
  readonly values: readonly number[];
  /** `null` for a value on a bound. */
  readonly errors: readonly (number | null)[];
  readonly logLikelihood: number;
  readonly warnings: readonly string[];
}

/** A maximum is still taken when another climb, which found none, got no more than this much higher. */
const TOLERATED_SHORTFALL = 0.5;
const NUDGE = 1e-6;

/** The inverse of the observed information, carried from the coordinates to the values by their slopes. */
function errorsOf({ point, held, axes }: Summit, { valuesAt }: Likelihood): (number | null)[] {
  const nudged = point.map((_, j) => valuesAt(point.map((x, k) => (k === j ? x + NUDGE : x))));
  return valuesAt(point).map((value, i) => {
    const slopes = nudged.map((values) => (values[i] - value) / NUDGE);
    const variance = axes.reduce((sum, { direction, curvature }) => sum + dot(slopes, direction) ** 2 / curvature, 0);
    return held[i] ? null : rounded(Math.sqrt(variance));
  });
}

function highest(summits: readonly Summit[]): Summit | undefined {
  return summits.filter(({ value }) => Number.isFinite(value)).sort((a, b) => b.value - a.value)[0];
}

/** The different places among the summits of a rough likelihood that could hold the highest maximum. */
function shortlist(summits: readonly Summit[]): Point[] {
  const top = highest(summits)?.value ?? NaN;
  const points = summits.filter(({ value }) => value > top - 2 * TOLERATED_SHORTFALL).map(({ point }) => point);
  const isSame = (a: Point, b: Point): boolean => a.every((x, i) => Math.abs(x - b[i]) < 0.01);
  return points.filter((point, i) => !points.slice(0, i).some((other) => isSame(point, other)));
}

/**
 * The highest maximum of a model that contains the lognormal one. It is undefined when the returns leave the model's
 * further parameters open: no maximum stands out, and no point is better than the lognormal law by the AIC.
 */
export function estimate(model: Likelihood, sample: Sample): Estimate | undefined {
  const { type, unknowns, starts, logLikelihood, rough, isSpurious } = model;
  const origins = rough ? shortlist(starts.map((start) => climb(rough, start, unknowns))) : starts;
  const all = origins.map((start) => climb(logLikelihood, start, unknowns));
  const summits = all.filter((summit) => !isSpurious?.(summit));
  const top = (highest(summits) ?? highest(all))?.value ?? NaN;
  const best = highest(summits.filter(({ converged }) => converged));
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
    if (!best.held[i]) return [];
    const side = best.point[i] <= least ? 'lower' : 'upper';
    return [`${name} lies on the fit's ${side} bound, at ${values[i]}, and so has no standard error`];
  });
  if (gainsLittle(best.value)) {
    warnings.push(`black-scholes has a lower AIC than ${type}: these returns do not support the further parameters`);
  }
  return { values, errors: errorsOf(best, model), logLikelihood: best.value, warnings };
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
