import { createRequire } from 'node:module';
import { memoize } from '../shared/memoize.js';

/** E[f(X)] is taken as the sum of weight × f(node × √|variance of X|). */
export interface Rule {
  readonly nodes: readonly number[];
  readonly weights: readonly number[];
}

/** The Gauss-Hermite rule for a normal X, from the eigenvectors of its Jacobi matrix (Golub and Welsch, 1969). */
export const gaussHermite = memoize((size: number): Rule => {
  // Loaded here, since few runs need it.
  const { EigenvalueDecomposition, Matrix } = createRequire(import.meta.url)('ml-matrix') as typeof import('ml-matrix');
  const jacobi = Matrix.zeros(size, size);
  for (let i = 1; i < size; i++) jacobi.set(i, i - 1, Math.sqrt(i)).set(i - 1, i, Math.sqrt(i));
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(jacobi, { assumeSymmetric: true });
  const all = eigenvectorMatrix.getRow(0).map((first, i) => ({ node: realEigenvalues[i], weight: first * first }));
  const kept = all.filter(({ weight }) => weight > 1e-16);
  return { nodes: kept.map(({ node }) => node), weights: kept.map(({ weight }) => weight) };
});

/**
 * A rule for a negative variance, which takes a normal factor out of a law. Its signed weights give the moments of a
 * normal law with the variance −1: 1, −1 and, with five nodes, 3. More moments would amplify the errors of the quotes.
 */
export const negativeRule = (size: number): Rule =>
  size < 5
    ? { nodes: [-1, 0, 1], weights: [-1 / 2, 2, -1 / 2] }
    : { nodes: [-2, -1, 0, 1, 2], weights: [1 / 6, -7 / 6, 3, -7 / 6, 1 / 6] };
