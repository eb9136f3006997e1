import type { Network } from '@longhedge/core';
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { weightViews } from '../network/executor.js';

/**
 * Options at nearby strikes gain almost the same, so the loss is a narrow valley in their positions, and Adam creeps
 * along it. Applied to the gradient and then to the step, this makes Adam work on combinations of instruments whose
 * gains are uncorrelated and as large as the underlying's.
 */
export type Whitening = (values: Float32Array) => void;

/** Bounds the stretch of a combination that gains next to nothing, such as a redundant one. */
const RIDGE = 1e-3;

/** `products` are the pilot's, whose last row and column belong to the underlying. */
export function createWhitening(network: Network, products: readonly number[][]): Whitening | undefined {
  const size = products.length - 1;
  const reference = products[size][size];
  if (size === 1 || !(reference > 0)) return undefined;
  const relative = new Matrix(products.slice(0, size).map((row) => row.slice(0, size))).div(reference);
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(relative, { assumeSymmetric: true });
  const stretch = Matrix.diag(realEigenvalues.map((value) => (Math.max(value, 0) + RIDGE) ** -0.5));
  const matrix = Float64Array.from(eigenvectorMatrix.mmul(stretch).mmul(eigenvectorMatrix.transpose()).to1DArray());
  const row = new Float64Array(size);
  return (all) => {
    for (const { spec, values } of weightViews(network, all)) {
      if (!spec.output || spec.shape[spec.shape.length - 1] !== size) continue;
      for (let at = 0; at < values.length; at += size) {
        row.fill(0);
        for (let i = 0; i < size; i++) for (let j = 0; j < size; j++) row[j] += values[at + i] * matrix[i * size + j];
        values.set(row, at);
      }
    }
  };
}
