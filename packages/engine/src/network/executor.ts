import type { Network } from '@longhedge/core';
import type { Packing, RolloutPlan } from '@longhedge/kernel';
import type { Targets } from '../ledger/targets.js';

/** The kernel's plan without its layers. Its ledger counts in money today, divided by the claim's notional. */
export type LedgerPlan = Omit<RolloutPlan, 'layers' | 'band'>;

/** One block of paths on its way through an engine. The arrays are laid out as the kernel's `Rollout` has them. */
export interface Slot {
  /** The paths that count. */
  count: number;
  /** Turns each path's final wealth into its hedging error. */
  readonly errorPerWealth: Float64Array;
  readonly inputs: Float32Array;
  readonly wealth: Float32Array;
  /** The slope of the loss in the final wealth; 0 past `count`. */
  readonly slopes: Float32Array;
  readonly positions?: Float32Array;
  /** For a loss on the path: the wealth on each trading date, and the loss's slope in it. */
  readonly history?: Float32Array;
  readonly historySlopes?: Float32Array;
  /** For a network that corrects a baseline: those of the block in hand. */
  targets?: Targets;
}

/** Fills the slopes of the paths `from` up to `to`, whose final wealth is known. */
export type SetSlopes = (slot: Slot, from: number, to: number) => void;

/** What differs between the engines. Parameters are the network's weights in order, and then the capital. */
export interface Executor {
  load(parameters: Float32Array): void;
  /** Works out wealth and positions. With `setSlopes` it also adds to the gradient. */
  run(slots: readonly Slot[], setSlopes?: SetSlopes): void;
  /** Writes the gradient, and starts again from zero. */
  drain(gradient: Float32Array): void;
}

/** c = a × b, for matrices stored by rows: a is `rows × depth`, and b is `depth × columns`. */
export type Multiply = (
  rows: number,
  depth: number,
  columns: number,
  a: Float32Array,
  b: Float32Array,
  c: Float32Array,
) => void;

export interface ExecutorFactory {
  /** For the optimiser, whose work holds up every thread. */
  readonly multiply: Multiply;
  readonly pack: (...operands: Packing) => void;
  /** The most slots that a call of `run` should get. */
  slots(periods: number): number;
  create(plan: LedgerPlan, network: Network): Executor;
}

export function weightCount({ shape }: Network['weights'][number]): number {
  return shape[0] * (shape[1] ?? 1);
}

/** Each weight array of the network with its view into the flat parameters. */
export function weightViews(
  network: Network,
  parameters: Float32Array,
): { spec: Network['weights'][number]; values: Float32Array }[] {
  let end = 0;
  return network.weights.map((spec) => ({
    spec,
    values: parameters.subarray(end, (end += weightCount(spec))),
  }));
}
