import { EigenvalueDecomposition, Matrix } from 'ml-matrix';

export type Point = readonly number[];

/** A smooth function of coordinates whose scale is about 1. It must also have values just beyond their bounds. */
export type Objective = (point: Point) => number;

export interface Bounds {
  readonly least: number;
  readonly most: number;
}

/** A principal axis of the curvature, which is minus the second derivative. */
export interface Axis {
  readonly direction: Point;
  readonly curvature: number;
  readonly slope: number;
}

export interface Summit {
  readonly point: Point;
  readonly value: number;
  /** Whether each coordinate presses against a bound. */
  readonly held: readonly boolean[];
  /** One for each coordinate that is not held. */
  readonly axes: readonly Axis[];
  /** Whether this is a strict local maximum within the bounds. */
  readonly converged: boolean;
}

const STEP = 3e-4;
const MOST_ITERATIONS = 200;
/** What Newton's step may still promise to gain when the climb ends, and when it is held to have converged. */
const [NEGLIGIBLE_GAIN, TOLERATED_GAIN] = [1e-8, 1e-4];
/** Below this a curvature cannot be told from the rounding of its differences. */
const LEAST_CURVATURE = 1e-3;

export const dot = (a: Point, b: Point): number => a.reduce((sum, value, i) => sum + value * b[i], 0);

/** The shape of the objective around a point, by central differences. */
function survey(objective: Objective, point: Point, value: number, bounds: readonly Bounds[]): Summit {
  const moved = (by: number, ...which: number[]): number =>
    objective(point.map((x, i) => (which.includes(i) ? x + by : x)));
  const sides = point.map((_, i) => [moved(STEP, i), moved(-STEP, i)]);
  const gradient = sides.map(([above, below]) => (above - below) / (2 * STEP));
  const bends = sides.map(([above, below]) => 2 * value - above - below);
  const held = bounds.map(({ least, most }, i) => (gradient[i] > 0 ? point[i] >= most : point[i] <= least));
  const free = [...point.keys()].filter((i) => !held[i]);
  if (free.length === 0) return { point, value, held, axes: [], converged: true };

  const curvatures = Matrix.diag(free.map((i) => bends[i] / STEP ** 2));
  for (const [row, i] of free.entries()) {
    for (const [column, j] of free.slice(0, row).entries()) {
      const bend = 2 * value - moved(STEP, i, j) - moved(-STEP, i, j);
      const mixed = (bend - bends[i] - bends[j]) / (2 * STEP ** 2);
      curvatures.set(row, column, mixed).set(column, row, mixed);
    }
  }
  if (!Number.isFinite(curvatures.sum())) return { point, value, held, axes: [], converged: false };
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(curvatures, { assumeSymmetric: true });
  const axes = realEigenvalues.map((curvature, k) => {
    const direction = point.map((_, i) => (held[i] ? 0 : eigenvectorMatrix.get(free.indexOf(i), k)));
    return { direction, curvature, slope: dot(direction, gradient) };
  });
  const converged = axes.every(({ curvature }) => curvature > LEAST_CURVATURE) && promise(axes) < TOLERATED_GAIN;
  return { point, value, held, axes, converged };
}

function promise(axes: readonly Axis[]): number {
  return axes.reduce((sum, { slope, curvature }) => sum + slope ** 2 / (2 * Math.abs(curvature)), 0);
}

/** Newton's step, shortened by `damping`. Along an axis that curves upwards it still goes uphill. */
function stepFrom({ point, axes }: Summit, damping: number): Point {
  const lengths = axes.map(({ slope, curvature }) => slope / (Math.abs(curvature) + damping));
  return point.map((x, i) => axes.reduce((sum, { direction }, k) => sum + lengths[k] * direction[i], x));
}

/** The nearest maximum within the bounds, by Newton's method with Levenberg's damping. */
export function climb(objective: Objective, start: Point, bounds: readonly Bounds[]): Summit {
  const inside = (point: Point): Point => point.map((x, i) => Math.min(Math.max(x, bounds[i].least), bounds[i].most));
  let here = survey(objective, inside(start), objective(inside(start)), bounds);
  let damping = 1;
  for (let n = 0; n < MOST_ITERATIONS && promise(here.axes) > NEGLIGIBLE_GAIN; n++) {
    let point: Point;
    let value: number;
    do {
      if (damping > 1e9) return here;
      point = inside(stepFrom(here, damping));
      value = objective(point);
      damping = value > here.value ? Math.max(damping / 8, 1e-6) : damping * 4;
    } while (!(value > here.value));
    here = survey(objective, point, value, bounds);
  }
  return here;
}
