import { counter, pluginOf, testFaults } from './faults.fixture.js';
import { checkMarket } from './index.js';
import { MARKET } from './reference.js';

const { pricing } = MARKET;
const tick = counter();

/** The state `move` is the log-return into a date, or into the one `ahead` dates later. */
const observer =
  (ahead = 0, factor = 1) =>
  ({ count, prices: [price], states }) => {
    price.forEach((_, i) => {
      const j = i + ahead * count;
      states.move[i] = j < count || j >= price.length ? 0 : factor * Math.log(price[j] / price[j - count]);
    });
  };

/** `spoil` changes the prices once they are drawn, and is also handed what the array held on entry. */
const dynamics = (base, { spoil = undefined, ahead = 0 } = {}) => ({
  ...base,
  simulate(paths, random) {
    const before = paths.prices[0].slice();
    base.simulate(paths, random);
    spoil?.(paths.prices[0], paths.count, before);
    observer(ahead)(paths);
  },
});

/** Gives the price's draws from the shocks, after `change`, from `ahead` dates later. */
const driver =
  (change = (z) => z, ahead = 0) =>
  (paths, shocks, random) => {
    let at = (1 + ahead) * paths.count;
    dynamics(pricing).simulate(paths, { normal: () => change(shocks[at++] ?? 0, random) });
  };

const sound = {
  ...MARKET,
  drive: driver(),
  states: ['move'],
  observe: observer(),
  ...dynamics(pricing),
  riskNeutral: true,
};

/** `spoil` changes a block's quotes. */
const preparer =
  (spoil?) =>
  (terms) =>
  ({ count, prices: [price] }, date, strikes, into) => {
    strikes.forEach((strike, path) => {
      const quote = pricing.option({ ...terms, strike, spot: price[date * count + path] });
      into.price[path] = quote.price;
      into.delta[path] = quote.delta;
    });
    spoil?.(into);
  };
sound.pricing = { ...dynamics(pricing), prepare: preparer() };
const prepared = (spoil) => ({ pricing: { ...sound.pricing, prepare: preparer(spoil) } });

const spoilt = (spoil) => dynamics(pricing, { spoil });
const option = (change) => ({
  pricing: { ...sound.pricing, option: (request) => change(pricing.option(request), request) },
});
const nodes = (change) => ({ quadrature: (years) => change(pricing.quadrature(years)) });
const plus = (amount) => option((quote, request) => ({ ...quote, price: quote.price + amount(request) }));

/** The second half-year takes back a tenth of the first one's surprise, which leaves the mean as it was. */
function pullBack(price, count) {
  if (price.length !== 13 * count) return;
  for (let i = 7 * count; i < price.length; i++)
    price[i] -= 0.1 * (price[6 * count + (i % count)] - 100 * Math.exp(0.015));
}

function forgetful() {
  let first;
  return { simulate: (paths, random) => sound.simulate({ ...paths, grid: (first ??= paths.grid) }, random) };
}

testFaults(
  (fault) => {
    const create = () => ({ ...sound, ...(typeof fault === 'function' ? fault() : fault) });
    return checkMarket(pluginOf('market', create), {}, { paths: 10_000 });
  },
  {},
  [
    ['members', 'spot must be a positive number', { spot: NaN }],
    ['members', 'assets must be', { assets: 0 }],
    ['members', 'frequency must be', { frequency: 0.5 }],
    ['members', 'distinct names', { states: ['move', 'move'] }],
    ['members', 'discount(0) is 0.9', { discount: () => 0.9 }],
    ['members', 'discount(1) must be', { discount: (time) => 1 - time }],
    ['shapes', 'the price on date 0 is 100, and should be 99', { spot: 99 }],
    ['shapes', 'the price is -1 on date 1 of path 2', spoilt((price, count) => (price[count + 2] = -1))],
    ['shapes', 'the price of asset 1 is NaN', { assets: 2 }],
    ['shapes', 'under the pricing measure, the state move is NaN', { pricing }],
    ['determinism', 'on another instance', spoilt((price, count) => (price[count] += 1e-6 * tick()))],
    ['determinism', 'on another instance', forgetful],
    ['determinism', 'old values', spoilt((price, count, before) => (price[count] = before[count] || price[count]))],
    ['no look ahead', 'other prices after date 0', { observe: observer(1) }],
    ['no look ahead', 'move on date 0 foretells', { ...dynamics(pricing, { ahead: 1 }), observe: undefined }],
    ['observe', 'the state move on date 1', { observe: observer(0, 1.001) }],
    ['quadrature', 'mean log-return', { quadrature: MARKET.quadrature }],
    ['quadrature', 'squared log-return', nodes((q) => ({ ...q, logReturns: q.logReturns.map((x) => 1.1 * x) }))],
    ['quadrature', 'sum of the weights', nodes((q) => ({ ...q, weights: q.weights.map((w) => 0.999 * w) }))],
    ['quadrature', 'negative weight', nodes((q) => ({ ...q, weights: q.weights.with(0, -1e-12) }))],
    ['quadrature', '256 weights', nodes((q) => ({ ...q, weights: q.weights.slice(1) }))],
    ['drive', 'must rise with its shock', { drive: driver((_, random) => random.normal()) }],
    ['drive', 'must rise with its shock', { drive: driver((z) => -z) }],
    ['drive', 'must rise with its shock', { drive: driver(undefined, 1) }],
    ['drive', 'squared log-return of drive', { drive: driver((z) => 1.2 * z) }],
    ['members', 'spots must have one entry', { spots: [100, 50] }],
    ['martingale', 'the mean of the discounted return', { pricing: { ...pricing, ...dynamics(MARKET) } }],
    ['martingale', 'the covariance of', { pricing: spoilt(pullBack) }],
    ['parity', 'call less put', plus(({ right }) => (right === 'put' ? 0.01 : 0))],
    ['parity', 'at expiry', plus(({ years }) => (years === 0 ? 0.01 : 0))],
    ['parity', 'negative price', plus(() => -3)],
    ['deltas', 'finite difference', option((quote) => ({ ...quote, delta: 0.99 * quote.delta }))],
    ['prepare', 'the prepared price', prepared(({ price }) => (price[0] += 0.002))],
    ['prepare', 'the prepared delta', prepared(({ delta }) => (delta[0] += 0.002))],
    ['prepare', 'in another order', prepared(({ price }) => (price[0] += 1e-9))],
    ['closed forms', 'payoff of a put', plus(({ years }) => 0.6 * years)],
    ['closed forms', 'a put bought on date 6', plus(({ years, time }) => 4 * years * time)],
    ['riskNeutral', 'the mean of the discounted return', { ...dynamics(MARKET), pricing: sound.pricing }],
  ],
);

test('checks that do not apply are left out', () => {
  const { spot, discount, simulate } = MARKET;
  expect(checkMarket(pluginOf('market', () => ({ spot, discount, simulate })))).toEqual([
    ...['declaration', 'parameters', 'create', 'members', 'shapes', 'determinism', 'no look ahead'],
  ]);
});

test('options out of range are refused', () => {
  const plugin = pluginOf('market', () => MARKET);
  expect(() => checkMarket(plugin, {}, { years: 0.3 })).toThrow('the option years');
  expect(() => checkMarket(plugin, {}, { paths: 10 })).toThrow('the option paths');
});
