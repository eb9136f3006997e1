import { createRandom } from '@longhedge/core';
import { ToolError } from '../shared/command.js';
import type { Reply, Weights } from './protocol.js';

const NOISE = 0.1;
const LOSS_TOLERANCE = 1e-4;
const GRADIENT_TOLERANCE = 1e-3;

/** Distances from `native`, as shares of its loss and of its gradient's norm. Two zeros mean identical results. */
export interface Agreement {
  readonly loss: number;
  readonly gradient: number;
}

/** Initial weights have zero biases and a small output layer, which would hide mistakes. */
export function perturb(weights: Weights): Weights {
  const random = createRandom({ seed: 1, purpose: 'weights', block: 0 });
  return weights.map((weight) => Math.fround(weight + NOISE * random.normal()));
}

const norm = (vector: Weights): number => Math.sqrt(vector.reduce((sum, x) => sum + x * x, 0));

/** Throws unless a contender computes what `native` does. */
export function requireAgreement(name: string, actual: Reply<'check'>, native: Reply<'check'>): Agreement {
  if (actual.gradient.length !== native.gradient.length) {
    throw new ToolError(`${name} has ${actual.gradient.length} weights, but native has ${native.gradient.length}`);
  }
  const loss = Math.abs(actual.loss / native.loss - 1);
  const gradient = norm(actual.gradient.map((x, i) => x - native.gradient[i])) / norm(native.gradient);
  if (loss <= LOSS_TOLERANCE && gradient <= GRADIENT_TOLERANCE) return { loss, gradient };
  throw new ToolError(
    `${name} disagrees with native: its loss is ${actual.loss} against ${native.loss}, ` +
      `and its gradient is off by ${gradient.toPrecision(2)} of the norm`,
  );
}
