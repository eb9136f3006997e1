import type { Comparison, Estimate, Notation, PlacedRun } from '@longhedge/core';
import { formatNumber, isNumber } from '@longhedge/core/presentation';

/** A page holds many differences, so the usual two standard errors would flag some by chance. */
export const NOISE_LIMIT = 3;

/** A difference, marked by how it stands against its noise. */
export interface Gap extends Estimate {
  readonly value: number;
  readonly standardError: number;
  readonly notation: Notation;
  readonly mark: 'lower' | 'higher' | 'noise';
}

/** `figures` is the notation of the two figures. Their difference has one more decimal. */
export function judged(
  value: number | undefined,
  standardError: number | undefined,
  figures: Notation,
): Gap | undefined {
  if (!isNumber(value) || !isNumber(standardError)) return undefined;
  const notation = { unit: figures.unit, decimals: figures.decimals + 1 };
  // Two routes to one hedge differ by rounding alone, with next to no standard error.
  const beyondNoise =
    Math.abs(value) > NOISE_LIMIT * standardError && formatNumber(value, notation) !== formatNumber(0, notation);
  return { value, standardError, notation, mark: !beyondNoise ? 'noise' : value < 0 ? 'lower' : 'higher' };
}

/** Finds the comparison of two runs. `sign` is −1 where it was stored the other way round. */
export type Pairing = (one: PlacedRun, other: PlacedRun) => { comparison: Comparison; sign: number } | undefined;

/** `comparisons` are those of one step. */
export function pairingOf(comparisons: readonly Comparison[]): Pairing {
  const stored = new Map(comparisons.map((each) => [JSON.stringify([each.run, each.against]), each]));
  return ({ run: one }, { run: other }) => {
    const forward = stored.get(JSON.stringify([one.id, other.id]));
    const comparison = forward ?? stored.get(JSON.stringify([other.id, one.id]));
    return comparison && { comparison, sign: forward ? 1 : -1 };
  };
}
