import type { Series } from './market.js';
import type { Network } from './network.js';
import type { Problem } from './problem.js';

/** Data that survives `JSON.stringify` and `JSON.parse` unchanged. */
export type Json = null | boolean | number | string | readonly Json[] | { readonly [key: string]: Json };

/** A policy that is trained. */
export interface NetworkPolicy {
  readonly kind: 'network';
  /** `scale-free` when left out. */
  readonly features?: 'scale-free' | 'paper';
  /** Names of features to withhold. */
  readonly without?: readonly string[];
  /**
   * The `type` of a baseline with a `target`. The network then starts from it and learns a correction, and the run
   * keeps the baseline unless the network does better. Left out, the network's outputs are the positions.
   */
  readonly baseline?: string;
  network(shape: { readonly inputs: number; readonly instruments: number }): Network;
  /** Throws an `InputError` when the policy cannot serve the problem. It must be quick. */
  check?(problem: Problem): void;
}

/** What a hedger knows on one trading date. Every array has one value for each of `count` paths. */
export interface Observation {
  readonly period: number;
  readonly count: number;
  /** One array for each asset. */
  readonly prices: readonly Float64Array[];
  readonly marketStates: Series;
  readonly claimStates: Series;
  /** The portfolio's value before trading, in money on this date. */
  readonly wealth: Float64Array;
  /** For each instrument: its price, its delta, and the units still held from the period before. */
  readonly instruments: readonly {
    readonly price: Float64Array;
    readonly delta: Float64Array;
    readonly held: Float64Array;
  }[];
}

/** Fills one array for each instrument with the units to hold over the coming period. The ledger applies limits. */
export type Rule = (observation: Observation, positions: readonly Float64Array[]) => void;

/**
 * Fills, for each path: the units to hold if trading were free (before any band and before limits), and the value of the
 * claim's later cash flows, in money on this date. It must not read the observation's `wealth` or `held`, and a path's
 * answer depends on that date's observation alone.
 */
export type Target = (observation: Observation, positions: readonly Float64Array[], liability: Float64Array) => void;

/** What a baseline has worked out. It is stored with the run and sent to worker threads. */
export interface Solution {
  /** The capital that the method itself asks for, in money today. */
  readonly capital?: number;
  readonly data: Json;
}

/** A policy that is solved, or needs no solving: a classical baseline. */
export interface RulePolicy {
  readonly kind: 'rule';
  /** Whether its solution has a capital. Then `hedge.capital` may name this policy's `type`. */
  readonly givesCapital?: boolean;
  solve(problem: Problem): Solution;
  rule(solution: Solution, problem: Problem): Rule;
  /** Offered by a baseline that a network can start from. */
  target?(solution: Solution, problem: Problem): Target;
  /** Whether its rule takes exactly its target's positions. An evaluation then works them out once. */
  tradesTarget?(solution: Solution, problem: Problem): boolean;
  /** Throws an `InputError` when the policy cannot serve the problem. It must be quick. */
  check?(problem: Problem): void;
}

/** How positions are chosen. */
export type Policy = NetworkPolicy | RulePolicy;
