import { InputError } from '../input-error.js';
import { bondPrices } from '../rates.js';
import { pluginOf } from './faults.fixture.js';
import { checkClaim, checkInstrument, checkMarket, checkPolicy, checkStep } from './index.js';
import { CLAIM, stock } from './reference.js';
import { referenceEconomy } from './reference-economy.js';

const ALL = ['random-rates', 'dividends', 'several-assets'];

describe('an economy', () => {
  const economy = referenceEconomy(ALL);
  const check = (fault) =>
    checkMarket(
      pluginOf('market', () => ({ ...economy, ...fault })),
      {},
      { paths: 4000 },
    );

  test('conforms, with its curve', () => {
    expect(check({})).toEqual(expect.arrayContaining(["today's curve", 'deflators', 'bonds', 'closed forms']));
  });

  const option = (request) => economy.pricing.option({ ...request, asset: 0 });
  test.each([
    [/martingale: .* of asset 1/, { dividendYields: [0.04, 0.05] }],
    [/parity: call less put .*spot 40/, { pricing: { ...economy.pricing, option } }],
    [/shapes: the price of asset 1 on date 0/, { spots: [100, 41] }],
    [/members: .* no quadrature/, { quadrature: () => undefined }],
    [/deflators: the mean deflator/, { discount: (time) => Math.exp(-0.03 * time) }],
  ])('fails with %s', (words, fault) => expect(() => check(fault)).toThrow(words));
});

/** A bond of five years, priced by `money`. */
const bond = (money, schedule, duration = 5) => ({
  label: 'bond',
  expires: () => true,
  quote({ states, count }, { begin, end, delta, rho }) {
    const price = (period, years, into) =>
      bondPrices(money, period / 4, [{ years, amount: 100 }])(states, period * schedule.stride * count, into);
    for (let period = 0; period < schedule.periods; period++) {
      price(period, 5, begin.subarray(period * count, (period + 1) * count));
      price(period + 1, 4.75, end.subarray(period * count, (period + 1) * count));
    }
    delta?.fill(0);
    rho?.set(begin.map((value) => -duration * value));
  },
});
const instrument = (create, supports = ALL) =>
  checkInstrument(pluginOf('instrument', (_, { market, schedule }) => create(market, schedule), { supports }));

test('an instrument that handles what it lists passes', () => {
  expect(instrument(bond)).toContain('supports');
  expect(instrument((market, schedule) => stock(schedule, 0, market))).toContain('supports');
});

test.each([
  [/martingale: the covariance of/, ({ discount }, schedule) => bond({ discount }, schedule)],
  [/rho: the rho that the first period implies/, (market, schedule) => bond(market, schedule, 4.75)],
  [/martingale: .* mean discounted gain/, (_, schedule) => stock(schedule)],
])('an instrument fails with %s only where it lists the capability', (words, create) => {
  expect(() => instrument(create)).toThrow(words);
  expect(instrument(create, [])).not.toContain('supports');
});

test('an unknown capability is refused', () => {
  expect(() => instrument(bond, ['rates'])).toThrow('declaration: supports must be a list out of random-rates');
});

test("a claim must not see a later date's deflator", () => {
  const evaluate = (paths, into) => {
    CLAIM.evaluate(paths, into);
    if (paths.deflators) into.cashFlows.set(paths.deflators.subarray(-paths.count));
  };
  const check = (claim) => checkClaim(pluginOf('claim', () => claim, { supports: ALL }));
  expect(check(CLAIM)).toContain('supports');
  expect(() => check({ ...CLAIM, evaluate })).toThrow(/supports: in a market with random-rates.* no look ahead/);
});

test('a rule is tried on several assets', () => {
  const rule =
    () =>
    ({ prices }, [units]) =>
      void units.fill(1 / (2 - prices.length));
  const check = (supports) =>
    checkPolicy(pluginOf('policy', () => ({ kind: 'rule', solve: () => ({ data: null }), rule }), { supports }));
  expect(check(['dividends'])).toContain('supports');
  expect(() => check(['several-assets'])).toThrow(/supports: .* positions: .* Infinity/);
});

test('a step is run in the market that it lists, unless it refuses the problem', async () => {
  const run = async ({ problem }) => ({ answer: problem.market.curve ? NaN : 1 });
  const check = (supports, rest = {}) => checkStep(pluginOf('step', () => ({ run, ...rest }), { supports }));
  const refuse = ({ market }) => {
    if (market.curve) throw new InputError('it needs a bond');
  };
  expect(await check(['dividends'])).toContain('supports');
  await expect(check(ALL)).rejects.toThrow(/supports: .* result.answer/);
  expect(await check(ALL, { check: refuse })).not.toContain('supports');
});
