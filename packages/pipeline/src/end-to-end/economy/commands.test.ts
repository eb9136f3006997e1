import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { backtested, monthEnd, pricesText, trained } from '../../commands/hedge/history.fixture.js';
import { adviseHedge, runPipeline } from '../../index.js';
import { rejection } from '../../pipeline.fixture.js';
import { ABROAD, FULL, mistakes, PRICES, PUT, RATES, resultOf, SIMPLE, STOCKS, written } from './economy.fixture.js';

const NETWORK = { type: 'mlp', units: [2] };
const TRAIN = { updates: 2, batch: 64, validationPaths: 64 };
const RANDOM = { ...SIMPLE, rates: RATES };

describe('what cannot work in an economy', () => {
  const backtest = { backtest: { file: 'prices.csv' } };

  it.each([
    [{ claim: { type: 'note' } }, /claim.type: .*does not list dividends under its `supports`/],
    [{ hedge: { instruments: [{ type: 'coin' }] } }, /instruments\[0\].type: .*does not list dividends/],
    [{ policy: { type: 'idle' } }, /policy.type: .*does not list dividends/],
    [{ steps: { nothing: {} } }, /steps.nothing.type: .*does not list dividends/],
    [{ policy: { type: 'variance-optimal' } }, /has dividends, .* cannot work there: .*hedge with greeks or a network/],
    [{ market: RANDOM, steps: backtest }, /does not show how they moved; give a history of curves/],
    [{ market: { ...SIMPLE, assets: FULL.assets }, steps: backtest }, /a price history gives one/],
    [{ market: RANDOM, loss: { type: 'semi-mse' }, steps: { 'equal-risk-price': {} } }, /cash that grows alike/],
    [
      { market: { ...FULL, assets: { stocks: { type: 'walk' }, abroad: ABROAD } } },
      /stocks.type: walk cannot take a correlation/,
    ],
  ])('is refused with its reason: %j', async (pipeline, message) => {
    expect(await mistakes({ market: SIMPLE, ...pipeline })).toEqual([expect.stringMatching(message)]);
  });

  it('runs on a bare curve', async () => {
    const market = { ...SIMPLE, assets: { abroad: ABROAD } };
    const { claim } = await resultOf({ market, claim: { type: 'note' }, steps: { nothing: {}, price: { paths: 64 } } });
    expect(claim).toBeCloseTo(Math.exp(-0.02), 9);
  });
});

test('a run is the same on two threads, from its resolved pipeline, and another when the assets change places', async () => {
  const stocks = { type: 'bootstrap', file: 'prices.csv', pricing: { type: 'black-scholes', volatility: 0.2 } };
  const pipeline = (assets) => ({
    market: { ...RANDOM, assets },
    hedge: { capital: 5, instruments: [{ type: 'future' }, { type: 'swap', tenor: 5 }] },
    policy: NETWORK,
    steps: { train: TRAIN, evaluate: { paths: 256, levels: [0.5] } },
  });
  const { file, folder, out } = written(pipeline({ stocks, abroad: ABROAD }));
  const rmseOf = async (path, options) => (await runPipeline(path, options)).runs[0].steps.evaluate.rmse;
  const rmse = await rmseOf(file, { out, threads: 1 });
  expect(await rmseOf(join(out, 'run/pipeline.yaml'), { out: join(folder, 'again'), threads: 2 })).toBe(rmse);
  // The first asset is the claim's, so stored results must not serve another order.
  writeFileSync(file, JSON.stringify({ ...pipeline({ abroad: ABROAD, stocks }), claim: PUT }));
  expect(await rmseOf(file, { out, threads: 1 })).toBeGreaterThan(2 * rmse);
});

test('the equal-risk price of a sure payment is its value on the curve', async () => {
  const market = { ...SIMPLE, assets: { abroad: ABROAD, stocks: { ...STOCKS, drift: 0, volatility: 0 } } };
  const { price } = await resultOf({
    market,
    claim: { ...PUT, strike: 110, years: 1, asset: 'stocks' },
    loss: { type: 'semi-mse' },
    steps: { 'equal-risk-price': { paths: 64 } },
  });
  expect(price).toBeCloseTo(10 * Math.exp(-0.02), 4);
});

describe('on a history', () => {
  const text = (market, instruments = [{ type: 'underlying' }]) =>
    Object.entries({ market, claim: PUT, hedge: { capital: 9, rebalancesPerYear: 12, instruments }, policy: NETWORK })
      .map(([key, block]) => `${key}: ${JSON.stringify(block)}\n`)
      .join('');

  it("a backtest earns the model's dividends and forwards, and says so", async () => {
    const fittedOn = { from: '2000-01-31', to: '2001-01-31' };
    const market = {
      ...SIMPLE,
      curve: { zeroRates: { 1: 0.02, 2: 0.03 } },
      assets: { stocks: { ...STOCKS, fittedOn } },
    };
    const { errors, warnings } = await backtested(
      PRICES.slice(0, 25),
      {},
      text(market, [{ type: 'underlying', limits: [1, 1] }]),
    );
    const prices = PRICES.map((price) => (100 * price) / PRICES[0]);
    let wealth = 9;
    for (let month = 0; month < 24; month++) {
      const growth = Math.exp((month < 12 ? 0.02 : 0.04) / 12);
      wealth = (wealth - prices[month]) * growth + prices[month + 1] * Math.exp(0.02 / 12);
    }
    expect(errors).toEqual([expect.closeTo(Math.max(100 - prices[24], 0) - wealth, 4)]);
    expect(warnings.join()).toMatch(/paid at the model's 2% a year, and interest follows[^]*was fitted to 2000-01-31/);
  });

  it('`hedge` gives the positions of `evaluate`, with a bond at its own price', async () => {
    const { run, periods, prices, write } = await trained(
      text(SIMPLE, [{ type: 'future' }, { type: 'bond', tenor: 1 }]),
    );
    const file = write(prices.map((price) => 50 * price));
    const options = { prices: file, start: monthEnd(0), on: monthEnd(0), notional: 1000 };
    const { positions, warnings } = await adviseHedge(run, options);
    expect(positions.map(({ face }) => face)).toEqual([undefined, 100]);
    expect(positions[1].price).toBeCloseTo(100 * Math.exp(-0.02), 9);
    expect(positions[0].units).toBeCloseTo(periods[0][0].units / 5, 5);
    expect(positions[1].units).toBeCloseTo(periods[0][1].units * 10, 4);
    expect(warnings.join()).toMatch(/leave out dividends/);
  });

  it("`hedge` finds an asset's file among the run's copies, and refuses random rates", async () => {
    const market = { ...RANDOM, assets: { stocks: { type: 'bootstrap', file: 'prices.csv' } } };
    const { file, folder, out } = written({ market, policy: NETWORK, steps: { train: TRAIN } });
    await runPipeline(file, { out, threads: 1 });
    rmSync(join(folder, 'prices.csv'));
    writeFileSync(join(folder, 'index.csv'), pricesText(PRICES));
    const options = { prices: join(folder, 'index.csv'), start: monthEnd(0), on: monthEnd(12) };
    const [{ message }] = await rejection(adviseHedge(join(out, 'run'), options));
    expect(message).toMatch(/random interest rates.*train in an economy without `rates`/);
  });
});
