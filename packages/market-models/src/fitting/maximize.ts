import { EigenvalueDecomposition, Matrix } from 'ml-matrix';

export type Point = readonly number[];

/** A smooth function of coordinates whose scale is about 1. It must also have values just beyond their bounds. */
export type Objective = (point: Point) => number;

export interface Bounds {
  readonly least: number;
  readonly most: number;
}

/** An eigenvector and eigenvalue of the negative Hessian, and the slope of the objective along that vector. */
export interface Eigenpair {
  readonly direction: Point;
  readonly curvature: number;
  readonly slope: number;
}

/** The point that a search has reached, and the local shape of the objective there. */
export interface Optimum {
  readonly point: Point;
  readonly value: number;
  /** Whether each coordinate lies on a bound, with the gradient pointing outwards: an active constraint. */
  readonly atBound: readonly boolean[];
  /** Of the Hessian in the coordinates that are not at a bound. */
  readonly eigenpairs: readonly Eigenpair[];
  /** Whether this is a strict local maximum within the bounds. */
  readonly converged: boolean;
}

const STEP = 3e-4;
const MOST_ITERATIONS = 200;
/** The search stops once `predictedGain` is below the first limit, and has converged if it is below the second. */
const [NEGLIGIBLE_GAIN, TOLERATED_GAIN] = [1e-8, 1e-4];
/** Below this a curvature cannot be told from the rounding of its differences. */
const LEAST_CURVATURE = 1e-3;

export const dot = (a: Point, b: Point): number => a.reduce((sum, value, i) => sum + value * b[i], 0);

/** The gradient and Hessian at a point, by central differences, and whether they show a maximum. */
function quadraticModel(objective: Objective, point: Point, value: number, bounds: readonly Bounds[]): Optimum {
  const moved = (by: number, ...which: number[]): number =>
    objective(point.map((x, i) => (which.includes(i) ? x + by : x)));
  const sides = point.map((_, i) => [moved(STEP, i), moved(-STEP, i)]);
  const gradient = sides.map(([above, below]) => (above - below) / (2 * STEP));
  const secondDifferences = sides.map(([above, below]) => 2 * value - above - below);
  const atBound = bounds.map(({ least, most }, i) => (gradient[i] > 0 ? point[i] >= most : point[i] <= least));
  const free = [...point.keys()].filter((i) => !atBound[i]);
  if (free.length === 0) return { point, value, atBound, eigenpairs: [], converged: true };

  const curvatures = Matrix.diag(free.map((i) => secondDifferences[i] / STEP ** 2));
  for (const [row, i] of free.entries()) {
    for (const [column, j] of free.slice(0, row).entries()) {
      const crossDifference = 2 * value - moved(STEP, i, j) - moved(-STEP, i, j);
      const mixed = (crossDifference - secondDifferences[i] - secondDifferences[j]) / (2 * STEP ** 2);
      curvatures.set(row, column, mixed).set(column, row, mixed);
    }
  }
  if (!Number.isFinite(curvatures.sum())) return { point, value, atBound, eigenpairs: [], converged: false };
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(curvatures, { assumeSymmetric: true });
  const eigenpairs = realEigenvalues.map((curvature, k) => {
    const direction = point.map((_, i) => (atBound[i] ? 0 : eigenvectorMatrix.get(free.indexOf(i), k)));
    return { direction, curvature, slope: dot(direction, gradient) };
  });
  const converged =
    eigenpairs.every(({ curvature }) => curvature > LEAST_CURVATURE) && predictedGain(eigenpairs) < TOLERATED_GAIN;
  return { point, value, atBound, eigenpairs, converged };
}

/** The rise that a full Newton step predicts: g' H⁻¹ g / 2, half the squared Newton decrement. */
function predictedGain(eigenpairs: readonly Eigenpair[]): number {
  return eigenpairs.reduce((sum, { slope, curvature }) => sum + slope ** 2 / (2 * Math.abs(curvature)), 0);
}

/** Newton's step with Levenberg's damping. Eigenvalues are taken in absolute value, so the step always ascends. */
function newtonStep({ point, eigenpairs }: Optimum, damping: number): Point {
  const lengths = eigenpairs.map(({ slope, curvature }) => slope / (Math.abs(curvature) + damping));
  return point.map((x, i) => eigenpairs.reduce((sum, { direction }, k) => sum + lengths[k] * direction[i], x));
}

/** The nearest maximum within the bounds, by Newton's method with Levenberg's damping. */
export function maximize(objective: Objective, start: Point, bounds: readonly Bounds[]): Optimum {
  const inside = (point: Point): Point => point.map((x, i) => Math.min(Math.max(x, bounds[i].least), bounds[i].most));
  let here = quadraticModel(objective, inside(start), objective(inside(start)), bounds);
  let damping = 1;
  for (let n = 0; n < MOST_ITERATIONS && predictedGain(here.eigenpairs) > NEGLIGIBLE_GAIN; n++) {
    let point: Point;
    let value: number;
    do {
      if (damping > 1e9) return here;
      point = inside(newtonStep(here, damping));
      value = objective(point);
      damping = value > here.value ? Math.max(damping / 8, 1e-6) : damping * 4;
    } while (!(value > here.value));
    here = quadraticModel(objective, point, value, bounds);
  }
  return here;
}
