import { allocatePaths } from '@longhedge/core';
import { LAW, moments, presentValues, project, RATE, simulate, stream } from '../account.fixture.js';
import { openBook, toCsv } from '../book.fixture.js';
import { plainCashFlows } from '../riders/plain.fixture.js';

const MARKET = { spot: 100, assets: 2, assetNames: ['stocks', 'bonds'], discount: (time) => Math.exp(-RATE * time) };
const FUNDS = {
  Growth: { weights: { stocks: 1 }, fee: 'Growth fee' },
  Mixed: { weights: { stocks: 0.5, bonds: 0.5 }, fee: 0.004 },
  Safe: { weights: { bonds: 0.8 } },
  Bold: { weights: { stocks: 0.9, bonds: 0.1 }, fee: 0.01 },
};
const CODES = {
  L: {
    product: 'glwb',
    base: 'ratchet',
    withdrawalRate: { 50: 0.05, 70: 0.06 },
    waitingYears: 0,
    lastAge: 95,
    baseFee: 0.01,
  },
  I: { product: 'gmib', base: 'roll-up', rollUpRate: 0.04, incomeRate: 0.09, lastAge: 110 },
  A: { product: 'gmab', horizonYears: 20 },
  W: { product: 'gmwb', base: 'ratchet', withdrawalRate: 0.08, withdrawalsPerYear: 4 },
  R: { product: 'rila', cap: 0.12, buffer: 0.1, segmentReturn: 0.02 },
  M: { product: 'gmmb' },
};
const SETTINGS = {
  funds: FUNDS,
  codes: { product: CODES },
  defaults: { otherFee: 0.01, withdrawalsPerYear: 1 },
  mortality: LAW,
  lapse: { rate: 0.03 },
  settlementsPerYear: 4,
};

function rowsOf(count) {
  const random = stream('rows');
  const whole = (least, most) => least + Math.floor((most - least + 1) * random.uniform());
  return Array.from({ length: count }, (_, index) => {
    const product = Object.keys(CODES)[index % 6];
    const funds = Object.keys(FUNDS).map((name, k) => [name, k === index % 4 || whole(0, 1) ? whole(10, 50) : 0]);
    const guarantee = Math.round(funds.reduce((sum, [, value]) => sum + value, 0) * (0.8 + 0.5 * random.uniform()));
    const monthsToAnniversary = product === 'R' ? 6 : whole(1, 12);
    return {
      product,
      ...Object.fromEntries(funds),
      'Growth fee': whole(1, 9) / 1000,
      guarantee,
      withdrawalBalance: product === 'W' ? guarantee - 5 : '',
      months: monthsToAnniversary + 12 * whole(2, 12),
      monthsToAnniversary,
      policyYear: whole(1, 6),
      age: whole(60, 75) + 0.25,
      fee: whole(5, 15) / 1000,
    };
  });
}

/** The second asset is half as volatile as the first, and independent of it. */
function twoAssets(years, count) {
  const [stocks, random] = [simulate(years, 12, count), stream('bonds')];
  const paths = { ...allocatePaths(MARKET, stocks.grid, count), prices: [stocks.prices[0], stocks.prices[0].slice()] };
  const bonds = paths.prices[1];
  for (let i = count; i < bonds.length; i++)
    bonds[i] = bonds[i - count] * Math.exp((RATE - 0.005) / 12 + (0.1 * random.normal()) / Math.sqrt(12));
  return paths;
}

test('rows with codes and several funds have the cash flows of a plain projection', async () => {
  const rows = rowsOf(24);
  const { claim, warnings } = await openBook(toCsv(rows), SETTINGS, { market: MARKET });
  expect(warnings).toEqual([]);
  const paths = twoAssets(claim.years, 1);
  const left = project(claim, paths).cashFlows;
  const [stocks, bonds] = paths.prices;
  for (const row of rows) {
    const funds = Object.entries(FUNDS).map(([name, { weights, fee = 0 }]) => {
      const { stocks: a = 0, bonds: b = 0 } = weights;
      const growth = [1];
      for (let m = 1; m < stocks.length; m++) {
        const mix = (a * stocks[m]) / stocks[m - 1] + (b * bonds[m]) / bonds[m - 1] + (1 - a - b) * Math.exp(RATE / 12);
        growth.push(growth[m - 1] * mix * Math.exp(-(row[fee] ?? fee) / 12));
      }
      return { value: row[name], growth };
    });
    const terms = { ...SETTINGS, ...SETTINGS.defaults, ...row, ...CODES[row.product] };
    const bond = (_, years) => MARKET.discount(years);
    plainCashFlows(CODES[row.product].product, terms, { funds, index: stocks, bond }).forEach(
      (flow, m) => (left[m] -= flow),
    );
  }
  expect(Math.max(...left.map(Math.abs))).toBeLessThan(1e-9);
});

test.each([
  [64, 0.1],
  [256, 0.025],
])('%i groups have the value of 900 such rows on each path within %f of its spread', async (groups, most) => {
  const { claim } = await openBook(toCsv(rowsOf(900)), { ...SETTINGS, groups }, { market: MARKET });
  const paths = twoAssets(claim.years, 128);
  const [exact, near] = [claim, claim.approximation].map((each) =>
    presentValues(paths, project(each, paths).cashFlows),
  );
  const { mean, deviation } = moments(near.map((value, path) => value - exact[path]));
  expect(Math.hypot(mean, deviation) / moments(exact).deviation).toBeLessThan(most);
});

const DATED = 'product,account,guarantee,fee,birthDate,issueDate,maturityDate\n';
const dated = (rows, settings = {}) =>
  openBook(DATED + rows.map((row) => `gmmb,90,100,0.01,${row}\n`).join(''), {
    mortality: LAW,
    valuationDate: '2024-06-30',
    ...settings,
  });

test.each([
  ['1960-06-30,2020-06-30,2030-06-30', { age: 64, policyYear: 5, monthsToAnniversary: 12, months: 72 }],
  [
    '1959-12-31,2020-01-31,2030-01-31',
    { age: expect.closeTo(64.5, 2), policyYear: 5, monthsToAnniversary: 7, months: 67 },
  ],
  ['1960-06-30,2021-07-31,2031-07-31', { policyYear: 3, monthsToAnniversary: 1, months: 85 }],
  // An anniversary that is ten days ahead has not passed.
  ['1960-06-30,2021-07-10,2024-07-10', { policyYear: 3, monthsToAnniversary: 1, months: 1 }],
])('the dates %s give %j', async (row, terms) => {
  expect((await dated([row])).contracts).toMatchObject([terms]);
});

test('dates that cannot be are named, with their count', async () => {
  const rows = ['2030-01-01,2020-06-30,2030-06-30', '1960-06-30,2014-06-30,2024-06-30', ',2020-06-30,2030-06-30'];
  const { message } = await dated([...rows, '1960-06-30,2020-06-30,2030-06-30']).catch((error) => error);
  expect(message).toContain('3 of 4 rows');
  expect(message).toContain('book.csv:2, column "birthDate": it lies after the valuation date');
  expect(message).toContain('book.csv:3, column "maturityDate": the contract has matured');
  expect(message).toContain('book.csv:4, column "birthDate": it is empty');
  await expect(dated([rows[1]], { valuationDate: undefined })).rejects.toThrow('give `valuationDate`');
});

test('columns that a book never needed stay unread, whatever their names', async () => {
  const text = (headers, cells) =>
    `product,account,guarantee,years,age,Charge,base,withdrawalsPerYear${headers}\ngmwb,90,100,5,60,0.01,,1${cells}\n`;
  const settings = { mortality: LAW, columns: { fee: 'Charge' } };
  const plain = await openBook(text('', ''), settings);
  const more = await openBook(
    text(',Birth date,Issue date,Valuation,baseFee,Withdrawal rate', ',?,soon,x,0.02,0.07'),
    settings,
  );
  expect(more.contracts).toEqual(plain.contracts);
  expect(more.warnings).toEqual([
    expect.stringContaining('no use is made of "Birth date", "Issue date", "Valuation", "baseFee"'),
    expect.stringContaining('1 row with a value under withdrawalRate'),
  ]);
});

test.each([
  ['product,A,B,account,guarantee,years\ngmmb,10,20,45,40,5\n', /column "account": the funds add up to 30/],
  ['product,A,B,guarantee,years\ngmmb,10,-20,40,5\n', /column "B": -20 is below/],
  ['product,A,B,Fund value C,guarantee,years\ngmmb,10,20,5,40,5\n', /"Fund value C" may be account/],
  ['product,A,guarantee,years\ngmmb,10,40,5\n', /no column is headed "B"/],
])('with two funds, %j is refused', async (text, message) => {
  await expect(openBook(text, { funds: { A: {}, B: { beta: 0.5 } } })).rejects.toThrow(message);
});

test("a filler 0 gives way to the product's code, with a warning where it could be meant", async () => {
  const codes = {
    product: {
      U: { product: 'gmmb', base: 'roll-up', rollUpRate: 0.05, baseCap: 1.5 },
      R: { product: 'rila', cap: 0.1, buffer: 0.1 },
    },
  };
  const text = (_) =>
    `product,premium,years,fee,rollUpRate,baseCap,cap,buffer,floor\n${['U', 'R'].map((code) => `${code},100,10,0.01,${Array(5).fill(_)}\n`).join('')}`;
  const [zeros, empty] = await Promise.all(['0', ''].map((cell) => openBook(text(cell), { codes })));
  expect(zeros.contracts).toEqual(empty.contracts);
  expect(empty.contracts).toMatchObject([{ base: { cap: 1.5 } }, { own: { buffer: 0.1, floor: 1 } }]);
  expect(zeros.warnings).toEqual(
    ['rollUpRate', 'buffer'].map((field) => expect.stringContaining(`a 0 under ${field}`)),
  );
});

test('a cap that looks like a percentage gets advice, which leads to the right one', async () => {
  const text = 'product,premium,years,fee,cap,floor\nrila,100,6,0,9.5,0\n';
  expect((await openBook(text)).warnings).toEqual([expect.stringContaining('`units: { cap: percent }`')]);
  expect(await openBook(text, { units: { cap: 'percent' } })).toMatchObject({
    contracts: [{ own: { cap: 0.095 } }],
    warnings: [],
  });
});

test('a default rate for lifetime withdrawals leaves a level gmwb level', async () => {
  const { contracts } = await openBook('product,premium,years\ngmwb,100,10\n', { defaults: { withdrawalRate: 0.05 } });
  expect(contracts).toMatchObject([{ withdrawal: 0.1 }]);
});

test('a row whose fund happens to be the sum of those above is no total', async () => {
  const text = 'product,years,guarantee,fee,A\ngmmb,10,90,0.01,50\ngmmb,10,90,0.01,0.5\ngmmb,10,90,,50.5\n';
  await expect(openBook(text, { funds: { A: {} } })).rejects.toThrow('column "fee": it is empty');
});

test.each([
  ['Cap', 'Large'],
  ['Cap (%)', '120'],
  ['Issue date', 'before 2010'],
])('a column "%s" that a book of plain riders cannot read is left unread', async (header, cell) => {
  const { contracts } = await openBook(`product,premium,years,fee,${header}\ngmmb,100,6,0.01,${cell}\n`);
  expect(contracts).toEqual((await openBook('product,premium,years,fee\ngmmb,100,6,0.01\n')).contracts);
});
