import { createEngine } from '@longhedge/engine';
import { createPlan } from '../../plan/plan.js';
import { pricesText } from '../../commands/hedge/history.fixture.js';
import { mistakesOf, study } from '../../pipeline.fixture.js';
import { catalogueOf } from '../../registry/catalogue.js';

export const STOCKS = { type: 'black-scholes', spot: 100, drift: 0.06, volatility: 0.16, dividendYield: 0.02 };
export const ABROAD = { type: 'black-scholes', spot: 40, drift: 0.05, volatility: 0.22 };
export const RATES = { type: 'hull-white', meanReversion: 0.08, volatility: 0.012 };

/** One asset with dividends, on a rising curve. */
export const SIMPLE = {
  type: 'economy',
  curve: { zeroRates: { 0.25: 0.01, 1: 0.02, 10: 0.035 } },
  assets: { stocks: STOCKS },
};

export const FULL = {
  ...SIMPLE,
  rates: RATES,
  assets: { stocks: STOCKS, abroad: ABROAD },
  correlations: { stocks: { rates: -0.2, abroad: 0.6 } },
};

export const PUT = { type: 'european', option: 'put', strike: 100, years: 2 };
export const PRICES = Array.from({ length: 120 }, (_, i) => Number((100 + i + 9 * Math.sin(i * i)).toFixed(2)));

const logReturn = (path, month) => 0.04 * Math.sin(1 + path * path + 7 * month * month + path * month);
const scenario = (path) => {
  let price = 100;
  return Array.from({ length: 25 }, (_, month) => (price *= month ? Math.exp(logReturn(path, month)) : 1).toFixed(3));
};

const FILES = {
  'prices.csv': pricesText(PRICES),
  'scenarios.csv': [
    ['scenario', ...Array(25).keys()],
    ...Array.from({ length: 400 }, (_, path) => [path + 1, ...scenario(path)]),
  ].join('\n'),
  'book.csv': 'product,account,guarantee,months\ngmmb,100,110,24\ngmwb,50,60,24\n',
  // Plug-ins that know nothing of economies. The market takes off its own dividends.
  'old.mjs': `const plugin = (kind, type, create, properties = {}) => ({ kind, type, description: '', schema: { properties }, create });
  const number = { type: 'number', description: '', default: 0.01 };
  export default [
    plugin('market', 'walk', ({ rate, dividendYield }) => {
      const simulate = ({ prices: [s], count, grid: { stepsPerYear } }, random) => {
        s.fill(100, 0, count);
        const [mean, deviation] = [(rate - dividendYield - 0.02) / stepsPerYear, 0.2 / Math.sqrt(stepsPerYear)];
        for (let i = count; i < s.length; i++) s[i] = s[i - count] * Math.exp(mean + deviation * random.normal());
      };
      return { spot: 100, discount: (t) => Math.exp(-rate * t), simulate, pricing: { simulate, option: () => ({}) } };
    }, { rate: number, dividendYield: number }),
    plugin('claim', 'note', () => ({ years: 1, evaluate({ count }, { cashFlows }) { cashFlows.fill(1, count); } })),
    plugin('instrument', 'coin', () => ({ label: 'coin', expires: () => false, quote(_, { begin, end }) { begin.fill(1); end.fill(1); } })),
    plugin('policy', 'idle', () => ({ kind: 'rule', solve: () => ({}), rule: () => () => undefined })),
    plugin('step', 'nothing', () => ({ run: async () => ({}) })),
  ];`,
};

const textOf = (pipeline) =>
  JSON.stringify({
    plugins: ['./old.mjs'],
    market: FULL,
    claim: PUT,
    hedge: { capital: 5, instruments: [{ type: 'underlying' }] },
    policy: { type: 'none' },
    steps: { evaluate: { paths: 256 } },
    ...pipeline,
  });

/** Writes a pipeline, in which `pipeline` replaces whole blocks, beside the files that it may name. */
export const written = (pipeline) => study(textOf(pipeline), FILES);
export const mistakes = (pipeline, set = []) => mistakesOf(textOf(pipeline), set, FILES);

/** The result of the last step. */
export async function resultOf(pipeline) {
  const { sources, runs } = await createPlan(written(pipeline).file, {});
  const engine = createEngine({ catalogue: catalogueOf(sources), source: undefined, options: { threads: 1 } });
  const session = await engine.open(runs[0].spec, { emit: () => undefined, writeTable: undefined });
  let result;
  for (const { key } of runs[0].spec.steps) result = await session.runStep(key);
  return result;
}
