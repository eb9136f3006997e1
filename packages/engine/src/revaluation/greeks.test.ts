import { defineMarket } from '@longhedge/core';
import { blackScholesOption } from '@longhedge/market-models';
import { catalogueWith, MARKET, perform } from '../runs.fixture.js';
import { serviceOf } from './service.fixture.js';

const stocks = { type: 'black-scholes', spot: 100, drift: 0.06, volatility: 0.16, dividendYield: 0.02 };
const ZERO_RATES = { 1: 0.02, 5: 0.03, 10: 0.035, 30: 0.04 };
const rates = { type: 'hull-white', meanReversion: 0.08, volatility: 0.012, termPremium: 0 };
const curve = { zeroRates: ZERO_RATES };
const ECONOMY = { type: 'economy', curve, rates, assets: { stocks }, correlations: { stocks: { rates: -0.2 } } };
const PUT = { type: 'european', option: 'put', strike: 105, years: 2 };

/** Each number of a set of Greeks, by its dotted name. */
const flat = ({ value, delta, gamma, vega, rho, keyRho, theta }) =>
  Object.fromEntries([
    ...Object.entries({ value, rho, theta }),
    ...Object.entries({ delta, gamma, vega, keyRho }).flatMap(([name, each]) =>
      Object.entries(each).map(([key, number]) => [`${name}.${key}`, number]),
    ),
  ]);

/** The names of the figures that lie further from `exact` than four standard errors and the bias of a difference. */
function misses(estimate, exact, bias = 0.002) {
  const [own, errors] = [flat(estimate), flat(estimate.standardErrors)];
  return Object.entries(exact)
    .filter(([name, value]) => !(Math.abs(own[name] - value) <= 4 * errors[name] + bias * Math.abs(value) + 1e-12))
    .map(([name, value]) => `${name}: ${own[name]} ± ${errors[name]}, not ${value}`);
}

it('gives the Greeks of a guarantee under Hull-White within 1% of their closed forms, by default', async () => {
  const greeks = await (await serviceOf({ market: ECONOMY, claim: { type: 'gmmb', years: 10, fee: 0.015 } })).greeks();
  const exact = { 'delta.stocks': -0.361513, rho: -0.031161, 'vega.stocks': 0.832231 };
  expect(misses(greeks, exact, 0)).toEqual([]);
  for (const [name, value] of Object.entries(exact)) {
    expect(Math.abs(flat(greeks)[name] / value - 1)).toBeLessThan(0.01);
    expect(3 * flat(greeks.standardErrors)[name]).toBeLessThan(0.01 * Math.abs(value));
  }
  // Its fees do not depend on rates, and its benefit on the zero rate of its term alone.
  expect(greeks.keyRho).toEqual({ 1: 0, 2: 0, 5: 0, 10: expect.closeTo(greeks.rho, 12) });
}, 60_000);

it('agrees with Black-Scholes in every Greek, for a claim and for the same option held', async () => {
  const price = ({ spot = 100, rate = 0.03, volatility = 0.15, years = 2 }) =>
    blackScholesOption({ right: 'put', strike: 105, spot, rate, volatility, years }).price;
  const slope = (name, at, unit) => (unit * (price({ [name]: at + 1e-5 }) - price({ [name]: at - 1e-5 }))) / 2e-5;
  const exact = {
    value: price({}),
    'delta.underlying': slope('spot', 100, 1),
    'gamma.underlying': price({ spot: 101 }) - 2 * price({}) + price({ spot: 99 }),
    'vega.underlying': slope('volatility', 0.15, 0.01),
    rho: slope('rate', 0.03, 1e-4),
    theta: -slope('years', 2, 1 / 365),
  };
  const service = await serviceOf({ claim: PUT, instruments: [{ type: 'put' }] });
  expect(misses(await service.greeks({ paths: 30_000 }), exact)).toEqual([]);
  const held = flat(
    service.holdingsGreeks({ cash: 0, positions: [{ instrument: 0, units: 1, strike: 105, years: 2 }] }),
  );
  for (const [name, value] of Object.entries(exact)) expect(held[name] / value).toBeCloseTo(1, 2);
});

const flatMarket = { spot: 100, rate: 0.03, drift: 0.07 };
const variance = { variance: 0.03, meanReversion: 1.5, longRunVariance: 0.04, volOfVariance: 0.4, correlation: -0.6 };
const jumps = { jumpIntensity: 0.3, jumpMean: -0.15, jumpVolatility: 0.1 };
const weights = { shockWeight: 0.05, leverageWeight: 0.1, varianceWeight: 0.8 };
const regimes = {
  drifts: [0.1, -0.1],
  volatilities: [0.12, 0.3],
  transitions: [
    [0.95, 0.05],
    [0.2, 0.8],
  ],
};

// The held option is priced by the model's own formula, and the claim by scaled paths.
it.each([
  ECONOMY,
  { type: 'heston', ...flatMarket, ...variance },
  { type: 'bates', ...flatMarket, ...variance, ...jumps },
  { type: 'gjr-garch', ...flatMarket, stepsPerYear: 12, longRunVariance: 0.03, ...weights },
  { type: 'regime-switching', ...flatMarket, ...regimes },
])('gives an option the same Greeks as a claim and as a holding under $type', async (market) => {
  const service = await serviceOf({ market, claim: PUT, instruments: [{ type: 'put' }] });
  const owed = await service.greeks({ paths: 8192 });
  const { theta, ...held } = flat(
    service.holdingsGreeks({ cash: 0, positions: [{ instrument: 0, units: 1, strike: 105, years: 2 }] }),
  );
  expect(misses(owed, held, 0.01)).toEqual([]);
  // A model in steps has no price for a part of one.
  if (!/garch|regime/.test(market.type)) expect(misses(owed, { theta }, 0.03)).toEqual([]);
  const [vega, error] = [owed, owed.standardErrors].map((each) => Object.values(each.vega)[0]);
  expect(vega).toBeGreaterThan(20 * error);
});

it('splits rho into keys that add up to a parallel shift of the curve that the market is given', async () => {
  const mortality = { type: 'gompertz-makeham' };
  const claim = { type: 'gmib', years: 4, fee: 0.01, incomeRate: 0.08, age: 65, mortality };
  const greeksAt = async (shift) => {
    const zeroRates = Object.fromEntries(Object.entries(ZERO_RATES).map(([tenor, rate]) => [tenor, rate + shift]));
    const service = await serviceOf({ market: { ...ECONOMY, curve: { zeroRates } }, claim });
    return service.greeks({ paths: 512, keyTenors: [2, 7, 20] });
  };
  const [{ keyRho, rho }, up, down] = [await greeksAt(0), await greeksAt(1e-4), await greeksAt(-1e-4)];
  // The annuity reaches far beyond the term.
  expect(keyRho[20] / rho).toBeGreaterThan(0.2);
  expect(keyRho[2] + keyRho[7] + keyRho[20]).toBeCloseTo((up.value - down.value) / 2, 8);
});

it('gives holdings their known Greeks', async () => {
  const instruments = [{ type: 'underlying' }, { type: 'future' }, { type: 'bond', tenor: 8 }];
  const service = await serviceOf({ market: { ...ECONOMY, curve: 0.03 }, claim: PUT, instruments });
  const of = (instrument, terms) =>
    service.holdingsGreeks({ cash: 0, positions: [{ instrument, units: 2, ...terms }] }, { keyTenors: [5, 10] });
  const near = (value) => expect.closeTo(value, 5);
  const [forward, bond] = [200 * Math.exp(0.01 * 0.5), 200 * Math.exp(-0.03 * 8)];
  expect(of(0)).toMatchObject({ value: 200, delta: { stocks: near(2) }, rho: 0, theta: near((200 * 0.02) / 365) });
  expect(of(1, { years: 0.5 })).toMatchObject({
    value: 0,
    delta: { stocks: near(forward / 100) },
    rho: near(0.5e-4 * forward),
    theta: near((-0.01 * forward) / 365),
  });
  expect(of(2).keyRho).toEqual({ 5: expect.closeTo(-0.4 * 8e-4 * bond, 3), 10: expect.closeTo(-0.6 * 8e-4 * bond, 3) });
  expect(service.holdingsGreeks({ cash: 365, positions: [] })).toMatchObject({ value: 365, theta: near(0.03) });
});

it("shocks the claim and the policy's first positions", async () => {
  const shocks = { indices: [-0.2], rates: [0.01], volatility: [0.05] };
  const steps = { greeks: { paths: 16_384, shocks } };
  const { greeks } = await perform({ claim: PUT, policy: { type: 'delta' }, steps });
  const option = ({ indices = 0, rates: rise = 0, volatility = 0 }) =>
    blackScholesOption({
      right: 'put',
      strike: 105,
      years: 2,
      spot: 100 * (1 + indices),
      rate: 0.03 + rise,
      volatility: 0.15 + volatility,
    });
  expect(greeks.hedge.value).toBeCloseTo(10, 9);
  expect(greeks.hedge.delta.underlying).toBeCloseTo(option({}).delta, 2);
  expect(greeks.shocks).toHaveLength(5);
  for (const shock of greeks.shocks) {
    expect(Math.abs(shock.liability - option(shock).price + option({}).price)).toBeLessThan(4 * shock.standardError);
    expect(shock.hedge).toBeCloseTo(100 * shock.indices * greeks.hedge.delta.underlying, 9);
    expect(shock.net).toBe(shock.hedge - shock.liability);
  }
});

it('leaves out vega where the model names no volatility, and the hedge of an untrained network', async () => {
  const inner = catalogueWith().find('market', MARKET.type);
  const fixed = defineMarket({
    type: 'fixed',
    description: 'For a test.',
    create: (_, context) => inner.create(MARKET, context),
  });
  const { greeks, events } = await perform({
    plugins: [fixed],
    market: { type: 'fixed' },
    steps: { greeks: { paths: 128 } },
  });
  expect(greeks.vega).toEqual({});
  expect(greeks.delta.underlying).toBeLessThan(0);
  expect(greeks).not.toHaveProperty('hedge');
  expect(greeks.shocks.map(({ volatility }) => volatility)).toEqual(Array(14).fill(0));
  expect(events).toContainEqual({ type: 'warning', message: expect.stringMatching(/vega is left out for underlying/) });
});
