import type { Loss, RiskFigures } from '@longhedge/core';
import { guard } from '../plugins/attribution.js';

/** Paired differences are judged on the means of this many groups of paths. */
const GROUPS = 1024;

/** A figure, its standard error, and the mean of its influence function over each group of paths. */
export interface Estimate {
  readonly value: number;
  readonly standardError: number;
  readonly groups: Float64Array;
}

/** To first order, an estimate moves like the mean of its influence function. */
function estimate(errors: Float64Array, influence: (error: number) => number, value?: number): Estimate {
  const n = errors.length;
  const groups = new Float64Array(Math.min(GROUPS, n));
  // Sums are taken about the first value, which keeps a spread that is small beside the mean from rounding away.
  const origin = influence(errors[0]);
  let [total, squares] = [0, 0];
  for (let group = 0, i = 0; group < groups.length; group++) {
    const [start, end] = [i, Math.floor(((group + 1) * n) / groups.length)];
    let sum = 0;
    for (; i < end; i++) {
      const term = influence(errors[i]) - origin;
      sum += term;
      squares += term * term;
    }
    groups[group] = sum / (end - start);
    total += sum;
  }
  const standardError = Math.sqrt(Math.max(squares / n - (total / n) ** 2, 0) / (n - 1));
  return { value: value ?? origin + total / n, standardError, groups };
}

function rescaled({ standardError, groups }: Estimate, value: number, slope: number): Estimate {
  return { value, standardError: standardError * slope, groups: groups.map((mean) => mean * slope) };
}

function squareRoot(square: Estimate): Estimate {
  const root = Math.sqrt(Math.max(square.value, 0));
  return rescaled(square, root, root > 0 ? 0.5 / root : 0);
}

/** The index in a sorted sample of the least value at or below which lies a share `level` of it. */
export function quantileIndex(n: number, level: number): number {
  return Math.min(Math.max(Math.ceil(level * n * (1 - 1e-14)) - 1, 0), n - 1);
}

function valueAtRisk(errors: Float64Array, sorted: Float64Array, level: number): Estimate {
  const n = sorted.length;
  const index = quantileIndex(n, level);
  const quantile = sorted[index];
  // One over the density, from the order statistics two standard errors to each side.
  const reach = Math.ceil(2 * Math.sqrt(n * level * (1 - level)));
  const [low, high] = [Math.max(index - reach, 0), Math.min(index + reach, n - 1)];
  const beyond = estimate(errors, (error) => (error > quantile ? 1 : 0));
  return rescaled(beyond, quantile, ((sorted[high] - sorted[low]) * n) / (high - low));
}

/** Rockafellar and Uryasev's form, which is the mean of the worst share 1 − level even where errors tie. */
function conditionalValueAtRisk(errors: Float64Array, quantile: number, level: number): Estimate {
  return estimate(errors, (error) => quantile + Math.max(error - quantile, 0) / (1 - level));
}

/** The CVaR of a sample in ascending order. */
export function tailMean(sorted: Float64Array, level: number): Omit<Estimate, 'groups'> {
  return conditionalValueAtRisk(sorted, sorted[quantileIndex(sorted.length, level)], level);
}

/** The CVaRs of two samples of the same paths, and the standard error of their difference. */
export function pairedTailGap(
  errors: Float64Array,
  others: Float64Array,
  level: number,
): Record<'own' | 'other' | 'standardError', number> {
  const [own, other] = [errors, others].map((sample) =>
    conditionalValueAtRisk(sample, sample.toSorted()[quantileIndex(sample.length, level)], level),
  );
  const { standardError } = estimate(
    own.groups.map((mean, g) => mean - other.groups[g]),
    (gap) => gap,
  );
  return { own: own.value, other: other.value, standardError };
}

function skewness(errors: Float64Array, mean: Estimate): Estimate {
  const deviation = mean.standardError * Math.sqrt(errors.length - 1);
  // Errors that differ by rounding alone have no shape.
  if (deviation <= 1e-12 * Math.abs(mean.value)) return rescaled(mean, 0, 0);
  const { value } = estimate(errors, (error) => {
    const z = (error - mean.value) / deviation;
    return z * z * z;
  });
  const influence = (error: number): number => {
    const z = (error - mean.value) / deviation;
    return z * (z * z - 3 - 1.5 * value * z);
  };
  return estimate(errors, influence, value);
}

/** The mean of a loss, with its own scalars at their best for these errors. */
export function meanLoss(errors: Float64Array, loss: Loss): Estimate & { readonly scalars: readonly number[] } {
  return guard(loss, () => {
    const scalars = loss.scalars?.fit(errors) ?? [];
    const mean = estimate(errors, (error) => loss.value(error, scalars));
    if (Number.isNaN(mean.value) && errors.every(Number.isFinite)) throw new Error('its mean is NaN');
    return { ...mean, scalars };
  });
}

/** `RiskFigures`, with something else in place of each number. */
export type Figures<T> = {
  readonly [Key in keyof RiskFigures]: RiskFigures[Key] extends number ? T : Record<string, T>;
};

/** Builds figures with the levels of `like`. `value` is handed the way to one figure within any other set. */
export function buildFigures(
  like: Figures<unknown>,
  value: (pick: <T>(figures: Figures<T>) => T) => number,
): RiskFigures {
  const byLevel = (key: 'var' | 'cvar'): Record<string, number> =>
    Object.fromEntries(Object.keys(like[key]).map((level) => [level, value((figures) => figures[key][level])]));
  return {
    mean: value((figures) => figures.mean),
    rmse: value((figures) => figures.rmse),
    semiRmse: value((figures) => figures.semiRmse),
    var: byLevel('var'),
    cvar: byLevel('cvar'),
  };
}

/** `errors` are in the order of their paths, and `sorted` is the same sample in ascending order. */
export function estimateRisk(
  errors: Float64Array,
  sorted: Float64Array,
  levels: readonly number[],
): Figures<Estimate> & { readonly skew: Estimate } {
  const mean = estimate(errors, (error) => error);
  const quantiles = Object.fromEntries(levels.map((level) => [level, valueAtRisk(errors, sorted, level)]));
  return {
    mean,
    rmse: squareRoot(estimate(errors, (error) => error * error)),
    semiRmse: squareRoot(estimate(errors, (error) => (error > 0 ? error * error : 0))),
    var: quantiles,
    cvar: Object.fromEntries(
      levels.map((level) => [level, conditionalValueAtRisk(errors, quantiles[level].value, level)]),
    ),
    skew: skewness(errors, mean),
  };
}
