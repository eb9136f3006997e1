import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { resultOf } from './economy/economy.fixture.js';

const withData = testNeeding('the reference data', sharedFolder);
const mortalityFile = (name) => join(sharedFolder, 'data/mortality', name);
const priceOf = (market, claim, price) => resultOf({ market, claim, steps: { price } });

for (const name of ['glwb', 'glwb-ratchet', 'glwb-fee-on-base', 'gmib', 'rila']) {
  withData(`the contract ${name} has its reference price`, async () => {
    const { market, claim, price } = JSON.parse(readFileSync(join(sharedFolder, 'reference/economy.json'), 'utf8'))
      .contracts[name];
    const found = await priceOf(market, claim, { paths: 40_000, fairFee: 'fairFee' in price });
    for (const [figure, { value, standardError }] of Object.entries(price)) {
      const own = found.standardErrors[figure] ?? found.standardError;
      expect(Math.abs(found[figure] - value)).toBeLessThan(4 * Math.hypot(own, standardError));
    }
  });
}

withData("the Society's scales improve a table as it publishes them", async () => {
  const market = { type: 'black-scholes', rate: 0, drift: 0, volatility: 0 };
  // The benefit is 1 for each death in the year.
  const deaths = async (improvement, baseYear, valuationYear) => {
    const mortality = {
      file: mortalityFile('soa_t2585_2012iam_period_male.xml'),
      improvement: mortalityFile(improvement),
      baseYear,
      valuationYear,
    };
    const claim = { type: 'gmdb', years: 1, age: 65, account: 1, guarantee: 2, mortality };
    return (await priceOf(market, claim, { paths: 2, fairFee: false })).claim;
  };
  expect(await deaths('soa_t2583_g2_male.xml', 2012, 2025)).toBeCloseTo(0.00666005, 8);
  expect(await deaths('soa_t3610_mp2020_male.xml', 2019, 2020)).toBeCloseTo(0.008106 * 1.0025, 10);
  expect(await deaths('soa_t3610_mp2020_male.xml', 2035, 2040)).toBeCloseTo(0.008106 * (1 - 0.0131) ** 5, 10);
  await expect(deaths('soa_t1699_1996iam_male.csv', 2012, 2025)).rejects.toThrow('is not an improvement scale');
});

test("at its fair cap, a segment's options cost the interest on the account", async () => {
  const [rate, volatility, buffer] = [0.03, 0.2, 0.1];
  const market = { type: 'black-scholes', spot: 100, rate, drift: 0.08, volatility };
  const { fairCap, standardErrors } = await priceOf(
    market,
    { type: 'rila', years: 3, cap: 0.1, buffer },
    { paths: 100_000 },
  );
  const cost = (cap) => {
    let sum = 0;
    for (let z = -8; z < 8; z += 0.001) {
      const gain = Math.expm1(rate - volatility ** 2 / 2 + volatility * z);
      sum += Math.exp((-z * z) / 2) * (gain > 0 ? Math.min(gain, cap) : Math.min(gain + buffer, 0));
    }
    return (0.001 * sum) / Math.sqrt(2 * Math.PI);
  };
  expect(standardErrors.fairCap).toBeLessThan(0.001);
  expect(cost(fairCap - 4 * standardErrors.fairCap)).toBeLessThan(Math.expm1(rate));
  expect(cost(fairCap + 4 * standardErrors.fairCap)).toBeGreaterThan(Math.expm1(rate));
});
