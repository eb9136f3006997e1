import { blackScholesOption } from '@longhedge/market-models';
import { INSURED } from '../claims.fixture.js';
import { MARKET, perform } from '../runs.fixture.js';

const priced = (claim, price = {}) =>
  perform({ plugins: [INSURED], claim: { type: 'insured', ...claim }, policy: { type: 'none' }, steps: { price } });

function exact(fee, strike = 100) {
  const spot = 100 * Math.exp(-2 * fee);
  const { rate, volatility } = MARKET;
  return {
    benefits: blackScholesOption({ right: 'put', spot, strike, years: 2, rate, volatility }).price,
    fees: 100 - spot,
  };
}

function exactFairFee() {
  let [low, high] = [0, 1];
  while (high - low > 1e-10) {
    const { benefits, fees } = exact((low + high) / 2);
    if (benefits > fees) low = (low + high) / 2;
    else high = (low + high) / 2;
  }
  return low;
}

test.each([0, 0.03])(
  'benefits, fees and the fair fee are those of the formula, with an approximation off by %d',
  async (skew) => {
    const { price } = await priced({ skew }, { paths: 200_000 });
    const expected = { ...exact(0.02), fairFee: exactFairFee() };
    for (const [name, value] of Object.entries(expected)) {
      expect(Math.abs(price[name] - value)).toBeLessThan(4 * price.standardErrors[name]);
      expect(price.standardErrors[name]).toBeLessThan(0.02 * value);
    }
    expect(price.claim).toBeCloseTo(price.benefits - price.fees, 9);
    expect(price.parts).toEqual({ shortfall: price.benefits, fees: price.fees });
  },
);

test("the fair fee's standard error is the spread over seeds", async () => {
  const scores = [];
  for (let seed = 1; seed <= 30; seed++) {
    const steps = { price: { paths: 4000 } };
    const { price } = await perform({
      seed,
      plugins: [INSURED],
      claim: { type: 'insured' },
      policy: { type: 'none' },
      steps,
    });
    scores.push((price.fairFee - exactFairFee()) / price.standardErrors.fairFee);
  }
  // The root mean square of 30 standard scores has a standard error of 0.13.
  expect(Math.abs(Math.sqrt(scores.reduce((sum, z) => sum + z * z, 0) / 30) - 1)).toBeLessThan(0.52);
});

test('a guarantee that no fee can pay for has no fair fee, and says so', async () => {
  const { price, events } = await priced({ strike: 120 }, { paths: 2000 });
  expect(price).not.toHaveProperty('fairFee');
  expect(events).toContainEqual({ type: 'warning', message: expect.stringContaining('none is fair') });
});

test('the fair fee can be left out', async () => {
  expect((await priced({}, { paths: 2000, fairFee: false })).price).not.toHaveProperty('fairFee');
});
