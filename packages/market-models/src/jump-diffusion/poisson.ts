/** The probabilities of the counts `first`, `first + 1` and so on. They sum to 1. */
export interface PoissonTable {
  readonly first: number;
  readonly probabilities: readonly number[];
}

/**
 * Every count whose probability is more than `cutoff` times that of the likeliest. The recurrence runs outwards from
 * the mode, so nothing underflows however large the mean.
 */
export function poissonTable(mean: number, cutoff = 1e-17): PoissonTable {
  const mode = Math.floor(mean);
  const below: number[] = [];
  for (let n = mode, term = 1; n > 0 && (term *= n / mean) > cutoff; n--) below.push(term);
  const above: number[] = [];
  for (let n = mode + 1, term = 1; (term *= mean / n) > cutoff; n++) above.push(term);
  const terms = [...below.reverse(), 1, ...above];
  const total = terms.reduce((sum, term) => sum + term);
  return { first: mode - below.length, probabilities: terms.map((term) => term / total) };
}

/** The Poisson quantile function, which turns one uniform number into one count. */
export class PoissonQuantiles {
  private readonly first: number;
  private readonly cumulative: Float64Array;

  constructor(mean: number) {
    const { first, probabilities } = poissonTable(mean);
    let sum = 0;
    this.first = first;
    this.cumulative = Float64Array.from(probabilities, (probability) => (sum += probability));
  }

  at(uniform: number): number {
    const { first, cumulative } = this;
    if (uniform <= cumulative[0]) return first;
    let low = 0;
    let high = cumulative.length - 1;
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (uniform <= cumulative[middle]) high = middle;
      else low = middle;
    }
    return first + high;
  }
}
