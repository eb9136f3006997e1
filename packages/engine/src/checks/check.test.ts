import { defineClaim, defineMarket } from '@longhedge/core';
import { catalogueWith, MARKET, specOf } from '../runs.fixture.js';
import { checkRun } from './check.js';

const bare = { spot: 1, discount: () => 1, simulate: () => undefined };
const catalogue = catalogueWith([
  defineMarket({ type: 'unpriced', description: '', create: () => bare }),
  defineMarket({ type: 'hidden', description: '', create: () => ({ ...bare, states: ['variance'] }) }),
  defineClaim({ type: 'broken', description: '', create: () => JSON.parse('{') }),
]);
const mistakesOf = (changes) =>
  checkRun(specOf(changes, catalogue), catalogue).map(({ key, message }) => `${key.join('.')}: ${message}`);
const paper = { type: 'lstm', features: 'paper' };
const unpriced = { type: 'unpriced' };

test.each([
  [{ claim: { type: 'ratchet-gmmb', years: 2.5 } }, /^claim.years: .* 2.5 steps/],
  [{ claim: { type: 'broken' } }, /^claim: the claim broken failed: .*JSON/],
  [{ capital: 'local-rsk' }, /^hedge.capital: .*did you mean local-risk\?/],
  [{ capital: 'delta' }, /^hedge.capital: must be an amount of money or one of/],
  [{ capital: 'learned', loss: { type: 'semi-mse' } }, /^hedge.capital: more capital always lowers semi-mse/],
  [{ capital: 'learned', policy: { type: 'delta' } }, /^hedge.capital: delta is not trained/],
  [{ capital: 0, policy: paper }, /^hedge.capital: the paper's features divide by the capital/],
  [{ capital: 'learned', policy: paper }, /^hedge.capital: the paper's features divide by the capital/],
  [{ capital: 'risk-neutral', market: unpriced }, /^hedge.capital: unpriced has no pricing measure/],
  [{ market: unpriced, steps: { price: {} } }, /^steps.price: the market has no pricing measure/],
  [{ policy: { type: 'mlp', without: ['rachet'] } }, /^policy.without.0: .*did you mean ratchet\?/],
  [{ policy: { ...paper, without: ['price', 'ratchet', 'wealth'] } }, /^policy.without: .*every feature/],
  [{ steps: { evaluate: {}, train: {} } }, /^steps.evaluate: this step needs a trained lstm/],
  [{ steps: { train: { epochs: 3 }, evaluate: {} } }, /^steps.train.epochs: .*give its size as paths/],
  [{ steps: { train: { ranges: { volatilty: [0, 1] } } } }, /^steps.train.ranges.volatilty: .*did you mean volatility/],
  [{ steps: { train: { ranges: { volatility: [-1, 1] } } } }, /^steps.train.ranges.volatility: -1 is too low/],
  [{ steps: { train: { ranges: { volatility: [0.3, 0.1] } } } }, /^steps.train.ranges.volatility: .*in that order/],
  [{ steps: { train: { paths: 1500 } } }, /^steps.train.paths: must be a multiple of the batch, 1000/],
  [{ steps: { train: {}, evaluate: { paths: 1e8, exportPositions: 1e8 } } }, /^steps.evaluate: .*the limit is/],
  [
    { instruments: [{ type: 'put' }], steps: { train: {}, evaluate: { market: unpriced } } },
    /^steps.evaluate.market: .*pricing/,
  ],
  [
    { market: { type: 'hidden' }, steps: { train: {}, evaluate: { market: MARKET } } },
    /^steps.evaluate.market: the policy sees variance/,
  ],
])('%j is one mistake, at its key', (changes, expected) => {
  expect(mistakesOf(changes)).toEqual([expect.stringMatching(expected)]);
});

describe('memory', () => {
  const long = { claim: { type: 'ratchet-gmmb', years: 30 }, rebalancesPerYear: 252 };
  const puts = Array.from({ length: 20 }, () => ({ type: 'put' }));

  test('counts each market of the ranges', () => {
    expect(mistakesOf({ ...long, instruments: puts })).toEqual([]);
    expect(mistakesOf({ ...long, instruments: puts, steps: { train: { ranges: { drift: [0, 0.1] } } } })).toEqual([
      expect.stringMatching(/^steps.train: .*the limit is 16 GB; .* simulated dates/),
    ]);
  });

  test('counts what automatic differentiation keeps, when that is asked for', () => {
    const spec = specOf({ ...long, policy: { type: 'lstm', units: [96, 96] } }, catalogue);
    expect(checkRun(spec, catalogue)).toEqual([]);
    expect(checkRun(spec, catalogue, { engine: 'tfjs' })).toMatchObject([{ key: ['steps', 'train'] }]);
  });

  test('counts the learning curve in the checkpoint', () => {
    expect(mistakesOf({ steps: { train: { updates: 1e7, validateEvery: 1 } } })).toEqual([
      expect.stringMatching(/^steps.train: .*checkpoint takes about 901 MB, and the limit is 400 MB/),
    ]);
  });
});

test('mistakes in several blocks are all reported', () => {
  const instruments = [0.5, 1.5].map((tenor) => ({ type: 'put', tenor }));
  expect(mistakesOf({ instruments, steps: { train: { epochs: 1 } } }).map((line) => line.split(':')[0])).toEqual([
    'hedge.instruments.0.tenor',
    'hedge.instruments.1.tenor',
    'steps.train.epochs',
  ]);
});

test('a baseline needs no train step', () => {
  expect(mistakesOf({ policy: { type: 'none' }, steps: { evaluate: {} } })).toEqual([]);
});
