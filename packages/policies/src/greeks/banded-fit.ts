import type { Design } from './design.js';
import { columns } from './reader.js';

/** One of the functions that are fitted together: it enters the target times `values`. */
export interface Regressor {
  readonly values: Float64Array;
  /** How far it is drawn to 0: a share of its sum of squares, and a share of that of the first regressor. */
  readonly ridge: number;
  readonly floor: number;
}

/**
 * How far the terms in the factors are drawn to 0, as a share of the sum of squares of their spline. It grows with the
 * square of the most that a term can be, or noise in its coefficient would be a wild position in a rare state.
 */
const FACTOR_RIDGE = 1e-5;
/** Rows are added to the normal equations this many at a time, which saves memory traffic. */
const BATCH = 4;

/** Normal equations whose entry (i, j) is `matrix[i * band + i − j]`, for j from i − band + 1 to i, and otherwise 0. */
interface Equations {
  readonly matrix: Float64Array;
  readonly right: Float64Array;
  readonly band: number;
}

/** Adds four rows that start at the unknown `offset`. Each has its target after its `band` regressors. */
function addRows({ matrix, right, band }: Equations, offset: number, batch: readonly Float64Array[]): void {
  const [a, b, c, d] = [batch[0], batch[1], batch[2], batch[3]];
  for (let i = 0; i < band; i++) {
    const ai = a[i];
    const bi = b[i];
    const ci = c[i];
    const di = d[i];
    right[offset + i] += ai * a[band] + bi * b[band] + ci * c[band] + di * d[band];
    for (let j = 0, at = (offset + i) * band + i; j <= i; j++, at--) {
      matrix[at] += ai * a[j] + bi * b[j] + ci * c[j] + di * d[j];
    }
  }
}

/** Cholesky's method, in place. An unknown that no row determines becomes 0. */
function solveBanded({ matrix, right, band }: Equations): Float64Array {
  const size = right.length;
  for (let i = 0; i < size; i++) {
    const [first, row] = [Math.max(i - band + 1, 0), i * band + i];
    for (let j = first; j <= i; j++) {
      let sum = matrix[row - j];
      for (let k = first, other = j * band + j; k < j; k++) sum -= matrix[row - k] * matrix[other - k];
      // The diagonal holds reciprocals.
      if (j < i) matrix[row - j] = sum * matrix[j * band];
      else matrix[i * band] = sum > 1e-12 * matrix[i * band] ? 1 / Math.sqrt(sum) : 0;
    }
    for (let k = first; k < i; k++) right[i] -= matrix[row - k] * right[k];
    right[i] *= matrix[i * band];
  }
  for (let i = size - 1; i >= 0; i--) {
    right[i] *= matrix[i * band];
    for (let k = Math.max(i - band + 1, 0); k < i; k++) right[k] -= matrix[i * band + i - k] * right[i];
  }
  return right;
}

/**
 * Least squares of `targets` on the sum of each regressor times a function in the design's basis, with each row
 * multiplied by its weight. A row touches three neighbouring splines, so the normal equations are banded. Returns
 * coefficients in the layout of `Design.evaluate`.
 */
export function fitBanded(
  design: Design,
  splines: number,
  rows: Int32Array,
  regressors: readonly Regressor[],
  targets: Float64Array,
  weights: Float64Array,
): Float64Array {
  const { cells, firsts, thirds, scales, terms, width, reaches } = design;
  const step = regressors.length * width;
  const band = 3 * step;
  const equations = { matrix: new Float64Array(splines * step * band), right: new Float64Array(splines * step), band };
  const batches = Array.from({ length: splines - 2 }, () => columns(BATCH, band + 1));
  const filled = new Int32Array(splines - 2);
  const multipliers = regressors.map(({ values }) => values);
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    const cell = cells[row];
    const entries = batches[cell][filled[cell]++];
    const first = firsts[row];
    const third = thirds[row];
    for (let output = 0, at = 0; output < multipliers.length; output++) {
      const size = weights[row] * scales[row] * multipliers[output][row];
      for (let j = 0; j < width; j++, at++) {
        const entry = size * terms[row * width + j];
        entries[at] = entry * first;
        entries[at + step] = entry * (1 - first - third);
        entries[at + 2 * step] = entry * third;
      }
    }
    entries[band] = weights[row] * targets[row];
    if (filled[cell] < BATCH) continue;
    addRows(equations, cell * step, batches[cell]);
    filled[cell] = 0;
  }
  batches.forEach((batch, cell) => {
    for (const unused of batch.slice(filled[cell])) unused.fill(0);
    addRows(equations, cell * step, batch);
  });

  const { matrix } = equations;
  for (let spline = 0; spline < splines; spline++) {
    const plain = matrix[spline * step * band];
    regressors.forEach(({ ridge, floor }, output) => {
      const at = (spline * step + output * width) * band;
      const own = matrix[at];
      for (let j = 0; j < width; j++)
        matrix[at + j * band] += (j > 0 ? ridge + FACTOR_RIDGE * reaches[j] ** 2 : ridge) * own + floor * plain;
    });
  }
  return solveBanded(equations);
}
