import { allocateClaimPaths, allocatePaths, createRandom } from '@longhedge/core';

export const [RATE, VOLATILITY] = [0.05, 0.2];
const MARKET = { spot: 100, discount: (time) => Math.exp(-RATE * time) };
export const LAW = { type: 'gompertz-makeham' };
export const DYNAMIC = { sensitivity: 1.25, threshold: 1.1, floor: 0.5, cap: 1 };

export const stream = (purpose) => createRandom({ seed: 1, purpose, block: 0 });

/** What a plug-in's `load` gives, and tells, when the files are those of `files`. */
export async function load(plugin, parameters, files = {}) {
  const [notes, warnings] = [[], []];
  const read = async (name) => ({ name, bytes: Buffer.from(files[name]) });
  const data = await plugin.load(parameters, {
    read,
    note: (text) => notes.push(text),
    warn: (text) => warnings.push(text),
  });
  return { data: structuredClone(data), notes, warnings };
}

export const make = (plugin, parameters, data?, market = MARKET) => plugin.create(parameters, { market, data });

const growth = (years, z) => Math.exp((RATE - VOLATILITY ** 2 / 2) * years + VOLATILITY * Math.sqrt(years) * z);

/** Black-Scholes paths under the pricing measure. */
export function simulate(years, stepsPerYear, count) {
  const paths = allocatePaths(MARKET, { stepsPerYear, steps: Math.round(years * stepsPerYear) }, count);
  const [price, random] = [paths.prices[0].fill(MARKET.spot), stream('paths')];
  for (let i = count; i < price.length; i++) price[i] = price[i - count] * growth(1 / stepsPerYear, random.normal());
  return paths;
}

export const onePath = (stepsPerYear, prices) => ({
  grid: { stepsPerYear, steps: prices.length - 1 },
  count: 1,
  prices: [Float64Array.from(prices)],
  states: {},
});

export function project(claim, paths, random?) {
  const into = allocateClaimPaths(claim, paths, { parts: true });
  claim.evaluate(paths, into, random);
  return into;
}

/** The present value of amounts on each path. */
export function presentValues({ grid, count }, amounts) {
  const values = new Float64Array(count);
  for (let date = 0; date <= grid.steps; date++) {
    const discount = Math.exp((-RATE * date) / grid.stepsPerYear);
    for (let path = 0; path < count; path++) values[path] += discount * amounts[date * count + path];
  }
  return values;
}

export function moments(values) {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  const deviation = Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (values.length - 1));
  return { mean, deviation, standardError: deviation / Math.sqrt(values.length) };
}

export function expectWorth(paths, amounts, exact) {
  const { mean, standardError } = moments(presentValues(paths, amounts));
  expect(Math.abs(mean - exact)).toBeLessThan(3.5 * standardError);
}

export const largestGap = (a, b) => a.reduce((most, value, i) => Math.max(most, Math.abs(value - b[i])), 0);

export const near = (values) => values.map((value) => expect.closeTo(value, 9));

/** The Black-Scholes put on an account that pays `fee`, by the trapezoid rule. */
export function put(account, strike, years, fee) {
  let sum = 0;
  for (let z = -8; z < 8; z += 0.01) {
    sum += Math.exp((-z * z) / 2) * Math.max(strike - account * Math.exp(-fee * years) * growth(years, z), 0);
  }
  return (0.01 * sum * MARKET.discount(years)) / Math.sqrt(2 * Math.PI);
}

/** The share of lives aged `age` who live `years` more under the default law, by the midpoint rule. */
export function alive(age, years) {
  const width = years / 2000;
  const forces = Array.from({ length: 2000 }, (_, k) => 0.00022 + 2.7e-6 * 1.124 ** (age + (k + 0.5) * width));
  return Math.exp(-width * forces.reduce((sum, force) => sum + force));
}
