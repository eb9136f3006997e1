import type { EvaluateCharts } from '@longhedge/core';
import { quantileIndex } from './risk.js';

const HISTOGRAM_BINS = 60;
const TAIL_POINTS_PER_DECADE = 6;

function histogram(sorted: Float64Array): EvaluateCharts['histogram'] {
  const n = sorted.length;
  const [least, most] = [0.002, 0.998].map((level) => sorted[quantileIndex(n, level)]);
  if (least === most)
    return [{ from: least, to: most, share: (sorted.lastIndexOf(most) - sorted.indexOf(most) + 1) / n }];
  const edge = (bin: number): number => least + ((most - least) * bin) / HISTOGRAM_BINS;
  const counts = new Float64Array(HISTOGRAM_BINS);
  for (const error of sorted) {
    if (error < least || error > most) continue;
    counts[Math.min(Math.floor(((error - least) / (most - least)) * HISTOGRAM_BINS), HISTOGRAM_BINS - 1)]++;
  }
  return Array.from(counts, (count, bin) => ({ from: edge(bin), to: edge(bin + 1), share: count / n }));
}

function tail(sorted: Float64Array): EvaluateCharts['tail'] {
  const n = sorted.length;
  const counts = new Set<number>();
  for (let count = n / 2; count > 1; count /= 10 ** (1 / TAIL_POINTS_PER_DECADE)) counts.add(Math.round(count));
  return [...counts.add(1)].map((count) => ({ probability: count / n, error: sorted[n - count] }));
}

export function distributionCharts(sorted: Float64Array): Pick<EvaluateCharts, 'histogram' | 'tail'> {
  return { histogram: histogram(sorted), tail: tail(sorted) };
}
