import { InputError, type KeyPath } from '@longhedge/core';
import { rounded } from '../fitting/sample.js';

export type Matrix = readonly (readonly number[])[];

/** Probabilities that were printed to four decimals still pass. */
const SUM_TOLERANCE = 1e-3;

const total = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0);

function normalised(values: readonly number[]): number[] {
  const sum = total(values);
  return values.map((value) => value / sum);
}

export function checkLength(values: readonly unknown[], regimes: number, name: string, key: KeyPath): void {
  if (values.length === regimes) return;
  throw new InputError(`${name} needs one entry for each of the ${regimes} volatilities, but has ${values.length}`, {
    key,
  });
}

/** One probability for each regime, scaled to sum to 1 exactly. */
export function checkedLaw(values: readonly number[], regimes: number, name: string, key: KeyPath): number[] {
  checkLength(values, regimes, name, key);
  if (Math.abs(total(values) - 1) <= SUM_TOLERANCE) return normalised(values);
  throw new InputError(`${name} must sum to 1, but sums to ${rounded(total(values))}`, { key });
}

/**
 * The stationary distribution, by repeated squaring of the lazy chain (P + I) / 2, which has the same one and is
 * aperiodic.
 */
export function stationaryLaw(transitions: Matrix): readonly number[] {
  let power = transitions.map((row, i) => row.map((value, j) => (value + Number(i === j)) / 2));
  for (let n = 0; n < 64; n++) {
    const last = power;
    power = last.map((row) => normalised(row.map((_, j) => total(row.map((value, k) => value * last[k][j])))));
  }
  if (power.every((row) => row.every((value, j) => Math.abs(value - power[0][j]) < 1e-9))) return power[0];
  throw new InputError(
    'some regimes never lead to one another, so there is no single long-run law to start from; give probabilities',
    { key: 'transitions' },
  );
}

/** The regime that a uniform number picks. */
export function pick(law: readonly number[], uniform: number): number {
  let regime = 0;
  for (let sum = law[0]; uniform > sum && regime < law.length - 1; sum += law[regime]) regime++;
  return regime;
}
