import type { DateRange } from '@longhedge/core';
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import type { Frequency } from '../../../fit/fit-file.js';
import { type Level, lineUp } from './line-up.js';

type Square = readonly (readonly number[])[];

/** A number for each pair of names, under the one that comes first. */
export type Pairs = Readonly<Record<string, Readonly<Record<string, number>>>>;

/** The correlations of the returns, and of the changes of the rate, as the histories show them. */
export interface Measured extends DateRange {
  readonly frequency: Frequency;
  /** How many changes of each were compared. */
  readonly changes: number;
  readonly correlations: Pairs;
  readonly standardErrors: Pairs;
}

const DECIMALS = 4;
/** Shocks that are all but equal would let a policy hedge one asset with another far better than it could. */
const MOST_RAISED = 0.95;
/** A model whose returns miss a measured correlation by more than this gets a warning. */
const TOLERATED_MISS = 0.01;

/** Pearson's correlation, or 0 if either series stands still. */
function correlationOf(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let [sumA, sumB, squaresA, squaresB, products] = [0, 0, 0, 0, 0];
  for (let i = 0; i < a.length; i++) {
    sumA += a[i];
    sumB += b[i];
  }
  for (let i = 0; i < a.length; i++) {
    const [x, y] = [a[i] - sumA / a.length, b[i] - sumB / a.length];
    squaresA += x * x;
    squaresB += y * y;
    products += x * y;
  }
  return products / Math.sqrt(squaresA * squaresB) || 0;
}

const roundedCorrelation = (value: number): number => Number(value.toFixed(DECIMALS));

/**
 * The matrix, rounded, as a positive definite correlation matrix. Eigenvalues that are too small to survive the rounding
 * are raised, and the diagonal is scaled back to 1 (Rebonato and Jäckel, 1999).
 */
function validCorrelations(matrix: Square): number[][] {
  const floor = matrix.length * 10 ** -DECIMALS;
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(matrix as number[][], {
    assumeSymmetric: true,
  });
  const eigenvalues = Matrix.diag(realEigenvalues.map((value) => Math.max(value, 2 * floor)));
  const raised = eigenvectorMatrix.mmul(eigenvalues).mmul(eigenvectorMatrix.transpose());
  const entry = (i: number, j: number): number => raised.get(i, j) / Math.sqrt(raised.get(i, i) * raised.get(j, j));
  return matrix.map((row, i) => row.map((_, j) => roundedCorrelation(entry(Math.min(i, j), Math.max(i, j)))));
}

/**
 * The correlations of the Brownian shocks that give the measured ones. Jumps and changes of volatility are independent
 * between assets, so returns correlate at ρ λ₁ λ₂, where each λ is that of a return with its own shock.
 */
export function fitCorrelations(
  levels: readonly (Level & { readonly shockCorrelation: number })[],
  asked?: Frequency,
): { correlations: Pairs; measured: Measured; warnings: string[] } {
  const { changes, frequency, from, to, warnings } = lineUp(levels, asked);
  const count = changes[0].length;
  const measured = changes.map((a) => changes.map((b) => roundedCorrelation(correlationOf(a, b))));
  const dilution = (i: number, j: number): number =>
    i === j ? 1 : levels[i].shockCorrelation * levels[j].shockCorrelation;
  const raised = (value: number, i: number, j: number): number =>
    Math.sign(value) * Math.min(Math.abs(value) / dilution(i, j), Math.max(Math.abs(value), MOST_RAISED));
  const shocks = validCorrelations(measured.map((row, i) => row.map((value, j) => raised(value, i, j))));
  const pairsOf = (valueOf: (i: number, j: number) => number): Pairs =>
    Object.fromEntries(
      levels
        .slice(0, -1)
        .map(({ name }, i) => [
          name,
          Object.fromEntries(levels.slice(i + 1).map((other, k) => [other.name, valueOf(i, i + 1 + k)])),
        ]),
    );

  const misses = shocks.flatMap((row, i) => row.map((value, j) => ({ i, j, given: value * dilution(i, j) })));
  const sizeOf = ({ i, j, given }: (typeof misses)[number]): number => Math.abs(given - measured[i][j]);
  const worst = misses.reduce((most, miss) => (sizeOf(miss) > sizeOf(most) ? miss : most));
  const shortfall = `the returns of ${levels[worst.i].name} and ${levels[worst.j].name} correlate at ${worst.given.toFixed(2)} in this economy, and at ${measured[worst.i][worst.j].toFixed(2)} in the history: the assets' jumps and volatilities are independent, and the shocks cannot make up for that; lognormal assets would keep the correlation`;
  return {
    correlations: pairsOf((i, j) => shocks[i][j]),
    measured: {
      frequency,
      changes: count,
      from,
      to,
      correlations: pairsOf((i, j) => measured[i][j]),
      standardErrors: pairsOf((i, j) => Number(((1 - measured[i][j] ** 2) / Math.sqrt(count)).toPrecision(4))),
    },
    warnings: [...warnings, ...(sizeOf(worst) > TOLERATED_MISS ? [shortfall] : [])],
  };
}
