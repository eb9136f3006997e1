import { linearAlgebra } from '../recursion/least-squares.js';
import type { Places } from './splines.js';

/** Regressors: on each row, an amplitude times the tent function of each knot. */
export interface Tents {
  readonly places: Places;
  readonly amplitudes: Float64Array;
  /** How far its coefficients are drawn towards 0, as a share of each regressor's sum of squares. */
  readonly ridge: number;
}

/** The sums of products of two sets of regressors, laid out `[knot of a * knots of b + knot of b]`. */
function products(a: Tents, b: Tents): Float64Array {
  const width = b.places.knots.length;
  const sums = new Float64Array(a.places.knots.length * width);
  const { cells: aCells, shares: aShares } = a.places;
  const { cells: bCells, shares: bShares } = b.places;
  const [aSizes, bSizes] = [a.amplitudes, b.amplitudes];
  for (let row = 0; row < aCells.length; row++) {
    const at = aCells[row] * width + bCells[row];
    const whole = aSizes[row] * bSizes[row];
    const high = whole * aShares[row];
    const low = whole - high;
    const share = bShares[row];
    sums[at] += low - low * share;
    sums[at + 1] += low * share;
    sums[at + width] += high - high * share;
    sums[at + width + 1] += high * share;
  }
  return sums;
}

function moments({ places: { knots, cells, shares }, amplitudes }: Tents, targets: Float64Array): Float64Array {
  const sums = new Float64Array(knots.length);
  for (let row = 0; row < cells.length; row++) {
    const whole = amplitudes[row] * targets[row];
    sums[cells[row]] += whole - whole * shares[row];
    sums[cells[row] + 1] += whole * shares[row];
  }
  return sums;
}

/** Ridge regression on sets of tents, which are added one at a time. */
export class SplineFit {
  private constructor(
    private readonly targets: Float64Array,
    readonly sets: readonly Tents[],
    /** The lower triangle of the normal equations, and their right-hand side. */
    private readonly gram: readonly (readonly number[])[],
    private readonly right: readonly number[],
  ) {}

  static of(targets: Float64Array): SplineFit {
    return new SplineFit(targets, [], [], []);
  }

  with(tents: Tents): SplineFit {
    const sets = [...this.sets, tents];
    const blocks = sets.map((other) => ({ sums: products(tents, other), width: other.places.knots.length }));
    const rows = tents.places.knots.map((_, knot) => {
      const row: number[] = [];
      for (const { sums, width } of blocks) for (let k = 0; k < width; k++) row.push(sums[knot * width + k]);
      row[this.right.length + knot] *= 1 + tents.ridge;
      return row;
    });
    return new SplineFit(this.targets, sets, [...this.gram, ...rows], [...this.right, ...moments(tents, this.targets)]);
  }

  /** The values at the knots of each set, and by how much they lower the sum of squares. */
  solve(): { values: number[][]; explained: number } {
    const { CholeskyDecomposition, Matrix } = linearAlgebra();
    const { gram, right } = this;
    const size = right.length;
    // With a unit diagonal the size of the claim does not matter. A regressor that is always 0 gets the coefficient 0.
    const scales = gram.map((row, i) => (row[i] > 0 ? 1 / Math.sqrt(row[i]) : 0));
    const matrix = Matrix.eye(size);
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < i; j++) {
        const correlation = gram[i][j] * scales[i] * scales[j] || 0;
        matrix.set(i, j, correlation).set(j, i, correlation);
      }
    }
    const coefficients = new CholeskyDecomposition(matrix)
      .solve(Matrix.columnVector(right.map((value, i) => value * scales[i])))
      .getColumn(0)
      .map((value, i) => value * scales[i]);
    const explained = coefficients.reduce((sum, value, i) => sum + value * right[i], 0);
    return { values: this.sets.map(({ places }) => coefficients.splice(0, places.knots.length)), explained };
  }
}

/** Adds to each row of `into` what a set of tents gives there with these values at its knots. */
export function addFitted(
  { places: { cells, shares }, amplitudes }: Tents,
  values: number[],
  into: Float64Array,
): void {
  for (let row = 0; row < into.length; row++) {
    const cell = cells[row];
    into[row] += amplitudes[row] * (values[cell] + shares[row] * (values[cell + 1] - values[cell]));
  }
}
