import { blackScholesOption } from '@longhedge/market-models';
import { checkRun } from '../index.js';
import { catalogueWith, MARKET, perform, specOf } from '../runs.fixture.js';

const stocks = { type: 'black-scholes', spot: 100, drift: 0.06, volatility: 0.16, dividendYield: 0.02 };
const other = { type: 'black-scholes', spot: 40, drift: 0.05, volatility: 0.22, dividendYield: 0.03 };
const curve = { zeroRates: { 1: 0.02, 5: 0.03, 10: 0.035, 30: 0.04 } };
const rates = { type: 'hull-white', meanReversion: 0.08, volatility: 0.012, termPremium: 0 };
const ECONOMY = { type: 'economy', curve, rates, assets: { stocks }, correlations: { stocks: { rates: -0.2 } } };
const TWO = { type: 'economy', curve, assets: { stocks, other }, correlations: { stocks: { other: 0.6 } } };
const PUT = { type: 'european', option: 'put', strike: 100, years: 10 };
const none = { type: 'none' };

async function price(market, claim, paths = 100_000, instruments = undefined) {
  return (await perform({ market, claim, instruments, policy: none, steps: { price: { paths, fairFee: false } } }))
    .price;
}

describe('prices in an economy', () => {
  const fund = { beta: 1, trackingError: 0, weights: { stocks: 0.6, other: 0.4 } };

  // From closed forms, and from a separate simulation where there is a standard error.
  it.each([
    [ECONOMY, PUT, 'claim', 10.090853, 0],
    [ECONOMY, { type: 'gmmb', years: 10, fee: 0.015 }, 'claim', -4.990322, 0],
    [ECONOMY, { type: 'gmwb', years: 10, withdrawalsPerYear: 4, fee: 0.015 }, 'claim', -1.3464, 0.0037],
    [TWO, { type: 'gmmb', years: 10, fee: 0.015, settlementsPerYear: 4, fund }, 'benefits', 9.4127, 0.0048],
  ])('agree with independent values: case %#', async (market, claim, figure, value, error) => {
    const result = await price(market, claim);
    const own = figure === 'claim' ? result.standardError : result.standardErrors[figure];
    expect(Math.abs(result[figure] - value)).toBeLessThan(4 * Math.hypot(own, error));
  });

  const jumps = { type: 'merton', jumpIntensity: 0.1, jumpMean: -0.2, jumpVolatility: 0.15, riskAversion: -1.5 };
  const heston = {
    type: 'heston',
    variance: 0.04,
    meanReversion: 1,
    longRunVariance: 0.04,
    volOfVariance: 0.4,
    correlation: -0.6,
  };
  it.each([{}, jumps, heston])('are those of the plain market for one asset and a flat rate: %j', async (model) => {
    const { rate, ...asset } = { ...MARKET, ...model };
    const instruments = [{ type: 'put', tenor: 2 }, { type: 'call' }];
    const claim = { type: 'gmmb', years: 4, fee: 0.01 };
    const plain = await price({ ...asset, rate }, claim, 2000, instruments);
    const wrapped = await price({ type: 'economy', curve: rate, assets: { asset } }, claim, 2000, instruments);
    const figures = (result) => [result.claim, ...result.instruments.flatMap(({ price, delta }) => [price, delta])];
    expect(figures(wrapped)).toEqual(figures(plain).map((value) => expect.closeTo(value, 9)));
  });

  it('follow a claim to the asset that it names', async () => {
    const claim = { ...PUT, strike: 40, years: 3, asset: 'other' };
    const result = await price(TWO, claim, 50_000, [{ type: 'put', asset: 'other', tenor: 3 }]);
    expect(Math.abs(result.claim - result.instruments[0].price)).toBeLessThan(4 * result.standardError);
  });

  it('grow the cash of a fund at the short rate of its path', async () => {
    // The fees of an account in cash are worth the same on every path.
    const claim = { type: 'gmmb', years: 10, fee: 0.02, fund: { beta: 0, trackingError: 0 } };
    expect((await price(ECONOMY, claim, 128)).fees).toBeCloseTo(-100 * Math.expm1(-0.2), 9);
  });
});

describe('a hedge in an economy', () => {
  const rule = (choose) => ({
    kind: 'policy',
    type: 'rule',
    schema: { properties: {} },
    supports: ['random-rates', 'dividends', 'several-assets'],
    create: () => ({ kind: 'rule', solve: () => ({ data: null }), rule: () => choose }),
  });
  const holding = (units) => rule((_, positions) => positions.forEach((each, i) => each.fill(units[i])));
  const score = async (plugin, changes, paths = 2000, more = {}) =>
    (
      await perform({
        plugins: [plugin],
        policy: { type: 'rule' },
        ...changes,
        steps: { evaluate: { paths, ...more } },
      })
    ).evaluate;

  it("has the RMSE of the put's closed-form delta and rho, and shows those exposures", async () => {
    const [a, sigma, volatility] = [0.08, 0.012, 0.16];
    const duration = (years) => -Math.expm1(-a * years) / a;
    const { session } = await perform({ market: ECONOMY, claim: PUT, policy: none, steps: {} });
    const greeks = rule(({ period, count, prices, marketStates, instruments }, [shares, bonds]) => {
      const years = 10 - period / 12;
      const first = (years - duration(years)) / a;
      const variance =
        volatility ** 2 * years +
        (sigma ** 2 * (first - duration(years) ** 2 / 2)) / a -
        0.4 * volatility * sigma * first;
      const discounts = new Float64Array(count);
      session.problem.market.curve.bond(period / 12, [{ years, amount: 1 }])(marketStates, 0, discounts);
      for (let p = 0; p < count; p++) {
        const kept = Math.exp(-0.02 * years);
        const terms = { right: 'put', spot: kept * prices[0][p], strike: 100 * discounts[p], years: 1, rate: 0 };
        const { price, delta } = blackScholesOption({ ...terms, volatility: Math.sqrt(variance) });
        shares[p] = kept * delta;
        bonds[p] = ((price - delta * terms.spot) * duration(years)) / (instruments[1].price[p] * duration(10));
      }
    });
    const instruments = [{ type: 'underlying' }, { type: 'bond', tenor: 10 }];
    const result = await score(
      greeks,
      { market: ECONOMY, claim: PUT, instruments, rebalancesPerYear: 12, capital: 10.090853 },
      6400,
    );
    expect(Math.abs(result.rmse - 1.437)).toBeLessThan(4 * result.standardErrors.rmse);
    expect(result.exposures.assets.stocks).toBeCloseTo(result.exposure, 12);
    expect(result.exposures.byDate[0].rates).toBeLessThan(-0.02);
  });

  it('charges a swap on its notional and a future on its price, and takes no cash for either', async () => {
    const market = { type: 'economy', curve: 0.05, assets: { stocks: { ...stocks, drift: 0.03, volatility: 0 } } };
    const base = { market, claim: { ...PUT, strike: 1, years: 1 }, capital: 0 };
    const swap = await score(holding([2]), { ...base, instruments: [{ type: 'swap', tenor: 5, cost: 0.01 }] }, 2);
    expect([swap.mean, swap.turnover]).toEqual([expect.closeTo(2 * Math.exp(0.05), 10), 200]);
    const future = await score(holding([2]), { ...base, instruments: [{ type: 'future', cost: 0.01 }] }, 2);
    expect(future.mean).toBeCloseTo(2 * Math.exp(0.03 + 0.05), 10);
  });

  it('reports its errors in money today, each deflated on its own path', async () => {
    // Capital that is left in cash is worth today what it was.
    const result = await score(holding([0]), { market: ECONOMY, claim: { ...PUT, strike: 1e-9 }, capital: 7 });
    expect([result.today.mean, result.today.worst]).toEqual([expect.closeTo(-7, 10), expect.closeTo(-7, 10)]);
    expect(result.standardErrors.mean).toBeGreaterThan(0.01);
  });

  it("takes a shock to one asset's spot by the fund's weight in it", async () => {
    const fund = { beta: 1, trackingError: 0, weights: { stocks: 0.6, other: 0.3 } };
    const claim = { type: 'gmmb', years: 3, fee: 0.01, fund };
    const crashed = { ...TWO, assets: { stocks, other: { ...other, spot: 20 } } };
    const shocked = await score(holding([0]), { market: TWO, claim }, 500, { market: crashed });
    const fallen = await score(
      holding([0]),
      { market: crashed, claim: { ...claim, account: 85, guarantee: 100 } },
      500,
    );
    expect(shocked.rmse).toBeCloseTo(fallen.rmse, 9);
  });

  it('learns the same hedge whatever the price of a unit of an asset', async () => {
    const rmse = async (spot) => {
      const market = { ...ECONOMY, assets: { stocks, other: { ...other, spot } } };
      const claim = {
        type: 'gmmb',
        years: 3,
        fund: { beta: 1, trackingError: 0, weights: { stocks: 0.6, other: 0.4 } },
      };
      const instruments = [{ type: 'future' }, { type: 'future', asset: 'other' }, { type: 'swap', tenor: 5 }];
      const steps = { train: { updates: 30, batch: 256 }, evaluate: { paths: 2000 } };
      return (await perform({ market, claim, instruments, capital: 6, steps })).evaluate.rmse;
    };
    expect((await rmse(40_000)) / (await rmse(0.4))).toBeCloseTo(1, 2);
  });

  it.each([
    [{ policy: { type: 'local-risk' } }, /^policy.type: the market has random interest rates/],
    [{ instruments: [{ type: 'future', asset: 'stock' }] }, /^hedge.instruments.0.asset: .*choose from stocks/],
    [{ loss: { type: 'semi-mse' }, steps: { 'equal-risk-price': { train: { batch: 100 } } } }, /random interest rates/],
  ])('refuses %j with the reason', (changes, reason) => {
    const mistakes = checkRun(specOf({ market: ECONOMY, ...changes }), catalogueWith());
    expect(mistakes.map(({ key, message }) => `${key.join('.')}: ${message}`)).toEqual([expect.stringMatching(reason)]);
  });
});
