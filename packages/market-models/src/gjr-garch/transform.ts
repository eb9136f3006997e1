import { HIGHEST_VARIANCE, nextVariance, type Garch } from './paths.js';
import { roundSteps } from '../shared/model-steps.js';
import { memoize } from '../shared/memoize.js';
import type { Transform } from '../fourier/smile.js';

/** The lattice is equally spaced in log(1 + v / ω), and read by polynomials through six nodes. */
const SPACING = 0.2;
const STENCIL = 6;
const DIVISORS = [-120, 24, -12, 12, -24, 120];
const NORMAL_SPACING = 0.125;
const NORMAL_REACH = 7;
/** Beyond this value of u × the step's deviation the transform is negligible, and the quadrature would alias. */
const HIGHEST_FREQUENCY = 25;
/** The transform of each of the first steps is kept, and then that of every `KEPT_EVERY`th. */
const KEPT_FIRST = 256;
const KEPT_EVERY = 16;

/** The trapezoid rule for a standard normal, with one node on `kink`. */
export function normalNodes(kink: number, spacing: number): { value: number; weight: number }[] {
  const offset = kink - spacing * Math.round(kink / spacing);
  const half = Math.ceil(NORMAL_REACH / spacing);
  const values = Array.from({ length: 2 * half + 1 }, (_, i) => offset + (i - half) * spacing);
  const total = values.reduce((sum, value) => sum + Math.exp((-value * value) / 2), 0);
  return values.map((value) => ({ value, weight: Math.exp((-value * value) / 2) / total }));
}

/** Weights on the lattice's nodes from `from` on. */
interface Stencil {
  readonly from: number;
  readonly weights: readonly number[];
}

/** One node's row of the step's matrix, from column `from` on. Complex arrays alternate re and im. */
interface Row {
  readonly from: number;
  readonly entries: Float64Array;
}

/** A variance's place on the lattice, in nodes. */
export const placeOf = ({ baseVariance }: Garch, variance: number): number =>
  Math.log1p(Math.min(variance, HIGHEST_VARIANCE) / baseVariance) / SPACING;

/** The variance on each node. */
export const latticeOf = (model: Garch): number[] =>
  Array.from({ length: stencilAt(model, HIGHEST_VARIANCE).from + STENCIL }, (_, node) =>
    Math.min(model.baseVariance * Math.expm1(node * SPACING), HIGHEST_VARIANCE),
  );

/** Nodes above the highest variance repeat its value, so a stencil stays centred there and the recursion stable. */
export function stencilAt(model: Garch, variance: number): Stencil {
  const place = placeOf(model, variance);
  const from = Math.max(Math.floor(place) - 2, 0);
  const weights = DIVISORS.map((divisor, i) => {
    let product = 1 / divisor;
    for (let j = 0; j < STENCIL; j++) if (j !== i) product *= place - from - j;
    return product;
  });
  return { from, weights };
}

/** For one variance, the row at any u of ψ(v) ← E[e^((½ + iu) X) ψ(next variance)] under the pricing measure. */
function transitionRow(model: Garch, variance: number): (u: number) => Row {
  const stepVariance = variance / model.stepsPerYear;
  const deviation = Math.sqrt(stepVariance);
  // The weight e^(X/2) moves the shock's mean up by half of its variance, and leaves the factor e^(−spread/8).
  const mean = stepVariance / 2 - (model.drift - model.rate) / model.stepsPerYear;
  const nodes = normalNodes(deviation > 0 ? -mean / deviation : 0, NORMAL_SPACING);
  const stencils = nodes.map(({ value }) => stencilAt(model, nextVariance(model, variance, mean + deviation * value)));
  const from = Math.min(...stencils.map((stencil) => stencil.from));
  const to = Math.max(...stencils.map((stencil) => stencil.from)) + STENCIL;
  const factor = Math.exp(-stepVariance / 8);
  return (u) => {
    const frequency = u * deviation;
    if (frequency > HIGHEST_FREQUENCY) return { from, entries: new Float64Array(0) };
    const entries = new Float64Array(2 * (to - from));
    for (let n = 0; n < nodes.length; n++) {
      const re = factor * nodes[n].weight * Math.cos(frequency * nodes[n].value);
      const im = factor * nodes[n].weight * Math.sin(frequency * nodes[n].value);
      const { weights } = stencils[n];
      for (let i = 0, at = 2 * (stencils[n].from - from); i < STENCIL; i++, at += 2) {
        entries[at] += re * weights[i];
        entries[at + 1] += im * weights[i];
      }
    }
    return { from, entries };
  };
}

function stepBack(rows: readonly Row[], later: Float64Array): Float64Array {
  const values = new Float64Array(later.length);
  for (let node = 0; node < rows.length; node++) {
    const { from, entries } = rows[node];
    let re = 0;
    let im = 0;
    for (let i = 0, at = 2 * from; i < entries.length; i += 2, at += 2) {
      re += entries[i] * later[at] - entries[i + 1] * later[at + 1];
      im += entries[i] * later[at + 1] + entries[i + 1] * later[at];
    }
    values[2 * node] = re;
    values[2 * node + 1] = im;
  }
  return values;
}

/** The transform of the log-return over `steps` model steps from a model date, by recursion on a lattice of variances. */
export function garchTransforms(model: Garch): (steps: number, variance: number) => Transform {
  const variances = latticeOf(model);
  let rows: ((u: number) => Row)[] | undefined;
  const matrixAt = memoize((u: number) => {
    rows ??= variances.map((variance) => transitionRow(model, variance));
    return rows.map((rowAt) => rowAt(u));
  }, 2048);
  // An expiry between model dates ends with a fraction of a step, which is lognormal.
  const recursions = memoize(
    (fraction: number) =>
      memoize((u: number) => {
        const decay = ((u * u + 0.25) * fraction) / (2 * model.stepsPerYear);
        const kept: Float64Array[] = [
          Float64Array.from(variances.flatMap((variance) => [Math.exp(-decay * variance), 0])),
        ];
        return (steps: number): Float64Array => {
          let done = Math.min(steps, kept.length - 1);
          while (!(done in kept)) done--;
          let values = kept[done];
          while (done++ < steps) {
            values = stepBack(matrixAt(u), values);
            if (done <= KEPT_FIRST || done % KEPT_EVERY === 0 || done === steps) kept[done] = values;
          }
          return values;
        };
      }),
    64,
  );
  return (steps, variance) => {
    const recursionAt = recursions(roundSteps(steps % 1));
    const { from, weights } = stencilAt(model, variance);
    return (u) => {
      const values = recursionAt(u)(Math.floor(steps));
      const part = (offset: number): number =>
        weights.reduce((sum, weight, i) => sum + weight * values[2 * (from + i) + offset], 0);
      return { re: part(0), im: part(1) };
    };
  };
}
