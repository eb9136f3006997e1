import { createRequire } from 'node:module';
import { InputError } from '@longhedge/core';

export const CORRELATIONS = {
  description:
    'Of the Brownian shocks, by pairs of names, such as { stocks: { rates: -0.2, abroad: 0.6 } }. A pair that is left out has 0.',
  type: 'object',
  additionalProperties: { type: 'object', additionalProperties: { type: 'number', minimum: -1, maximum: 1 } },
} as const;

export type Correlations = Readonly<Record<string, Readonly<Record<string, number>>>>;
type Square = readonly (readonly number[])[];

const ROUNDING = 1e-10;

/** The symmetric matrix over `names`. */
export function matrixOf(names: readonly string[], given: Correlations = {}): number[][] {
  const matrix = names.map((_, i) => names.map((_, j): number | undefined => (i === j ? 1 : undefined)));
  for (const [first, row] of Object.entries(given)) {
    for (const [second, value] of Object.entries(row)) {
      const refuse = (message: string, key = [first, second]): never => {
        throw new InputError(message, { key: ['correlations', ...key] });
      };
      const [i, j] = [first, second].map((name) => {
        if (names.includes(name)) return names.indexOf(name);
        const cause =
          name === 'rates' ? 'rates do not move, since the economy has no `rates`' : `there is no asset "${name}"`;
        return refuse(`${cause}; choose from ${names.join(', ')}`, name === first ? [first] : undefined);
      });
      if (i === j && value !== 1) refuse('the correlation of a shock with itself is 1');
      if ((matrix[i][j] ?? value) !== value) refuse(`this pair is given twice, and as ${matrix[i][j]} under ${second}`);
      matrix[i][j] = matrix[j][i] = value;
    }
  }
  return matrix.map((row) => row.map((value) => value ?? 0));
}

/** The lower triangle L with L Lᵀ = `matrix`, which may be singular. Undefined when it is not positive semidefinite. */
function cholesky(matrix: Square): number[][] | undefined {
  const lower: number[][] = [];
  for (const [i, row] of matrix.entries()) {
    const own: number[] = (lower[i] = []);
    for (let j = 0; j <= i; j++) {
      const rest = own.reduce((left, value, k) => left - value * lower[j][k], row[j]);
      const pivot = j < i ? lower[j][j] : Math.sqrt(rest > ROUNDING ? rest : 0);
      if (pivot === 0 && Math.abs(rest) > (j < i ? Math.sqrt(ROUNDING) : ROUNDING)) return undefined;
      own.push(pivot === 0 ? 0 : rest / pivot);
    }
  }
  return lower;
}

/** Higham's (2002) alternating projections, with eigenvalues kept high enough for the result to survive rounding. */
function nearest(matrix: Square): number[][] {
  // Loaded here, since only a mistake needs it.
  const { EigenvalueDecomposition, Matrix } = createRequire(import.meta.url)('ml-matrix') as typeof import('ml-matrix');
  const least = 1e-4 * matrix.length;
  let current = new Matrix(matrix.map((row) => [...row]));
  let correction = Matrix.zeros(matrix.length, matrix.length);
  for (let [turn, change] = [0, 1]; turn < 2000 && change > 1e-8; turn++) {
    const start = Matrix.sub(current, correction);
    const { realEigenvalues, eigenvectorMatrix: vectors } = new EigenvalueDecomposition(start, {
      assumeSymmetric: true,
    });
    const next = vectors
      .mmul(Matrix.diag(realEigenvalues.map((value) => Math.max(value, least))))
      .mmul(vectors.transpose());
    correction = Matrix.sub(next, start);
    matrix.forEach((_, i) => next.set(i, i, 1));
    [change, current] = [Matrix.sub(next, current).norm(), next];
  }
  return current.to2DArray();
}

const quoted = (name: string): string => (/^[\p{L}][\p{L}\p{N}_-]*$/u.test(name) ? name : JSON.stringify(name));

/** The Cholesky factor of the correlations. Throws an `InputError` with the nearest valid ones when there is none. */
export function factorOf(names: readonly string[], matrix: Square): number[][] {
  const factor = cholesky(matrix);
  if (factor) return factor;
  const rows = nearest(matrix).flatMap((row, i) => {
    const pairs = row.flatMap((value, j) =>
      j < i && Math.abs(value) >= 5e-5 ? `${quoted(names[j])}: ${Number(value.toFixed(4))}` : [],
    );
    return pairs.length > 0 ? `${quoted(names[i])}: { ${pairs.join(', ')} }` : [];
  });
  throw new InputError(
    'no shocks can have all of these correlations, with 0 for the pairs left out: their matrix is not positive ' +
      `semidefinite. The nearest that is: { ${rows.join(', ')} }`,
    { key: 'correlations' },
  );
}
