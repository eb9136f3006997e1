import { readFileSync } from 'node:fs';
import { defineClaim, defineLoss } from '@longhedge/core';
import { blackScholesOption } from '@longhedge/market-models';
import { withKernel } from '../network/engines.fixture.js';
import { MARKET, perform } from '../runs.fixture.js';

const JUMPS = { jumpIntensity: 0.1, jumpMean: -0.2, jumpVolatility: 0.15, riskAversion: -1.5 };
const NONE = { type: 'none' };
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

describe('price', () => {
  testNeeding('the reference data', sharedFolder)(
    "both of the paper's claims are within four standard errors",
    async () => {
      const exact = JSON.parse(readFileSync(`${sharedFolder}/reference/exact.json`, 'utf8'));
      for (const [name, market] of Object.entries({ bsm: MARKET, mjd: { ...MARKET, ...JUMPS, type: 'merton' } })) {
        const claim = { type: 'ratchet-gmmb', years: 10 };
        const instruments = [{ type: 'put', moneyness: 0.9 }];
        const { price } = await perform({
          market,
          claim,
          instruments,
          rebalancesPerYear: 1,
          steps: { price: { paths: 1e6 } },
        });
        expect(Math.abs(price.claim - exact[name].claimPrice)).toBeLessThan(4 * price.standardError);
        expect(price.standardError).toBeLessThan(0.025);
        const [quote] = Object.entries(exact[name].options).filter(([label]) => /put ?0.9/.test(label));
        expect(price.instruments[0].price).toBeCloseTo(quote[1].price, 5);
        expect(price.instruments[0].delta).toBeCloseTo(quote[1].delta, 5);
      }
    },
  );

  test('a risk-neutral capital is the price, which for an 18-month put is the closed form', async () => {
    const claim = { type: 'european', option: 'put', strike: 110, months: 18 };
    const steps = { price: {}, evaluate: { paths: 1000 } };
    const { price, session } = await perform({
      claim,
      steps,
      policy: NONE,
      rebalancesPerYear: 12,
      capital: 'risk-neutral',
    });
    const exact = blackScholesOption({
      right: 'put',
      spot: 100,
      strike: 110,
      years: 1.5,
      rate: 0.03,
      volatility: 0.15,
    });
    expect(session.capital).toBe(price.claim);
    expect(Math.abs(price.claim - exact.price)).toBeLessThan(4 * price.standardError);
  });
});

describe('evaluate', () => {
  test('cash flows on every date, between trades too, are paid from the portfolio and accrue', async () => {
    const evaluate = (_, into) => into.cashFlows.fill(1);
    const annuity = defineClaim({
      type: 'annuity',
      description: '',
      create: () => ({ years: 2, frequency: 4, evaluate }),
    });
    const owed = 9 * mean([...Array(9).keys()].map((quarter) => Math.exp(-0.03 * (quarter / 4))));
    const changes = { plugins: [annuity], claim: { type: 'annuity' }, capital: 5 };
    const unhedged = await perform({ ...changes, policy: NONE });
    expect(unhedged.evaluate.mean).toBeCloseTo((owed - 5) * Math.exp(0.06), 10);
    const frozen = await perform({ ...changes, instruments: [{ type: 'underlying', limits: [0, 0] }] });
    expect(frozen.train.validationLoss / unhedged.evaluate.penalty).toBeCloseTo(1, 5);
  });

  test('the exported tables give the reported figures', async () => {
    const steps = { train: { updates: 30 }, evaluate: { paths: 1001, exportErrors: true, exportPositions: 5000 } };
    const { evaluate, tables } = await perform({ steps });
    const errors = tables.errors.map((row) => row.error);
    expect(evaluate.files).toEqual({ errors: 'evaluate-errors.csv', positions: 'evaluate-positions.csv' });
    expect([errors.length, tables.positions.length]).toEqual([1001, 3003]);
    expect(evaluate.rmse).toBeCloseTo(Math.sqrt(mean(errors.map((error) => error * error))), 10);
    expect(evaluate.worst).toBe(Math.max(...errors));
    expect(evaluate.exposure).toBeCloseTo(mean(tables.positions.map((row) => row.units)), 10);
    const [first, second] = tables.positions;
    const bank = (first.wealth - first.units * first.price) * Math.exp(0.03);
    expect(second.wealth).toBeCloseTo(bank + first.units * second.underlying, 10);
    const { bins } = evaluate.charts.positions;
    const middle = tables.positions.filter((row) => row.period === 1);
    expect(bins.reduce((sum, bin) => sum + bin.paths * bin.units[0], 0) / 1001).toBeCloseTo(
      mean(middle.map((row) => row.units)),
      10,
    );
  });

  test("a step's market changes the paths, and neither the capital nor the key of the run's own paths", async () => {
    const stress = { type: 'evaluate', paths: 5000, market: { ...MARKET, volatility: 0.3 } };
    const steps = { train: { updates: 30 }, evaluate: { paths: 5000 }, same: { ...stress, market: MARKET }, stress };
    const run = await perform({ steps });
    const keyOf = (step) => run.session.samples.get(step).pathsKey;
    expect(run.same).toEqual(run.evaluate);
    expect(run.stress.rmse).toBeGreaterThan(1.5 * run.evaluate.rmse);
    expect([keyOf('same') === keyOf('evaluate'), keyOf('stress') === keyOf('evaluate')]).toEqual([true, false]);
  });

  test('another model that starts at another spot is a warning', async () => {
    const evaluate = { paths: 1000, market: { ...MARKET, ...JUMPS, type: 'merton' } };
    const warningsAt = async (spot) => {
      const { events } = await perform({ market: { ...MARKET, spot }, policy: NONE, steps: { evaluate } });
      return events.filter(({ type }) => type === 'warning').map(({ message }) => message);
    };
    expect(await warningsAt(1)).toEqual([expect.stringContaining("prices start at 100, and the run's at 1")]);
    expect(await warningsAt(100)).toEqual([]);
  });

  test.each([NONE, { type: 'mlp', without: ['variance'] }])(
    '%j under Heston can be scored without a variance',
    async (policy) => {
      const variance = { variance: 0.04, meanReversion: 1, longRunVariance: 0.04, volOfVariance: 0.3, correlation: 0 };
      const market = { type: 'heston', rate: 0.03, drift: 0.1, ...variance };
      const steps = {
        train: { updates: 2, batch: 64 },
        evaluate: { paths: 5000 },
        calm: { type: 'evaluate', paths: 5000, market: MARKET },
      };
      const { evaluate, calm } = await perform({ market, policy, steps });
      expect(calm.rmse).toBeLessThan(evaluate.rmse);
    },
  );

  test('costs, turnover and limits agree with the exported trades, and zero cost changes nothing', async () => {
    const steps = { evaluate: { paths: 200, levels: [], exportPositions: 200 } };
    const under = (own) =>
      perform({ steps, policy: { type: 'delta' }, instruments: [{ type: 'put', limits: [-1, 0.7], ...own }] });
    const [free, zero, dear] = [await under({}), await under({ cost: 0 }), await under({ cost: 0.02 })];
    const perPath = (term) => 3 * mean(dear.tables.positions.map(term));
    expect(zero.evaluate).toEqual(free.evaluate);
    expect(dear.evaluate.turnover).toBeCloseTo(
      perPath((row) => Math.abs(row.units) * row.price),
      10,
    );
    const accrued = (row) => 0.02 * Math.abs(row.units) * row.price * Math.exp(0.03 * (3 - row.time));
    expect(dear.evaluate.costs).toBeCloseTo(perPath(accrued), 10);
    expect(dear.evaluate.mean - free.evaluate.mean).toBeCloseTo(dear.evaluate.costs, 10);
    expect(dear.evaluate.atLimit).toBeCloseTo(perPath((row) => Number(row.units === 0.7)) / 3, 10);
    expect(dear.evaluate.atLimit * (1 - dear.evaluate.atLimit)).toBeGreaterThan(0);
  });

  test('too few paths beyond a level is a warning', async () => {
    const { events } = await perform({ policy: NONE, steps: { evaluate: { paths: 500 } } });
    expect(events.filter(({ type }) => type === 'warning')).toEqual([
      { type: 'warning', message: expect.stringContaining('beyond the level 0.99') },
    ]);
  });
});

describe('train', () => {
  const long = { train: { updates: 600, batch: 500 }, evaluate: { paths: 50_000 } };

  test('the default recipe does not depend on the unit of money', async () => {
    const at = (spot) => perform({ market: { ...MARKET, spot }, capital: 0.1 * spot });
    const [small, large] = [await at(1e-3), await at(1e7)];
    expect(large.evaluate.rmse / small.evaluate.rmse / 1e10).toBeCloseTo(1, 4);
  });

  withKernel('a learned capital is the variance-optimal one, and the hedge comes within 1% of that', async () => {
    const exact = await perform({ steps: long, capital: 'variance-optimal', policy: { type: 'variance-optimal' } });
    const learned = await perform({ steps: long, capital: 'learned' });
    expect(Math.abs(learned.session.capital - exact.session.capital)).toBeLessThan(0.2);
    expect(Math.abs(learned.evaluate.rmse / exact.evaluate.rmse - 1)).toBeLessThan(0.01);
  });

  withKernel("a loss's own scalar is trained with the policy", async () => {
    const variance = defineLoss({
      type: 'variance',
      description: '',
      create: () => ({
        value: (error, [centre]) => (error - centre) ** 2,
        slope: (error, [centre]) => 2 * (error - centre),
        scalars: { fit: (errors) => [mean(errors)], slopes: (error, [centre]) => [2 * (centre - error)] },
      }),
    });
    // The least variance at any capital is the least mean square at the best one.
    const exact = await perform({ steps: long, capital: 'variance-optimal', policy: { type: 'variance-optimal' } });
    const { evaluate } = await perform({ steps: long, plugins: [variance], loss: { type: 'variance' } });
    expect(Math.abs(Math.sqrt(evaluate.penalty) / exact.evaluate.rmse - 1)).toBeLessThan(0.01);
  });

  test('the weights that validate best are kept, and a second step goes on from them', async () => {
    const wild = { updates: 12, batch: 50, learningRate: 3, averaging: 0, schedule: 'constant', validateEvery: 1 };
    const { train, again } = await perform({
      steps: { train: wild, again: { type: 'train', updates: 1, learningRate: 1e-12, validationPaths: 1000 } },
    });
    const losses = train.curve.map((point) => point.validation);
    expect(train.validationLoss).toBe(Math.min(...losses));
    expect(train.bestUpdate).toBe(losses.indexOf(train.validationLoss) + 1);
    expect(train.bestUpdate).toBeLessThan(12);
    expect(again.validationLoss / train.validationLoss).toBeCloseTo(1, 6);
  });

  test('a network learns within limits that leave out zero', async () => {
    const instruments = [{ type: 'underlying', limits: [0.2, 5] }];
    const claim = { type: 'european', option: 'call', strike: 0.001, years: 1 };
    const { evaluate } = await perform({
      claim,
      instruments,
      capital: 100,
      steps: { train: { updates: 200, batch: 64 }, evaluate: { paths: 1000 } },
    });
    expect(evaluate.exposure).toBeCloseTo(1, 2);
  });

  test('the stored policy names its features in order', async () => {
    const { session } = await perform({
      rebalancesPerYear: 2,
      policy: { type: 'mlp', units: [3], without: ['price'] },
    });
    const { features, weights } = session.storedPolicy();
    expect(features.map(({ name }) => name)).toEqual(['ratchet', 'time-left', 'anniversary', 'wealth']);
    expect(weights.map(({ values }) => values.length)).toEqual([12, 3, 3, 1]);
  });

  test('a loss that stops being finite fails the step', async () => {
    await expect(perform({ steps: { train: { updates: 20, batch: 64, learningRate: 1e38 } } })).rejects.toThrow(
      /the loss stopped being finite at update \d+; try a lower learningRate/,
    );
  });

  withKernel('across a range of volatilities the paths are an even mix of its markets', async () => {
    const claim = { type: 'european', option: 'call', strike: 0.001, years: 1 };
    const instruments = [{ type: 'underlying', limits: [0, 0] }];
    const train = { updates: 1, validationPaths: 400_000, ranges: { volatility: [0.1, 0.5], drift: [0, 0] } };
    const { train: result } = await perform({ claim, instruments, capital: 0, steps: { train } });
    // The mean of 100² exp(σ²) over the range. Its standard error is 0.15%.
    const exact = 1e4 * mean(Array.from({ length: 400 }, (_, i) => Math.exp((0.1005 + 0.001 * i) ** 2)));
    expect(Math.abs(result.validationLoss / exact - 1)).toBeLessThan(0.006);
  });

  test('entropic risk trains on losses in the hundreds, and warns that a few paths carry it', async () => {
    const { train, evaluate, events } = await perform({
      market: { ...MARKET, spot: 2000 },
      loss: { type: 'entropic', aversion: 1 },
    });
    expect(train.validationLoss).toBeGreaterThan(100);
    expect(evaluate.worst - evaluate.penalty).toBeLessThanOrEqual(Math.log(1000) + 1e-9);
    expect(events.filter(({ type }) => type === 'warning')).toHaveLength(1);
  });
});
