import { checkClaim } from '@longhedge/core/conformance';
import { LAW, load } from './account.fixture.js';
import { syntheticPoints, toCsv } from './book.fixture.js';
import plugins from './index.js';

const LIFE = { age: 68.4, mortality: LAW };
const LAPSE = { rate: 0.05, surrenderCharges: [0.05, 0.03] };
const UNRULY = { lapse: { ...LAPSE, dynamic: {} }, fund: { beta: 1.2, trackingError: 0.04 } };
const IN_FORCE = { months: 40, account: 9e4, guarantee: 1e5, monthsToAnniversary: 4, policyYear: 2, fee: 0.02 };
const FILES = {
  'book.csv': toCsv(syntheticPoints(12).map((point) => ({ ...point, months: point.months % 30 || 30 }))),
};

const CASES = {
  'ratchet-gmmb': [{ years: 10 }, { months: 30 }],
  european: [
    { option: 'call', strike: 110, years: 2 },
    { option: 'put', strike: 100, months: 1 },
  ],
  gmmb: [
    { years: 10 },
    { ...IN_FORCE, ...LIFE, lapse: LAPSE, base: 'ratchet', deathBenefit: { base: 'ratchet' } },
    { ...IN_FORCE, ...LIFE, base: 'roll-up', rollUpRate: 0.03, deathBenefit: { guarantee: 8e4 } },
    { months: 14, ...LIFE, ...UNRULY, deathBenefit: { base: 'ratchet' } },
  ],
  gmdb: [{ years: 3, ...LIFE, fee: 0.01, base: 'roll-up', rollUpRate: 0.05 }],
  gmwb: [
    { years: 10, withdrawalsPerYear: 4, fee: 0.01 },
    { ...IN_FORCE, ...LIFE, ...UNRULY, deathBenefit: { base: 'ratchet', guarantee: 1.1e5 } },
  ],
  glwb: [
    { ...LIFE, lastAge: 74, withdrawalRate: 0.2, withdrawalsPerYear: 2, base: 'ratchet', baseFee: 0.01, ...UNRULY },
  ],
  gmib: [{ years: 3, ...LIFE, incomeRate: 0.08, base: 'greater-of', rollUpRate: 0.05, lapse: LAPSE }],
  gmab: [{ ...IN_FORCE, renewalYears: 1.5, horizonYears: 6, base: 'ratchet', otherFee: 0.01 }],
  rila: [{ months: 30, cap: 0.1, buffer: 0.1, segmentReturn: -0.05, ...LIFE, lapse: LAPSE, deathBenefit: {} }],
  book: [{ file: 'book.csv', mortality: LAW, groups: 4, ...UNRULY }],
};

test.each(plugins)('$type has cases, and conforms in each', async (plugin) => {
  expect(Object.keys(CASES)).toContain(plugin.type);
  for (const parameters of CASES[plugin.type]) {
    checkClaim(plugin, parameters, plugin.load && (await load(plugin, parameters, FILES)));
  }
});
