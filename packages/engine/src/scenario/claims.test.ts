import { defineClaim } from '@longhedge/core';
import { INSURED } from '../claims.fixture.js';
import { MARKET, perform } from '../runs.fixture.js';

const steps = { train: { updates: 30, batch: 128 }, evaluate: { paths: 2000, levels: [0.7, 0.98] } };
const run = (claim, changes = {}) =>
  perform({ plugins: [INSURED], claim: { type: 'insured', ...claim }, rebalancesPerYear: 2, steps, ...changes });

test('a claim a million times as large is hedged by a million times the positions', async () => {
  const [small, large] = await Promise.all(
    [1, 2 ** 20].map((size) => {
      const instruments = [{ type: 'underlying', cost: 0.001, limits: [-0.3 * size, 0.1 * size] }];
      return run({ size }, { capital: 2 * size, instruments });
    }),
  );
  for (const name of ['mean', 'rmse', 'exposure', 'costs']) {
    expect(large.evaluate[name] / 2 ** 20 / small.evaluate[name]).toBeCloseTo(1, 3);
  }
  expect(small.evaluate.atLimit).toBeGreaterThan(0.05);
  expect(large.evaluate.atLimit).toBeCloseTo(small.evaluate.atLimit, 2);
});

test('training takes the approximation and reports its error, and evaluation takes the claim', async () => {
  const [rough, other] = [
    await run({ strike: 400, skew: 0.25 }, { capital: 300 }),
    await run({ strike: 500 }, { capital: 300 }),
  ];
  expect(rough.train.curve).toEqual(other.train.curve);
  expect(other.train).not.toHaveProperty('approximation');
  // A put this deep always pays, so the two claims differ by the strikes alone.
  expect(rough.train.approximation.rmse).toBeCloseTo(100 * Math.exp(-2 * MARKET.rate), 9);
  const [own, approximate] = [rough, other].map(({ evaluate }) => evaluate.actuarial.years[1].net);
  expect(approximate - own).toBeCloseTo(100, 9);
});

test("the actuary's view agrees with the risk figures of a hedged and of an unhedged run", async () => {
  const [hedged, unhedged] = [(await run({})).evaluate, (await run({}, { policy: { type: 'none' } })).evaluate];
  const { cte, standardErrors, years, discount } = hedged.actuarial;
  const close = (figures) =>
    Object.fromEntries(Object.entries(figures).map(([key, value]) => [key, expect.closeTo(value, 9)]));
  expect(cte).toEqual({ hedged: close(hedged.cvar), unhedged: close(unhedged.cvar) });
  expect(standardErrors.cte.unhedged).toEqual(close(unhedged.standardErrors.cvar));
  expect(years[0]).toMatchObject({ year: 1, net: 0, parts: { shortfall: 0, fees: 0 } });
  expect(years[1].net).toBeCloseTo(unhedged.mean + 10 / discount, 9);
  expect(years[1].net).toBeCloseTo(years[1].parts.shortfall + years[1].parts.fees, 9);
  expect(years[1].standardError).toBeCloseTo(unhedged.standardErrors.mean, 9);
});

test("without interest, the hedge's gains by year add up to what it takes off the mean error", async () => {
  const { evaluate } = await run({}, { market: { ...MARKET, rate: 0 } });
  const total = (name) => evaluate.actuarial.years.reduce((sum, year) => sum + year[name], 0);
  expect(total('hedgeGains')).toBeCloseTo(total('net') - 10 - evaluate.mean, 9);
  expect(Math.abs(total('hedgeGains'))).toBeGreaterThan(0.1);
});

test("a claim's own risk is independent of the prices", async () => {
  const noise = defineClaim({
    type: 'noise',
    description: 'Pays a normal amount and the log-return in standard deviations.',
    create: () => ({
      years: 1,
      stochastic: true,
      evaluate({ count, prices: [price] }, { cashFlows }, random) {
        for (let i = count; i < 2 * count; i++) cashFlows[i] = random.normal() + Math.log(price[i] / 100) / 0.15;
      },
    }),
  });
  const changes = { plugins: [noise], claim: { type: 'noise' }, policy: { type: 'none' }, capital: 0 };
  const { evaluate } = await perform({ ...changes, steps: { evaluate: { paths: 20_000 } } });
  expect(Math.abs(evaluate.rmse ** 2 - evaluate.mean ** 2 - 2)).toBeLessThan(4 * 2 * Math.sqrt(2 / 20_000));
});
