import type { Observation } from '@longhedge/core';

/** A `Target` that can also answer for prices and accounts that are `shift` times those observed, which gives gamma. */
export type Reader = (
  observation: Observation,
  positions: readonly Float64Array[],
  liability: Float64Array,
  shift?: number,
) => void;

export const clamp = (value: number, least: number, most: number): number =>
  value < least ? least : value > most ? most : value;

/** Keeps a quotient finite when a price or an account is 0. */
export const TINY = 1e-30;

export const columns = (number: number, length: number): Float64Array[] =>
  Array.from({ length: number }, () => new Float64Array(length));
