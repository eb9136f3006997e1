import {
  apart,
  distinctKnots,
  indexValues,
  locate,
  quantileKnots,
  thinned,
  type Index,
  type KnotPositions,
} from './splines.js';
import { isMoney, type Variable } from './variables.js';

/** The leading term of a slope: an amount of money, which is 1 when `level` is null, times a function of one index. */
export interface Shape {
  readonly level: number | null;
  readonly index: Index;
}

/** One date's regression. Every row has been multiplied by its weight. */
export interface Rows {
  readonly variables: readonly Float32Array[];
  readonly weights: Float64Array;
  readonly targets: Float64Array;
}

export function rangeOf(values: Float32Array): [number, number] {
  let [least, most] = [Infinity, -Infinity];
  for (let row = 0; row < values.length; row++) {
    if (values[row] < least) least = values[row];
    if (values[row] > most) most = values[row];
  }
  return [least, most];
}

/** The positions of the variables that differ between paths. The price is always among them. */
export function varying(variables: readonly Float32Array[]): number[] {
  return variables.flatMap((values, i) => (i === 0 || apart(...rangeOf(values)) ? [i] : []));
}

/** The weight of each row times an amount of money. */
export function multipliersOf(level: number | null, { variables, weights }: Rows): Float64Array {
  const multipliers = weights.slice();
  if (level !== null)
    for (let row = 0; row < weights.length; row++) multipliers[row] *= Math.exp(variables[level][row]);
  return multipliers;
}

/** The sum of squares that is explained by a straight line of its own in each cell. */
function explainedByLines(
  { knots, cells, shares }: KnotPositions,
  multipliers: Float64Array,
  targets: Float64Array,
): number {
  const sums = new Float64Array(5 * knots.length);
  for (let row = 0; row < cells.length; row++) {
    const at = 5 * cells[row];
    const flat = multipliers[row];
    const sloped = flat * shares[row];
    sums[at] += flat * flat;
    sums[at + 1] += flat * sloped;
    sums[at + 2] += sloped * sloped;
    sums[at + 3] += flat * targets[row];
    sums[at + 4] += sloped * targets[row];
  }
  let explained = 0;
  for (let at = 0; at < sums.length; at += 5) {
    if (!(sums[at] > 0)) continue;
    const mean = sums[at + 1] / sums[at];
    const spread = sums[at + 2] - mean * sums[at + 1];
    explained += sums[at + 3] ** 2 / sums[at];
    if (spread > 1e-9 * sums[at]) explained += (sums[at + 4] - mean * sums[at + 3]) ** 2 / spread;
  }
  return explained;
}

const SCREEN = { rows: 2048, knots: 14, tail: 0.01 };

/**
 * Ranks the candidate leading terms by a piecewise linear fit to a subsample, best first. Each pairs a level with an
 * index: one variable, or the difference of two amounts of money or of two ratios.
 */
export function rankShapes(kinds: readonly Variable[], active: readonly number[], all: Rows): Shape[] {
  const rows = {
    variables: all.variables.map((values) => thinned(values, SCREEN.rows)),
    weights: thinned(all.weights, SCREEN.rows),
    targets: thinned(all.targets, SCREEN.rows),
  };
  const money = active.filter((i) => isMoney(kinds[i]));
  const pairs = (among: number[]): Index[] => among.flatMap((i, at) => among.slice(0, at).map((j) => [i, j]));
  const differences = [...pairs(money), ...pairs(active.filter((i) => kinds[i].source === 'ratio'))];
  const levels = [...money, null].map((level) => ({ level, multipliers: multipliersOf(level, rows) }));
  return [...differences, ...active.map((i) => [i])]
    .flatMap((index) => {
      const values = indexValues(index, rows.variables);
      const positions = locate(quantileKnots(values, SCREEN.knots, SCREEN.tail), values);
      return levels.map(({ level, multipliers }) => ({
        shape: { level, index },
        explained: explainedByLines(positions, multipliers, rows.targets),
      }));
    })
    .sort((a, b) => b.explained - a.explained)
    .map(({ shape }) => shape);
}

const FINE = { rows: 8192, knots: 100, tailRows: 12 };

/** Up to `count` knots, which crowd where the target changes fast, as it does near a strike before maturity. */
export function adaptedKnots(
  values: Float32Array,
  multipliers: Float64Array,
  targets: Float64Array,
  count: number,
): number[] {
  const fine = quantileKnots(values, FINE.knots, Math.min(FINE.tailRows / values.length, 0.05));
  const { cells } = locate(fine, thinned(values, FINE.rows));
  const [sizes, outcomes] = [thinned(multipliers, FINE.rows), thinned(targets, FINE.rows)];
  const [products, squares] = [new Float64Array(fine.length - 1), new Float64Array(fine.length - 1)];
  for (let row = 0; row < cells.length; row++) {
    products[cells[row]] += sizes[row] * outcomes[row];
    squares[cells[row]] += sizes[row] ** 2;
  }
  const means = products.map((sum, cell) => sum / squares[cell]);
  const changes = means.map(
    (mean, cell) => Math.sqrt(Math.abs((means[cell + 1] ?? mean) - (means[cell - 1] ?? mean))) || 0,
  );
  const usual = changes.reduce((sum, change) => sum + change, 0) / changes.length || 1;
  const step = (1.5 * changes.length) / (count - 1);
  const knots = [fine[0]];
  let covered = 0;
  changes.forEach((change, cell) => {
    covered += 0.5 + change / usual;
    if (covered < step && cell < changes.length - 1) return;
    knots.push(fine[cell + 1]);
    covered = Math.min(covered - step, step);
  });
  return distinctKnots(knots);
}
