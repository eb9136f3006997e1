export function median(samples: readonly number[]): number {
  if (samples.length === 0) throw new RangeError('there is no median of no samples');
  const sorted = samples.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}

/** How many pieces of work of `secondsEach` fit into `seconds`; at least one. */
export function countWithin(seconds: number, secondsEach: number): number {
  return Math.max(1, Math.floor(seconds / secondsEach));
}

/** The order of one round. It starts one place later each round, so that nobody always runs first. */
export function inTurn<Item>(items: readonly Item[], round: number): Item[] {
  return items.map((_, i) => items[(i + round) % items.length]);
}
