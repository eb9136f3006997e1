import { create } from './claims.fixture.js';
import claims from './index.js';

const NEEDED = {
  ...{ option: 'put', strike: 100, age: 60, mortality: { type: 'gompertz-makeham' } },
  ...{ incomeRate: 0.06, horizonYears: 0.25, cap: 0.1, buffer: 0.1, segmentYears: 0.25 },
};

describe.each(claims.filter(({ schema }) => 'years' in schema.properties))('the term of $type', (plugin) => {
  const withTerm = (term) => create(plugin, { ...NEEDED, ...term });

  test('is given in years or in months', () => {
    expect(withTerm({ years: 0.25 }).years).toBe(0.25);
    expect(withTerm({ months: 3 }).years).toBe(0.25);
  });

  test('is given exactly once', () => {
    expect(() => withTerm({})).toThrow(/no term; give either years or months/);
    expect(() => withTerm({ years: 1, months: 12 })).toThrow(
      expect.objectContaining({ name: 'InputError', key: ['months'] }),
    );
  });
});
