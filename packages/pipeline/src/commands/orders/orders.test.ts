import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { adviseHedge, adviseOrders } from '../../index.js';
import { command, rejection } from '../../pipeline.fixture.js';
import { HEDGE, monthEnd, trained } from '../hedge/history.fixture.js';
import { fills, writeHoldings } from './desk.fixture.js';

const [start, notional] = [monthEnd(0), 1e7];
const QUICK = HEDGE.replace('cost: 0.001', 'cost: 0.001, multiplier: 50, symbol: IDX');
const FEW_PATHS = { greeks: { paths: 2048, shocks: false } };
const network = await trained(QUICK, FEW_PATHS);
const prices = network.write(network.prices);
beforeEach(() => rmSync(join(network.run, 'last-decision.json'), { force: true }));

/** What the policy itself holds as `period` begins, and its replay of that period. */
async function ownHoldings({ run }, history, period) {
  const on = monthEnd(period);
  const replay = await adviseHedge(run, { prices: history, start, on, notional });
  const [stock, put] = replay.positions;
  const cash = replay.wealth - stock.held * stock.price - put.held * put.price;
  const positions = [
    ['IDX', stock.held / 50],
    [put.instrument, put.held, put.strike, put.expiry],
  ];
  const holdings = writeHoldings(history, on, cash, positions);
  return { replay, cash, positions, options: { holdings, prices: history, start, on, notional } };
}

test.each([
  ['a network', undefined, [0, 12, 14, 23]],
  ['a network without a baseline', QUICK.replace('units: [6]', 'units: [6], baseline: none'), [3, 13]],
  ['a rule', QUICK.replace(/policy:.*/, 'policy: { type: greeks }'), [4, 12]],
])('from the holdings that %s has built, the positions are those of a replay', async (_, text, periods) => {
  const own = text ? await trained(text, FEW_PATHS) : network;
  const history = own.write(own.prices);
  for (const period of periods) {
    const { replay, options } = await ownHoldings(own, history, period);
    const advice = await adviseOrders(own.run, { ...options, baseline: 'none' });
    // A held option's life is counted in days, and the replay's in twelfths of a year.
    expect(Math.abs(advice.wealth - replay.wealth)).toBeLessThan(2e-4 * notional);
    advice.positions.forEach(({ units }, i) => {
      expect(Math.abs(units - replay.positions[i].units)).toBeLessThan(period % 3 ? 1e-3 * 1e5 : 1e-6 * 1e5);
    });
  }
});

test('orders are whole contracts with their cost, and a second run after they are filled orders nothing', async () => {
  const { options, cash, positions } = await ownHoldings(network, prices, 14);
  const held = [['IDX', Math.round(positions[0][1]) + 300], positions[1]];
  const orders = join(dirname(prices), 'orders.csv');
  writeHoldings(prices, options.on, cash - 300 * 50 * network.prices[14], held);
  const first = await adviseOrders(network.run, { ...options, orders });
  const [stock] = first.orders;
  expect(stock).toMatchObject({ symbol: 'IDX', multiplier: 50, price: network.prices[14] });
  expect(stock.contracts).toBe(Math.round(first.positions[0].trade / 50));
  expect(stock.contracts).toBeLessThan(-100);
  expect(stock.cost).toBeCloseTo(0.001 * 50 * -stock.contracts * stock.price, 6);
  expect(first.after.value).toBeCloseTo(first.before.value - first.costs, 4);
  expect(parse(readFileSync(orders), { columns: true, cast: true, bom: true })[0]).toMatchObject({
    date: options.on,
    symbol: 'IDX',
    side: 'sell',
    quantity: -stock.contracts,
  });

  writeHoldings(prices, options.on, first.cash, [...held, ...fills(first)]);
  const second = await adviseOrders(network.run, { ...options, orders });
  expect([second.orders, second.repeated]).toEqual([[], true]);
  expect(second.before.delta.underlying).toBeCloseTo(first.after.delta.underlying, 4);
  expect(readFileSync(orders, 'utf8').trim().split('\n')).toHaveLength(1);
});

test('a later price changes no earlier order', async () => {
  const { options } = await ownHoldings(network, prices, 10);
  const changed = network.write(
    network.prices.map((price, month) => (month > 10 ? 0.6 * price : price)),
    'changed.csv',
  );
  const [own, other] = [
    await adviseOrders(network.run, options),
    await adviseOrders(network.run, { ...options, prices: changed }),
  ];
  expect(own.orders.length).toBeGreaterThan(0);
  expect([other.orders, other.liability]).toEqual([own.orders, own.liability]);
});

/** Black-Scholes by quadrature over the normal density, for the notional. */
function put(spot, strike, years) {
  let sum = 0;
  for (let z = -8; z < 8; z += 0.001) {
    const last = spot * Math.exp((0.03 - 0.15 ** 2 / 2) * years + 0.15 * Math.sqrt(years) * z);
    sum += Math.max(strike - last, 0) * Math.exp(-(z ** 2) / 2) * 0.001;
  }
  return ((notional / 100) * Math.exp(-0.03 * years) * sum) / Math.sqrt(2 * Math.PI);
}

/** The orders of a day within the month after `period`, on which the price is `price`, from cash alone. */
function between(period, on, price) {
  const file = network.write(network.prices.slice(0, period + 1), 'between.csv');
  writeFileSync(file, `${on},${price}\n`, { flag: 'a' });
  const holdings = writeHoldings(prices, on, 0.09 * notional, []);
  return adviseOrders(network.run, { holdings, prices: file, start, notional });
}

test.each([
  [18, '2001-08-01', 0.5],
  [23, '2002-01-21', 10 / 31 / 12],
])('in its last year the ratchet is a put, which ages between trading dates: %i, %s', async (period, on, years) => {
  const strike = Math.max(network.prices[0], network.prices[12]);
  const spot = 0.98 * strike;
  const { liability, baseline } = await between(period, on, spot);
  const { value, delta } = liability.standardErrors;
  // The day is rounded to the grid, whose step is at most a sixtieth of the term or a day.
  const rounding = Math.abs(put(spot, strike, years) - put(spot, strike, years + 1 / 360));
  expect(Math.abs(liability.value - put(spot, strike, years))).toBeLessThan(4 * value + rounding);
  const slope = (put(1.01 * spot, strike, years) - put(0.99 * spot, strike, years)) / 2;
  expect(Math.abs(liability.delta.underlying - slope)).toBeLessThan(4 * delta.underlying - 0.01 * slope);
  expect(value).toBeLessThan(0.05 * liability.value);
  expect(baseline.after.delta.underlying / slope).toBeGreaterThan(0.5);
});

test('between trading dates an option keeps the strike, the expiry and the units of the last one', async () => {
  const { replay } = await ownHoldings(network, prices, 12);
  const { orders, positions } = await between(12, '2001-02-14', 0.9 * network.prices[12]);
  const { strike, expiry, units } = replay.positions[1];
  expect(orders[1]).toMatchObject({ strike, expiry });
  expect(positions[1].units).toBeCloseTo(units, 4);
});

test("the day's target does not stand once the wealth has changed", async () => {
  const { options, cash, positions } = await ownHoldings(network, prices, 14);
  const first = await adviseOrders(network.run, options);
  writeHoldings(prices, options.on, cash + 0.05 * notional, [...positions, ...fills(first)]);
  expect((await adviseOrders(network.run, options)).repeated).toBe(false);
});

test("one day's prices serve without the history since issue", async () => {
  const { options, replay } = await ownHoldings(network, prices, 5);
  const today = join(dirname(prices), 'today.csv');
  writeFileSync(today, `Date,Close\n${options.on},${network.prices[5]}\n`);
  const advice = await adviseOrders(network.run, { ...options, prices: today });
  expect(advice.warnings.join('\n')).toMatch(/lacks prices between 2000-01-31 and 2000-06-30/);
  expect(Math.abs(advice.positions[0].units - replay.positions[0].units)).toBeLessThan(0.05 * 1e5);
});

test('a wealth that training never saw is a reason to train again', async () => {
  const { options, cash, positions } = await ownHoldings(network, prices, 2);
  expect((await adviseOrders(network.run, options)).trainAgain.reasons).toEqual([]);
  writeHoldings(prices, options.on, cash + notional, positions);
  const { trainAgain } = await adviseOrders(network.run, options);
  expect(trainAgain.reasons).toEqual([expect.stringMatching(/wealth .* outside .* check the cash/)]);
});

test.each([
  ['an unknown instrument', monthEnd(4), [['NQ', 1]], /holdings.csv:2: "NQ" is no instrument of the hedge/],
  ['a stale file', monthEnd(3), [], /holdings.csv:2: these holdings are of 2000-04-30, and the day is 2000-05-31/],
  ['a file of a later day', monthEnd(5), [], /holdings.csv:2: .* ahead of the market/],
  [
    'an expired option',
    monthEnd(4),
    [['put 0.9 0.25y', 1, 90, monthEnd(3)]],
    /holdings.csv:2: .* expired on 2000-04-30/,
  ],
])('%s is refused by file and line, and no orders are written', async (_, date, positions, message) => {
  const [holdings, orders] = [writeHoldings(prices, date, 1, positions), join(dirname(prices), 'refused.csv')];
  const flags = ['--holdings', holdings, '--prices', prices, '--start', start, '--on', monthEnd(4), '--orders', orders];
  const { status, stdout, stderr } = await command('hedge', network.run, ...flags);
  expect([status, stdout, existsSync(orders)]).toEqual([2, '', false]);
  expect(stderr).toMatch(message);
});

test('orders are not written over a file that is read', async () => {
  const { options } = await ownHoldings(network, prices, 1);
  const [{ message }] = await rejection(adviseOrders(network.run, { ...options, orders: options.holdings }));
  expect(message).toMatch(/one of the files that are read/);
});
