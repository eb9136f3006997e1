import { checkStep } from '@longhedge/core/conformance';
import plugins from './index.js';

const CASES = {
  value: [{}, { paths: 2 }],
  greeks: [{}, { paths: 2, keyTenors: [1, 5], shocks: { indices: [-0.5] } }],
  attribution: [{ days: 1, claim: {} }],
  price: [{}, { paths: 1000 }],
  train: [{}, { updates: 10 }],
  evaluate: [{}, { levels: [0.5], exportPositions: 10 }],
  backtest: [{ file: 'prices.csv' }, { file: 'prices.csv', starts: 'yearly', baselines: [] }],
  'equal-risk-price': [{}, { paths: 1000, rounds: 1 }],
};

const monthEnd = (month) => new Date(Date.UTC(2000, month + 1, 0)).toISOString().slice(0, 10);
const prices = `Date,Close\n${Array.from({ length: 30 }, (_, month) => `${monthEnd(month)},${100 + month}\n`).join('')}`;
const disk = {
  read: async (name) => ({ name, bytes: Buffer.from(prices) }),
  note: () => undefined,
  warn: () => undefined,
};

test.each(plugins)('$type has cases, and conforms in each', async (plugin) => {
  expect(Object.keys(CASES)).toContain(plugin.type);
  for (const parameters of CASES[plugin.type]) {
    await checkStep(plugin, parameters, { data: await plugin.load?.(parameters, disk) });
  }
});
