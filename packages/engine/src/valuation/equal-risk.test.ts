import { blackScholesOption } from '@longhedge/market-models';
import { checkRun } from '../index.js';
import { catalogueWith, MARKET, perform, specOf } from '../runs.fixture.js';

const PUT = { type: 'european', option: 'put', strike: 100, years: 1 };
const { rate, drift, volatility } = MARKET;
const putAt = (growth) =>
  blackScholesOption({ right: 'put', spot: 100, strike: 100, years: 1, rate: growth, volatility }).price;
const price = async (changes, step = {}) =>
  (
    await perform({
      claim: PUT,
      loss: { type: 'semi-mse' },
      steps: { 'equal-risk-price': { paths: 40_000, ...step } },
      ...changes,
    })
  )['equal-risk-price'];

test('without a hedge, the semi-mse price is where the two semi-variances of the payoff meet', async () => {
  const payoffs = Array.from({ length: 4001 }, (_, i) => {
    const z = (i - 2000) / 250;
    const final = 100 * Math.exp(drift - volatility ** 2 / 2 + volatility * z);
    return [Math.max(100 - final, 0), Math.exp((-z * z) / 2)];
  });
  let [low, high] = [0, 50];
  while (high - low > 1e-8) {
    const at = (low + high) / 2;
    if (payoffs.reduce((sum, [owed, weight]) => sum + weight * (owed - at) * Math.abs(owed - at), 0) > 0) low = at;
    else high = at;
  }
  const result = await price({ policy: { type: 'none' } });
  expect(Math.abs(result.price - low * Math.exp(-rate))).toBeLessThan(4 * result.standardError);
  expect(result.standardError).toBeLessThan(0.1);
  expect(result).not.toHaveProperty('indifference');
});

test('under semi-mse, the price of a put nears that of Black and Scholes as rebalancing gets finer', async () => {
  const gaps = [];
  for (const rebalancesPerYear of [1, 4, 16]) {
    const policy = { type: 'mlp', units: [16, 16] };
    const result = await price({ rebalancesPerYear, policy }, { train: { updates: 400, batch: 256 } });
    gaps.push(Math.abs(result.price - putAt(rate)));
  }
  expect(gaps[1]).toBeLessThan(gaps[0]);
  expect(gaps[2]).toBeLessThan(gaps[1]);
  expect(gaps[2]).toBeLessThan(0.02 * putAt(rate));
});

test('with a tiny aversion and no hedge, all three prices are the discounted mean payoff', async () => {
  const result = await price({ policy: { type: 'none' }, loss: { type: 'entropic', aversion: 1e-6 } });
  const mean = putAt(drift) * Math.exp(drift - rate);
  for (const each of [result, result.indifference.seller, result.indifference.buyer]) {
    expect(Math.abs(each.price - mean)).toBeLessThan(4 * each.standardError);
  }
});

test('under cvar the price lies half-way between the indifference prices, which enclose the risk-neutral one', async () => {
  const changes = {
    rebalancesPerYear: 4,
    policy: { type: 'mlp', units: [8] },
    loss: { type: 'cvar', level: 0.9 },
    instruments: [{ type: 'underlying', limits: [-2, 2] }],
  };
  const { price: equal, indifference, rounds } = await price(changes, { train: { updates: 200, batch: 256 } });
  const [seller, buyer] = [indifference.seller.price, indifference.buyer.price];
  expect(equal).toBeCloseTo((seller + buyer) / 2, 5);
  expect([buyer < putAt(rate), putAt(rate) < seller, rounds.length]).toEqual([true, true, 1]);
});

test.each([
  [{ loss: { type: 'mse' } }, 'every price is one of equal risk'],
  [{ loss: { type: 'cvar' } }, 'needs limits'],
  [{ loss: { type: 'semi-mse' }, policy: { type: 'lstm', features: 'paper' } }, 'take scale-free'],
])('%j is refused', (changes, words) => {
  const steps = { 'equal-risk-price': { train: { batch: 10 } } };
  expect(checkRun(specOf({ ...changes, steps }), catalogueWith()).map(String)).toEqual([
    expect.stringContaining(words),
  ]);
});
