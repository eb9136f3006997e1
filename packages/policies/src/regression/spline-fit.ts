import { linearAlgebra } from '../recursion/least-squares.js';
import { interpolate, type KnotPositions } from './splines.js';

/** The regressors of one linear spline: on each row, a multiplier times each knot's hat function. */
export interface HatBasis {
  readonly positions: KnotPositions;
  readonly multipliers: Float64Array;
  /** How far its coefficients are drawn towards 0, as a share of each regressor's sum of squares. */
  readonly ridge: number;
}

/** The sums of products of two sets of regressors, laid out `[knot of a * knots of b + knot of b]`. */
function products(a: HatBasis, b: HatBasis): Float64Array {
  const width = b.positions.knots.length;
  const sums = new Float64Array(a.positions.knots.length * width);
  const { cells: aCells, shares: aShares } = a.positions;
  const { cells: bCells, shares: bShares } = b.positions;
  const [aSizes, bSizes] = [a.multipliers, b.multipliers];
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

function moments({ positions: { knots, cells, shares }, multipliers }: HatBasis, targets: Float64Array): Float64Array {
  const sums = new Float64Array(knots.length);
  for (let row = 0; row < cells.length; row++) {
    const whole = multipliers[row] * targets[row];
    sums[cells[row]] += whole - whole * shares[row];
    sums[cells[row] + 1] += whole * shares[row];
  }
  return sums;
}

/** Ridge regression on spline bases, which are added one at a time. */
export class SplineFit {
  private constructor(
    private readonly targets: Float64Array,
    readonly bases: readonly HatBasis[],
    /** The lower triangle of the normal equations, and their right-hand side. */
    private readonly gram: readonly (readonly number[])[],
    private readonly right: readonly number[],
  ) {}

  static of(targets: Float64Array): SplineFit {
    return new SplineFit(targets, [], [], []);
  }

  with(basis: HatBasis): SplineFit {
    const bases = [...this.bases, basis];
    const blocks = bases.map((other) => ({ sums: products(basis, other), width: other.positions.knots.length }));
    const rows = basis.positions.knots.map((_, knot) => {
      const row: number[] = [];
      for (const { sums, width } of blocks) for (let k = 0; k < width; k++) row.push(sums[knot * width + k]);
      row[this.right.length + knot] *= 1 + basis.ridge;
      return row;
    });
    return new SplineFit(
      this.targets,
      bases,
      [...this.gram, ...rows],
      [...this.right, ...moments(basis, this.targets)],
    );
  }

  /** The coefficients of each basis, which are its values at the knots, and the explained sum of squares. */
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
    return { values: this.bases.map(({ positions }) => coefficients.splice(0, positions.knots.length)), explained };
  }
}

/** Adds to each row of `into` the fitted value of one basis, given its coefficients. */
export function addFitted(
  { positions: { cells, shares }, multipliers }: HatBasis,
  values: number[],
  into: Float64Array,
): void {
  for (let row = 0; row < into.length; row++)
    into[row] += multipliers[row] * interpolate(values, cells[row], shares[row]);
}
