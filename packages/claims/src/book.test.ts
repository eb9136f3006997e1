import { DYNAMIC, largestGap, LAW, make, moments, presentValues, project } from './account.fixture.js';
import { simulate, stream } from './account.fixture.js';
import { openBook as open, syntheticPoints, toCsv } from './book.fixture.js';
import { gmdb, gmmb, gmwb } from './index.js';

const LAPSE = { schedule: [0.02, 0.03, 0.04, 0.15, 0.06], dynamic: DYNAMIC, surrenderCharges: [0.06, 0.05, 0.04] };
const ASSUMED = { mortality: LAW, lapse: LAPSE };

/** A model point as a claim of its own. */
function single(point, settings) {
  const { product, deathBase, deathRollUpRate, deathGuarantee, ...terms } = Object.fromEntries(
    Object.entries(point).filter(([, value]) => value !== ''),
  );
  const deathBenefit = deathBase && { base: deathBase, rollUpRate: deathRollUpRate, guarantee: deathGuarantee };
  return make({ gmmb, gmdb, gmwb }[product.slice(0, 4)], { ...terms, deathBenefit, ...settings });
}

test.each([
  ['quarterly', ASSUMED],
  ['monthly, with a fund', { ...ASSUMED, fund: { beta: 0.8, trackingError: 0.03 }, settlementsPerYear: 12 }],
])('settled %s, a book is the sum of its contracts, part by part', async (_name, settings) => {
  const points = syntheticPoints(40);
  const { claim } = await open(toCsv(points), { ...settings, groups: 8 });
  const paths = simulate(claim.years, 12, 16);
  const { cashFlows, parts } = project(claim, paths, stream('own'));
  const left = { cashFlows, ...parts };
  expect(Object.values(left).map((amounts) => amounts.some((amount) => amount > 1))).toEqual(Array(6).fill(true));
  for (const point of points) {
    const prices = [paths.prices[0].subarray(0, (point.months + 1) * paths.count)];
    const own = project(
      single(point, settings),
      { ...paths, grid: { stepsPerYear: 12, steps: point.months }, prices },
      stream('own'),
    );
    for (const [name, amounts] of Object.entries({ cashFlows: own.cashFlows, ...own.parts })) {
      amounts.forEach((amount, i) => (left[name][i] -= point.count * amount));
    }
  }
  for (const amounts of Object.values(left))
    expect(Math.max(...amounts.map(Math.abs))).toBeLessThan(1e-12 * claim.notional);
});

test('64 groups have the states of 1,000 model points, and their value on each path within 2% of its spread', async () => {
  const { claim, data } = await open(toCsv(syntheticPoints(1000, 2)), ASSUMED);
  const paths = simulate(claim.years, 12, 128);
  const [full, quick] = [claim, claim.approximation].map((each) => project(each, paths));
  const [exact, near] = [full, quick].map(({ cashFlows }) => presentValues(paths, cashFlows));
  const { mean, deviation } = moments(near.map((value, path) => value - exact[path]));
  expect(Math.hypot(mean, deviation) / moments(exact).deviation).toBeLessThan(0.02);
  expect(data.groups).toHaveLength(64);
  expect(data.groups.flatMap((group) => [...group]).sort((a, b) => a - b)).toEqual([...Array(1000).keys()]);
  expect(Object.keys(full.states)).toEqual(['account', 'withdrawal-account', 'ratchet', 'in-force']);
  for (const name of Object.keys(full.states)) expect(largestGap(full.states[name], quick.states[name])).toBe(0);
});

test('withdrawals in different months, which end in different years, are grouped without bias', async () => {
  const rows = Array.from({ length: 96 }, (_, k) => `gmwb,100,${12 * Math.ceil((25 + k) / 12)},${25 + k}\n`);
  const { claim } = await open(`product,account,guarantee,months\n${rows.join('')}`, { groups: 3 });
  const paths = simulate(claim.years, 12, 256);
  const [exact, near] = [claim, claim.approximation].map((each) =>
    presentValues(paths, project(each, paths).cashFlows),
  );
  expect(Math.abs(moments(near).mean - moments(exact).mean) / moments(exact).deviation).toBeLessThan(0.02);
});

test('what a missing column leaves to be assumed is said, unless defaults say it', async () => {
  const text = 'product,premium,months\ngmmb,100,30\n';
  const fields = async (defaults?) =>
    (await open(text, { lapse: LAPSE, defaults })).warnings.map((warning) => /has no (\w+)/.exec(warning)[1]);
  expect(await fields()).toEqual(['fee', 'policyYear', 'monthsToAnniversary']);
  expect(await fields({ fee: 0, policyYear: 1, monthsToAnniversary: 6 })).toEqual([]);
});

test('yearly withdrawals that are only assumed, and fees that are too small to be meant, get a warning', async () => {
  const text = 'product,premium,years,fee\ngmwb,100,5,0.02\n';
  expect((await open(text)).warnings).toEqual([expect.stringContaining('withdrawals are yearly')]);
  const { warnings } = await open(text, { defaults: { withdrawalsPerYear: 1 }, units: { fee: 'percent' } });
  expect(warnings).toEqual([expect.stringContaining('check `units`')]);
});

test('in force, a death benefit shares the guarantee only if it has the same kind of base', async () => {
  const rows = (deathBase) =>
    `product,account,guarantee,years,age,base,deathBase\ngmmb+gmdb,100,120,5,60,ratchet,${deathBase}\n`;
  expect((await open(rows('ratchet'), { mortality: LAW })).contracts).toMatchObject([{ death: { level: 1.2 } }]);
  await expect(open(rows('return-of-premium'), { mortality: LAW })).rejects.toThrow(/book.csv:2.*deathGuarantee/);
});

test('the premium stands in for a guarantee that cannot have moved', async () => {
  const { contracts } = await open('product,premium,account,years\ngmmb,100,80,5\n');
  expect(contracts).toMatchObject([{ account: 80, base: { level: 1.25 } }]);
});

test('copies of contracts lose nothing by being grouped', async () => {
  const points = syntheticPoints(6, 3).flatMap((point) =>
    [1, 2, 3].map((count) => ({ ...point, id: point.id + count, count })),
  );
  const { claim } = await open(toCsv(points), { ...ASSUMED, groups: 6 });
  const paths = simulate(claim.years, 12, 32);
  const [full, quick] = [claim, claim.approximation].map((each) => project(each, paths).cashFlows);
  expect(largestGap(full, quick)).toBeLessThan(1e-12 * claim.notional);
});

test('a small book is not grouped, runs whole years, and takes one fee for all', async () => {
  const text = (a, b) => `product,premium,months,fee\ngmmb,100,30,${a}\ngmwb,300,12,${b}\n`;
  const [{ claim }, level] = [await open(text(0.01, 0.02)), await open(text(0.03, 0.03))];
  expect(claim).toMatchObject({ years: 3, frequency: 2, notional: 400 });
  expect(claim.approximation).toBeUndefined();
  const paths = simulate(3, 2, 4);
  expect(project(claim.withFee(0.03), paths)).toEqual(project(level.claim, paths));
});

test("a file in its owner's words reads like one in ours", async () => {
  const ours =
    'product,account,guarantee,years,fee,base,age\ngmmb,1250.5,2000,5,0.015,ratchet,60\ngmdb,900,1000,7.25,0.01,ratchet,70\n';
  const theirs =
    'Bestand\nTarif;Wert;GUARANTEE;Laufzeit;Gebühr;Art;Alter;Sex\nE;1.250,50;2.000,00;5;1,5;h;60;m\nT;900;1.000,00;7,25;;H;70;F\n';
  const { contracts, points, data, warnings } = await open(theirs, {
    columns: {
      product: 'Tarif',
      account: 'Wert',
      years: 'Laufzeit',
      fee: 'Gebühr',
      base: 'Art',
      age: 'alter',
      class: 'Sex',
    },
    codes: { product: { E: 'gmmb', T: 'gmdb' }, base: { H: 'ratchet' } },
    units: { fee: 'percent' },
    defaults: { fee: 0.01, monthsToAnniversary: 12 },
    mortalityByClass: { F: { ...LAW, scale: 1e-6 }, M: LAW },
  });
  expect(contracts).toEqual((await open(ours, { mortality: LAW })).contracts);
  expect(points.map(({ mortality }) => data.mortalities[mortality].scale)).toEqual([2.7e-6, 1e-6]);
  expect(warnings).toEqual([]);
});

test('the withdrawals of an empty account are paid in full', async () => {
  const { claim } = await open('product,account,guarantee,years\ngmwb,0,300,3\n', {
    lapse: LAPSE,
    settlementsPerYear: 4,
  });
  const { cashFlows } = project(claim, simulate(3, 4, 1));
  expect(cashFlows.reduce((sum, flow) => sum + flow)).toBeCloseTo(300, 4);
});

test('every bad row is named, with its column and its cause', async () => {
  const rows = [
    ['gmxb,100,5,0.01,ratchet,,60', '"product": "gmxb" is none of'],
    ['gmmb,-100,5,0.01,ratchet,,60', '"premium": -100 is below'],
    ['gmmb,100,5.1,0.01,ratchet,,60', '"years": 5.1 years is not a whole number of months'],
    ['gmmb,100,5,1.5,ratchet,,60', '"fee": 1.5 is above the most, 0.1; for percentages'],
    ['gmmb,100,5,,ratchet,,60', '"fee": it is empty'],
    ['gmmb,100,5,0.01,roll-up,,60', '"rollUpRate": it is empty'],
    ['gmmb,100,5,0.01,ratchet,0.03,60', '"rollUpRate": there is a rate, but no base'],
    ['gmwb,100,5,0.01,ratchet,,60', '"base": the withdrawals of a gmwb have no ratchet'],
    ['gmdb,100,5,0.01,ratchet,,160', '"age": 160 is above'],
  ];
  const text = `product,premium,years,fee,base,rollUpRate,age\ngmmb,100,5,0.01,ratchet,,60\n${rows.map(([row]) => `${row}\n`).join('')}`;
  const { message } = await open(text, { mortality: LAW }).catch((error) => error);
  expect(message).toContain('9 of 10 rows');
  rows.forEach(([, fault], index) => expect(message).toContain(`book.csv:${index + 3}, column ${fault}`));
});

test.each([
  ['product,premium,years\ngmdb,100,5\n', /needs `mortality`/],
  ['product,account,years\ngmmb,100,5\n', /there is no guarantee/],
  ['product,premium,account,years\ngmwb,100,60,5\n', /book.csv:2.*what is still to be withdrawn/],
  ['product,premium,account,years,base\ngmmb,100,60,5,ratchet\n', /book.csv:2.*today's base/],
  ['product,premium,years,months\ngmmb,100,5,6\n', /given in years too/],
  ['product,premium,years,Rider fee\ngmmb,100,5,0.01\n', /"Rider fee" may be fee/],
])('%j is refused', async (text, message) => {
  await expect(open(text)).rejects.toThrow(message);
});
