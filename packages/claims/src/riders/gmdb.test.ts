import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { alive, expectWorth, largestGap, LAW, load, make, near, onePath } from '../account.fixture.js';
import { project, put, simulate } from '../account.fixture.js';
import { gmdb, gmmb } from '../index.js';

test.each([0, 0.04])('with a roll-up of %d, the benefits are puts weighted by deaths', (rollUpRate) => {
  const paths = simulate(8, 4, 30_000);
  const claim = make(gmdb, { years: 8, fee: 0.01, age: 72, mortality: LAW, base: 'roll-up', rollUpRate });
  const puts = Array.from({ length: 32 }, (_, k) => (k + 1) / 4).map(
    (time) => (alive(72, time - 0.25) - alive(72, time)) * put(100, 100 * (1 + rollUpRate) ** time, time, 0.01),
  );
  expectWorth(
    paths,
    project(claim, paths).parts['death-benefits'],
    puts.reduce((sum, value) => sum + value),
  );
});

test('riders on one account pay what each would alone, for one fee', () => {
  const paths = simulate(6, 4, 100);
  const [shared, death] = [
    { years: 6, fee: 0.02, age: 75, mortality: LAW },
    { base: 'ratchet', guarantee: 90 },
  ];
  const both = project(make(gmmb, { ...shared, deathBenefit: death }), paths).parts;
  const alone = {
    ...project(make(gmmb, shared), paths).parts,
    ...project(make(gmdb, { ...shared, ...death }), paths).parts,
  };
  expect(Object.keys(both).sort()).toEqual(Object.keys(alone).sort());
  for (const name of Object.keys(both)) expect(largestGap(both[name], alone[name])).toBeLessThan(1e-12);
});

test('it needs mortality', () => {
  expect(() => make(gmdb, { years: 5, age: 60 })).toThrow(/needs mortality/);
});

/** With a benefit of 1 for each death, the cash flows are the deaths. */
function deaths(terms, table, stepsPerYear = 1) {
  const claim = make(
    gmdb,
    { guarantee: 101, mortality: { file: 'q.csv' }, settlementsPerYear: stepsPerYear, ...terms },
    { table },
  );
  const flat = onePath(stepsPerYear, Array(claim.years * stepsPerYear + 1).fill(100));
  return [...project(claim, flat).cashFlows.slice(1)];
}

describe('a table', () => {
  const table = { file: 'q.csv', firstAge: 60, rates: Float64Array.of(0.1, 0.2, 0.3, 0.4) };
  const select = { firstAge: 58, rates: [Float64Array.of(0.01, 0.02, 0.03), Float64Array.of(0.04, 0.05, 0.06)] };

  test('has a constant force between birthdays', () => {
    expect(deaths({ years: 2, age: 60 }, table)).toEqual(near([0.1, 0.9 * 0.2]));
    expect(deaths({ years: 1, age: 60.75 }, table)).toEqual(near([1 - 0.9 ** 0.25 * 0.8 ** 0.75]));
  });

  test('gives select rates by issue age and policy year, and then ultimate ones', () => {
    expect(deaths({ years: 3, age: 60, policyYear: 2 }, { ...table, select })).toEqual(
      near([0.05, 0.95 * 0.06, 0.95 * 0.94 * 0.3]),
    );
    expect(() => deaths({ years: 1, age: 60 }, { ...table, select })).toThrow(
      /issue is 60, and q.csv has select rates for 58 to 59/,
    );
  });

  test('must cover the term, unless it ends in certain death', () => {
    expect(deaths({ years: 4, age: 60 }, table)).toHaveLength(4);
    expect(() => deaths({ years: 4, age: 60.5 }, table)).toThrow(/ages 60 to 64, and q.csv has them for 60 to 63/);
    expect(() => deaths({ years: 1, age: 59.9 }, table)).toThrow(/ages 59 to 60/);
    const closed = { ...table, rates: Float64Array.of(0.5, 1) };
    expect(deaths({ years: 4, age: 60 }, closed)).toEqual(near([0.5, 0.5, 0, 0]));
    expect(() => deaths({ years: 1, age: 62 }, closed)).toThrow(/has them for 60 to 61/);
  });

  test('in rates per thousand is refused with the key that settles it', async () => {
    const files = { 'q.csv': `age,qx\n${[60, 61, 62, 63, 64, 65].map((age) => `${age},${age - 50}\n`).join('')}` };
    await expect(load(gmdb, { mortality: { file: 'q.csv' } }, files)).rejects.toMatchObject({
      key: ['mortality', 'per'],
    });
    const { data } = await load(gmdb, { mortality: { file: 'q.csv', per: 1000 } }, files);
    expect(deaths({ years: 1, age: 62 }, data.table)).toEqual(near([0.012]));
  });

  testNeeding('the reference data', sharedFolder)('as it is downloaded gives its deaths at 65', async () => {
    const folder = join(sharedFolder, 'data/mortality');
    const answers = {
      'soa_t1699_1996iam_male.csv': 0.010564,
      'soa_t2585_2012iam_period_male.xml': 0.008106,
      'ssa_2021_male_age_qx.csv': 0.019914,
    };
    for (const [file, rate] of Object.entries(answers)) {
      const { data } = await load(gmdb, { mortality: { file } }, { [file]: readFileSync(join(folder, file)) });
      expect(deaths({ years: 1, age: 65 }, data.table, 4).reduce((sum, share) => sum + share)).toBeCloseTo(rate, 12);
      if (file.startsWith('ssa')) expect(() => deaths({ years: 56, age: 65 }, data.table)).toThrow(/for 0 to 119/);
    }
  });
});
