import fc from 'fast-check';
import { DYNAMIC, LAW, make, project, RATE, simulate } from '../account.fixture.js';
import plugins from '../index.js';
import { plainCashFlows } from './plain.fixture.js';

const plugin = (type) => plugins.find((each) => each.type === type);
const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const percent = (min, max) => fc.integer({ min, max }).map((whole) => whole / 100);

const LIMITS = { baseCap: maybe(percent(100, 160)), baseLastAge: maybe(fc.integer({ min: 74, max: 80 })) };
const BASES = fc.oneof(
  fc.constant({}),
  fc.record({ base: fc.constant('ratchet'), ...LIMITS }),
  fc.record({ base: fc.constantFrom('roll-up', 'greater-of'), rollUpRate: percent(1, 8), ...LIMITS }),
);
const SHARED = fc.record({
  premium: fc.constant(100),
  account: fc.integer({ min: 40, max: 150 }),
  guarantee: fc.integer({ min: 90, max: 130 }),
  fee: percent(0, 3),
  otherFee: maybe(percent(1, 2)),
  baseFee: maybe(percent(1, 6)),
  age: fc.integer({ min: 70 * 8, max: 74 * 8 }).map((eighths) => eighths / 8),
  mortality: fc.constant(LAW),
  monthsToAnniversary: fc.integer({ min: 1, max: 12 }),
  policyYear: fc.integer({ min: 1, max: 3 }),
  settlementsPerYear: fc.constantFrom(1, 4, 12),
  lapse: maybe(
    fc.record({
      schedule: fc.constant([0.02, 0.1, 0.05]),
      dynamic: maybe(fc.constant(DYNAMIC)),
      surrenderCharges: fc.constant([0.05, 0.04, 0.03, 0.02]),
    }),
  ),
  deathBenefit: maybe(BASES.map((base) => ({ ...base, guarantee: 110 }))),
});
const months = fc.integer({ min: 13, max: 130 });
const withdrawalsPerYear = fc.constantFrom(1, 4, 12);
const lastAge = fc.integer({ min: 88, max: 92 });

const RIDERS = [
  ['gmmb', 'with every base', BASES, fc.record({ months })],
  ['gmdb', 'with every base', BASES, fc.record({ months, deathBenefit: fc.constant(undefined) })],
  ['gmwb', 'level', fc.constant({}), fc.record({ months, withdrawalsPerYear })],
  [
    'gmwb',
    'by a rate',
    BASES,
    fc.record({
      months,
      withdrawalsPerYear,
      withdrawalRate: percent(5, 20),
      withdrawalBalance: fc.integer({ min: 0, max: 120 }),
    }),
  ],
  [
    'glwb',
    'for life',
    BASES,
    fc.record({
      lastAge,
      withdrawalsPerYear,
      withdrawalRate: fc.oneof(percent(4, 12), fc.constant({ 60: 0.05, 73: 0.07, 76: 0.1 })),
      waitingYears: fc.integer({ min: 0, max: 4 }),
      utilisation: maybe(percent(50, 100)),
    }),
  ],
  [
    'gmib',
    'by either key',
    BASES,
    fc.oneof(
      fc.record({ months, lastAge, incomeRate: percent(10, 25) }),
      fc.record({ months, lastAge, annuityInterest: percent(3, 9) }),
    ),
  ],
  [
    'gmab',
    'renewing',
    BASES,
    fc.record({
      months,
      renewalYears: maybe(fc.constantFrom(1, 2.5, 5)),
      horizonYears: maybe(fc.constantFrom(11, 15.25)),
    }),
  ],
  [
    'rila',
    'with a buffer or a floor',
    fc.oneof(fc.record({ buffer: percent(5, 20) }), fc.record({ floor: percent(0, 20) })),
    fc.record({
      months,
      cap: percent(5, 30),
      segmentYears: fc.constantFrom(0.5, 1, 3),
      segmentReturn: percent(-20, 20),
    }),
  ],
];

/** Rates that differ from path to path: each has a flat curve of its own. */
const rateOn = (path) => 0.01 + 0.02 * path;
const MARKET = {
  spot: 100,
  discount: (time) => Math.exp(-RATE * time),
  curve: {
    bond: (_time, payments) => (_states, _from, into) =>
      into.forEach((_, path) => {
        into[path] = payments.reduce((sum, { years, amount }) => sum + amount * Math.exp(-rateOn(path) * years), 0);
      }),
  },
};

test.each(RIDERS)('a %s %s has the cash flows of a plain projection', (type, _name, bases, own) => {
  let paying = 0;
  const property = fc.property(SHARED, bases, own, (...parts) => {
    const terms = Object.assign({}, ...parts);
    const claim = make(plugin(type), terms, undefined, MARKET);
    const paths = simulate(claim.years, 12, 4);
    const { cashFlows } = project(claim, paths);
    const byPath = (values, path) => [...values].filter((_, i) => i % paths.count === path);
    for (let path = 0; path < paths.count; path++) {
      const index = byPath(paths.prices[0], path);
      const bond = (_, years) => Math.exp(-rateOn(path) * years);
      const plain = plainCashFlows(type, terms, { index, funds: [{ value: terms.account, growth: index }], bond });
      const gaps = byPath(cashFlows, path).map((flow, month) => Math.abs(flow - (plain[month] ?? 0)));
      expect(Math.max(...gaps)).toBeLessThan(1e-9);
      if (plain.some((flow) => flow > 0.01)) paying++;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
  expect(paying).toBeGreaterThan(40);
});

const LIFE = { age: 65, mortality: LAW };

test.each([
  ['glwb', { withdrawalRate: 0.05, age: 65 }, /needs mortality/],
  ['glwb', { withdrawalRate: { 70: 0.05 }, ...LIFE }, /start at the age of 66, and the rates at 70/],
  ['glwb', { withdrawalRate: 0.05, ...LIFE, lastAge: 65 }, /no withdrawal by the last age/],
  [
    'glwb',
    { withdrawalRate: 0.05, ...LIFE, guarantee: 100, policyYear: 4, deathBenefit: {} },
    /deathBenefit.guarantee/,
  ],
  ['glwb', { withdrawalRate: { 60: 0.05 }, ...LIFE, guarantee: 100, policyYear: 4 }, /earlier age may have fixed/],
  ['gmmb', { years: 10, base: 'ratchet', age: 60, baseLastAge: 10 }, /lies before the one at issue/],
  ['gmib', { years: 10, ...LIFE }, /either incomeRate or annuityInterest/],
  ['gmib', { years: 10, ...LIFE, incomeRate: 0.06, lastAge: 75 }, /no income would be paid/],
  ['gmab', { years: 10, renewalYears: 1.1 }, /not a whole number of months/],
  ['rila', { years: 6, cap: 0.1, buffer: 0.1, floor: 0.1 }, /either a buffer or a floor/],
  ['rila', { months: 30, cap: 0.1, buffer: 0.1 }, /began 6 months ago; .* segmentReturn/],
  ['rila', { years: 6, cap: 0.1, buffer: 0.1, fund: { beta: 0.5 } }, /follows an index/],
  ['gmwb', { years: 10, base: 'ratchet' }, /without a withdrawalRate/],
  ['gmwb', { years: 10, withdrawalRate: 0.05, account: 50, guarantee: 100 }, /withdrawalBalance/],
  ['gmmb', { years: 10, baseCap: 2 }, /never rises/],
  ['gmmb', { years: 10, base: 'ratchet', baseCap: 2, account: 50, guarantee: 100 }, /give its premium/],
])('a %s with %j is refused', (type, terms, message) => {
  expect(() => make(plugin(type), terms)).toThrow(message);
});

test('a lifetime term is rounded up to whole years, so that any hedge fills it', () => {
  const terms = { withdrawalRate: 0.05, withdrawalsPerYear: 4, mortality: LAW, age: 65.4, lastAge: 100 };
  expect(make(plugin('glwb'), terms)).toMatchObject({ years: 35, frequency: 4 });
});
