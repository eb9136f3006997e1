import { createRandom, type SearchRange } from '@longhedge/core';
import { levenbergMarquardt } from 'ml-levenberg-marquardt';

/** The errors of a model with these parameter values, or nothing where there is no such model. */
export type Residuals = (values: readonly number[]) => readonly number[] | undefined;

/** A parameter is lower + (upper − lower) (1 + sin angle) / 2, or its logarithm is, so any angle keeps it in bounds. */
function scaleOf({ bounds }: SearchRange): { valueAt(angle: number): number; angleOf(value: number): number } {
  const [forth, back] = bounds[0] > 0 ? [Math.log, Math.exp] : [Number, Number];
  const [lower, upper] = bounds.map((bound) => forth(bound));
  return {
    valueAt: (angle) =>
      Math.min(Math.max(back(lower + ((upper - lower) * (1 + Math.sin(angle))) / 2), bounds[0]), bounds[1]),
    angleOf: (value) => Math.asin((2 * (forth(value) - lower)) / (upper - lower) - 1),
  };
}

interface Trial {
  readonly angles: number[];
  /** The sum of the squared errors. Infinite where there is no model. */
  readonly squares: number;
}

const sumOfSquares = (errors?: readonly number[]): number =>
  errors?.reduce((sum, error) => sum + error * error, 0) ?? Infinity;
const bySquares = (a: Trial, b: Trial): number => a.squares - b.squares || 0;

/** Stands for each error where there is no model, so that the step there is rejected. */
const PENALTY = 100;
const DIFFERENCE_STEP = 1e-4;
const MOST_DAMPING = 1e4;
/** A descent ends when a step gains less than this share of the sum of squares. */
const TOLERANCE = 1e-5;

/**
 * Levenberg-Marquardt. The library goes on from a step that made matters worse, which here leads to parameters that are
 * slow to price, so it is asked for one step at a time from the best point so far.
 */
function descend(errorsAt: Residuals, start: number[], steps: number): Trial {
  const cache = new Map<string, readonly number[] | undefined>();
  const cached: Residuals = (angles) => {
    const key = angles.join();
    if (!cache.has(key)) cache.set(key, errorsAt(angles));
    return cache.get(key);
  };
  const errors = cached(start) ?? [];
  let best: Trial = { angles: start, squares: sumOfSquares(cached(start)) };
  const data = { x: errors.map((_, i) => i), y: errors.map(() => 0) };
  const model = (angles: number[]): ((i: number) => number) => {
    const trial = cached(angles);
    return (i) => trial?.[i] ?? PENALTY;
  };
  for (
    let step = 0, damping = 10 * best.squares;
    step < steps && damping > 0 && damping < MOST_DAMPING * errors.length;
  ) {
    const { parameterValues: angles, parameterError: squares } = levenbergMarquardt(data, model, {
      initialValues: best.angles,
      damping,
      gradientDifference: DIFFERENCE_STEP,
      maxIterations: 1,
      errorTolerance: 0,
    });
    if (!(squares < best.squares)) {
      damping *= 5;
      continue;
    }
    const isSettled = best.squares - squares < TOLERANCE * squares;
    best = { angles, squares };
    if (isSettled) break;
    damping /= 4;
    step++;
  }
  return best;
}

/** A Latin hypercube in the ranges of the starting points: each parameter takes each of `count` levels once. */
function startsOf(ranges: readonly SearchRange[], count: number): number[][] {
  const random = createRandom({ seed: 1, purpose: 'calibrate', block: 0 });
  const columns = ranges.map((range) => {
    const [from, to] = (range.starts ?? range.bounds).map(scaleOf(range).angleOf);
    const levels = Array.from({ length: count }, (_, i) => ({
      angle: from + ((to - from) * (i + 0.5)) / count,
      order: random.uniform(),
    }));
    return levels.sort((a, b) => a.order - b.order);
  });
  return Array.from({ length: count }, (_, i) => columns.map((levels) => levels[i].angle));
}

const STARTS_PER_PARAMETER = 12;
/** How many of the best trials go on in each round, and for how many steps. */
const ROUNDS = [
  { trials: 10, steps: 8 },
  { trials: 3, steps: 40 },
];
const FINAL_STEPS = 40;

/**
 * Bounded least squares from many starts. The rounds run on `sample`, a cheap subset of the errors, and the winner is
 * refined on `whole`. Gives nothing when no start has a model. The result depends on nothing but the arguments.
 */
export function leastSquares(
  ranges: readonly SearchRange[],
  sample: Residuals,
  whole: Residuals,
): number[] | undefined {
  const scales = ranges.map(scaleOf);
  const valuesAt = (angles: readonly number[]): number[] => angles.map((angle, i) => scales[i].valueAt(angle));
  const [onSample, onWhole] = [sample, whole].map(
    (residuals): Residuals =>
      (angles) =>
        residuals(valuesAt(angles)),
  );
  let field = startsOf(ranges, STARTS_PER_PARAMETER * ranges.length)
    .map((angles): Trial => ({ angles, squares: sumOfSquares(onSample(angles)) }))
    .filter(({ squares }) => Number.isFinite(squares))
    .sort(bySquares);
  if (field.length === 0) return undefined;
  for (const { trials, steps } of ROUNDS) {
    field = field
      .slice(0, trials)
      .map(({ angles }) => descend(onSample, angles, steps))
      .sort(bySquares);
  }
  return valuesAt(descend(onWhole, field[0].angles, FINAL_STEPS).angles);
}
