import { readFileSync } from 'node:fs';
import { resultOf } from './economy/economy.fixture.js';

const BLACK_SCHOLES = { type: 'black-scholes', rate: 0.03, drift: 0.1, volatility: 0.15 };
const RATCHET = { type: 'ratchet-gmmb', years: 10 };
const [UNDERLYING, CALL, PUT] = ['underlying', 'call', 'put'].map((type) => ({ type }));

/** The figures of greeks, with those of `baselines` on the same paths. */
const scored = ({ market = BLACK_SCHOLES, claim = RATCHET, policy = {}, ...hedge }, baselines = [], step = {}) =>
  resultOf({
    market,
    claim,
    hedge: { capital: 17.7, instruments: [UNDERLYING], ...hedge },
    policy: { type: 'greeks', ...policy },
    steps: { evaluate: { paths: 10_000, baselines, ...step } },
  });

test('with two options it is as good as local risk minimisation, by recursion and by regression', async () => {
  for (const method of ['auto', 'regression']) {
    const { rmse, baselines } = await scored({ instruments: [CALL, PUT], policy: { method } }, ['local-risk']);
    expect(rmse / baselines['local-risk'].rmse).toBeLessThan(1.1);
  }
});

testNeeding('the reference data', sharedFolder)('with a bond it is as good as closed-form delta and rho', async () => {
  const { markets, hedges } = JSON.parse(readFileSync(`${sharedFolder}/reference/economy.json`, 'utf8'));
  const { market, claim, price } = markets.put;
  const instruments = [UNDERLYING, { type: 'bond', tenor: 10 }];
  const { rmse } = await scored({ market, claim, instruments, rebalancesPerYear: 12, capital: price.claim.value });
  expect(rmse / hedges.deltaRho).toBeLessThan(1.05);
});

test('under costs it trades less than delta, and leaves less error', async () => {
  const run = {
    claim: { type: 'european', option: 'put', strike: 100, years: 1 },
    rebalancesPerYear: 52,
    capital: 4.5,
  };
  const instruments = [{ ...UNDERLYING, cost: 0.01 }];
  const [free, { turnover, baselines }] = [await scored(run), await scored({ ...run, instruments }, ['delta'])];
  expect(turnover).toBeLessThan(0.7 * free.turnover);
  expect(baselines.delta.difference.rmse).toBeLessThan(-3 * baselines.delta.difference.standardErrors.rmse);
});

test('what the limits of one instrument cut off goes to another', async () => {
  const limited = [{ ...UNDERLYING, limits: [-0.05, 0.05] }, { type: 'future' }];
  const [free, { rmse, atLimit }] = [await scored({}), await scored({ instruments: limited })];
  expect(atLimit).toBeGreaterThan(0.3);
  expect(rmse / free.rmse).toBeCloseTo(1, 1);
});

test('a variance with a long tail does not unsettle its regression', async () => {
  const weights = { shockWeight: 0.0519, leverageWeight: 0.145, varianceWeight: 0.784 };
  const market = {
    type: 'gjr-garch',
    rate: 0.0179,
    drift: 0.0584,
    stepsPerYear: 12,
    longRunVariance: 0.09,
    ...weights,
  };
  const claim = { type: 'european', option: 'call', strike: 91, years: 4 };
  const { alongPath } = await scored({ market, claim, rebalancesPerYear: 12, capital: 30 });
  expect(alongPath.effectiveness.varianceRemoved).toBeGreaterThan(0.95);
});

test('it says what it cannot see in the market of a step', async () => {
  const variances = { variance: 0.04, longRunVariance: 0.04, meanReversion: 2, volOfVariance: 0.3, correlation: -0.5 };
  const market = { type: 'heston', rate: 0.03, drift: 0.07, ...variances };
  const run = { market, claim: { ...RATCHET, years: 2 }, policy: { paths: 256 } };
  await expect(scored(run, [], { market: BLACK_SCHOLES })).rejects.toThrow(/sees variance, which this market lacks/);
});

test('without the risk premium, no hedge changes the mean error', async () => {
  const gap = async (riskPremium) => {
    const { mean, standardErrors } = (await scored({}, ['none'], { riskPremium })).baselines.none.difference;
    return Math.abs(mean / standardErrors.mean);
  };
  expect(await gap(false)).toBeLessThan(4);
  expect(await gap(true)).toBeGreaterThan(10);
});
