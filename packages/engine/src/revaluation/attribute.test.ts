import { blackScholesOption } from '@longhedge/market-models';
import { checkRun } from '../index.js';
import { catalogueWith, MARKET, perform, specOf } from '../runs.fixture.js';
import { serviceOf } from './service.fixture.js';

const PUT = { type: 'european', option: 'put', strike: 105, months: 24 };
const EARLIER = { ...MARKET, spot: 103, rate: 0.032, volatility: 0.14 };
const none = { type: 'none' };
const byCause = ({ parts }) => Object.fromEntries(parts.map((part) => [part.cause, part]));
const sumOf = ({ parts }) => parts.reduce((sum, { change }) => sum + change, 0);

it('takes an option through time, the index, rates and volatility as Black-Scholes does', async () => {
  const service = await serviceOf({ claim: PUT, instruments: [{ type: 'put' }] });
  const held = (years, cash) => ({ cash, positions: [{ instrument: 0, units: 1, strike: 105, years }] });
  const { liability, hedge } = await service.attribute({
    earlier: { market: EARLIER, claim: { ...PUT, months: 36 } },
    days: 365,
    holdings: { earlier: held(3, 0), today: held(2, 7) },
    paths: 8192,
  });
  let terms = { ...EARLIER, right: 'put', strike: 105, years: 3 };
  const moves = { time: { years: 2 }, index: { spot: 100 }, rates: { rate: 0.03 }, volatility: { volatility: 0.15 } };
  for (const [cause, move] of Object.entries(moves)) {
    const exact = blackScholesOption({ ...terms, ...move }).price - blackScholesOption(terms).price;
    terms = { ...terms, ...move };
    const { change, standardError } = byCause(liability)[cause];
    expect(Math.abs(change - exact)).toBeLessThan(4 * standardError);
    expect(byCause(hedge)[cause].change).toBeCloseTo(exact, 9);
  }
  expect(byCause(liability).unexplained.change).toBeCloseTo(0, 9);
  expect(byCause(hedge).trades.change).toBeCloseTo(7, 9);
  for (const side of [liability, hedge]) expect(sumOf(side)).toBeCloseTo(side.today - side.earlier, 12);
});

it('moves the accounts back with the index, and estimates a small move by the Greeks', async () => {
  const claim = { type: 'gmmb', years: 5, fee: 0.01 };
  const market = { ...MARKET, spot: 101, rate: 0.0305, volatility: 0.149 };
  const { attribution, events } = await perform({
    claim,
    policy: none,
    steps: { attribution: { market, days: 1, paths: 2048 } },
  });
  const parts = byCause(attribution.liability);
  for (const cause of ['index', 'rates', 'volatility']) {
    expect(parts[cause].change).toBeGreaterThan(0);
    expect(parts[cause].estimate / parts[cause].change).toBeCloseTo(1, 1);
  }
  expect([parts.time.change, parts.unexplained.change]).toEqual([0, expect.closeTo(0, 9)]);
  expect(events).toContainEqual({
    type: 'warning',
    message: expect.stringMatching(/time has not moved the liability/),
  });
});

it.each([
  [{ days: 1 }, /it needs the earlier day/],
  [{ market: EARLIER }, /give the days between them/],
  [
    { days: 1, market: { type: 'economy', curve: 0.03, assets: { a: MARKET, b: MARKET } } },
    /as many assets as the run's/,
  ],
])('refuses %j', (attribution, message) => {
  const mistakes = checkRun(specOf({ policy: none, steps: { attribution } }), catalogueWith());
  expect(mistakes.map((mistake) => mistake.message)).toEqual([expect.stringMatching(message)]);
  expect(mistakes[0].key.slice(0, 2)).toEqual(['steps', 'attribution']);
});
