import { erfc } from './erfc.js';

const normalCdf = (x: number): number => erfc(-x / Math.SQRT2) / 2;

/**
 * Black's time value over the discounted forward, which is the price of the option that is out of the money.
 * `logStrike` is the logarithm of the strike over the forward, and `deviation` the volatility times √years.
 */
export function timeValue(logStrike: number, deviation: number): number {
  const sign = logStrike < 0 ? -1 : 1;
  const d1 = deviation / 2 - logStrike / deviation;
  return sign * (normalCdf(sign * d1) - Math.exp(logStrike) * normalCdf(sign * (d1 - deviation)));
}

const WIDEST_DEVIATION = 20;

/**
 * The deviation at which `timeValue` is `value`, which must be positive. Newton's method runs on the logarithm of the
 * value, which is concave in the deviation, and a step that leaves the bracket gives way to bisection.
 */
export function impliedDeviation(logStrike: number, value: number, guess = 0.2): number {
  let [low, high, deviation] = [0, WIDEST_DEVIATION, guess];
  for (let iteration = 0; iteration < 100; iteration++) {
    const current = timeValue(logStrike, deviation);
    if (current > value) high = deviation;
    else low = deviation;
    const vega = Math.exp(-((deviation / 2 - logStrike / deviation) ** 2) / 2) / Math.sqrt(2 * Math.PI);
    const step = (Math.log(value / current) * current) / vega;
    if (Math.abs(step) < 1e-7 * deviation) return deviation + step;
    deviation = deviation + step > low && deviation + step < high ? deviation + step : (low + high) / 2;
  }
  return deviation;
}
