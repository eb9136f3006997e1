import type { VarianceProcess } from './transform.js';

/** From v, the variance `years` later has the mean v + (θ − v) `reversion`, and the variance base + slope × v. */
export function varianceMoments(
  { meanReversion, longRunVariance, volOfVariance }: VarianceProcess,
  years: number,
): Record<'reversion' | 'varianceBase' | 'varianceSlope', number> {
  const reversion = -Math.expm1(-meanReversion * years);
  return {
    reversion,
    varianceBase: (longRunVariance * (volOfVariance * reversion) ** 2) / (2 * meanReversion),
    varianceSlope: (volOfVariance ** 2 * (1 - reversion) * reversion) / meanReversion,
  };
}

/**
 * E[√v] after `years`, from the Laplace transform L of the variance: it is the integral of (1 − L(s)) / (2 √π s^1.5)
 * over s > 0, taken by the trapezoid rule in log s.
 */
export function expectedVolatility(process: VarianceProcess, years: number, start: number): number {
  const { reversion } = varianceMoments(process, years);
  const [pulled, kept] = [process.longRunVariance * reversion, start * (1 - reversion)];
  if (pulled + kept === 0) return 0;
  const scale = Math.max((process.volOfVariance ** 2 * reversion) / (2 * process.meanReversion), 1e-30);
  let sum = 0;
  for (let x = -30; x <= 30; x++) {
    const s = Math.exp(x) / (pulled + kept);
    sum -= Math.expm1((-pulled * Math.log1p(s * scale)) / scale - (s * kept) / (1 + s * scale)) / Math.sqrt(s);
  }
  return sum / (2 * Math.sqrt(Math.PI));
}

const NODES = 48;

/**
 * A quick form of a function of the variance that levels off where √v is far above its own move over `years`. It is
 * linear between nodes that are equally spaced in √v / (√v + that move).
 */
export function tabulate(
  { volOfVariance, meanReversion }: VarianceProcess,
  years: number,
  exact: (variance: number) => number,
): (variance: number) => number {
  const move = Math.max((volOfVariance * Math.sqrt(Math.min(years, 1 / meanReversion))) / 2, 1e-3);
  const values = Float64Array.from({ length: NODES }, (_, i) => exact(((move * i) / (NODES - i)) ** 2));
  return (variance) => {
    const root = Math.sqrt(variance);
    const place = (NODES * root) / (root + move);
    const node = Math.floor(place);
    return node >= NODES - 1 ? values[NODES - 1] : values[node] + (place - node) * (values[node + 1] - values[node]);
  };
}
