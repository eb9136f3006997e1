import { fileOf, lines } from '../table/files.fixture.js';
import { curveOn, readAssetPrices, readDividends, readVolatilities, valueOn } from './index.js';

const DATES = ['2020-01-31', '2020-02-28', '2020-03-31'];
const dated = (header, ...cells) =>
  fileOf(
    lines(
      `Date,${header}`,
      cells.map((cell, i) => `${DATES[i]},${cell}`),
    ),
    'a.csv',
  );
const valuesOf = async (reading) => [...(await reading).values];
const near = (...values) => values.map((value) => expect.closeTo(value, 12));

test('a date takes the last value by then, unless it is stale', () => {
  const series = { dates: DATES, values: [1, 2, 3] };
  const found = ['2020-01-30', '2020-02-28', '2020-03-04', '2020-03-05', '2020-03-30'].map((date) =>
    valueOn(series, date, 5),
  );
  expect(found).toEqual([undefined, { date: DATES[1], value: 2 }, { date: DATES[1], value: 2 }, undefined, undefined]);
});

test("a day's curve has flat forwards between the tenors that it quotes, and beyond them", () => {
  const history = { dates: DATES.slice(0, 1), tenors: [1, 2, 5], zeroRates: [Float64Array.of(0.01, NaN, 0.03)] };
  const { discount } = curveOn(history, '2020-02-02', 5);
  const exponents = [0, 0.5, 1, 2, 5, 7].map((years) => -Math.log(discount(years)));
  expect(exponents).toEqual(near(0, 0.005, 0.01, 0.045, 0.15, 0.22));
  expect(curveOn(history, '2020-01-30', 5)).toBeUndefined();
});

test.each([
  [dated('Open,High,Low,Close', '1,90,1,18.8', '1,90,1,40.1', '1,90,1,53.5')],
  [dated('VIX', 0.188, 0.401, 0.535)],
  [dated('VIX', '18.8%', '40.1%', '53.5%')],
])('volatilities are read in either unit, and their jumps are no splits (%#)', async (file) => {
  const { values, warnings } = await readVolatilities(file);
  expect([[...values], warnings]).toEqual([near(0.188, 0.401, 0.535), []]);
});

test.each([
  [dated('Close', 3225, 2954, 2584), /a.csv:2: 3225 in "Close", read as a percent, is no implied volatility/],
  [dated('VIX', 18.8, 0.401, 53.5), /a.csv:3: 0.401 in "VIX"/],
])('what is no volatility is refused at its line (%#)', async (file, message) => {
  await expect(readVolatilities(file)).rejects.toThrow(message);
});

describe('dividends', () => {
  const prices = { dates: ['2020-02-03', '2020-02-27', '2020-03-02', '2020-03-31'], values: [100, 50, 1, 200] };
  const read = (file, options) => readDividends(file, prices, options);

  test('in points are divided by the last price, or the first', async () => {
    const file = dated('Price,Dividend,Real Dividend', '9,2,7', '9,2,7', '9,3,7');
    expect(await valuesOf(read(file, { unit: 'points' }))).toEqual(near(0.02, 0.04, 0.015));
  });

  test('end where only zeros follow', async () => {
    const { values, warnings } = await read(dated('Yield', 1.5, 2.5, 0), { unit: 'percent' });
    expect([[...values], warnings]).toEqual([
      near(0.015, 0.025),
      [expect.stringMatching(/a.csv:4: the zeros from here on/)],
    ]);
  });

  test.each([
    [dated('Dividend', 2, 2, 2), {}, /does not say what the numbers in "Dividend" are/],
    [dated('Dividend', 2, 2, 2), { unit: 'decimal' }, /a.csv:2: 2 in "Dividend" is a yield of 200%/],
    [dated('Dividends', 0, 0, 1.4), { unit: 'points' }, /single payments/],
    [dated('Open,Close', '2,2', '2,2', '2,2'), { unit: 'points' }, /no column is clearly/],
  ])('are refused when they could be misread (%#)', async (file, options, message) => {
    await expect(read(file, options)).rejects.toThrow(message);
  });
});

test.each([
  [dated('DAX,SPX', '10,20', '11,21', '12,22')],
  [
    fileOf(
      lines(
        'Date,Ticker,Close',
        DATES.flatMap((date, i) => [`${date},DAX,${10 + i}`, `${date},SPX,${20 + i}`]),
      ),
    ),
  ],
])('assets that share a file take the column or the symbol of their name (%#)', async (file) => {
  const read = await readAssetPrices(['spx', 'dax'].map((name) => ({ name, file })));
  expect(read.map(({ values }) => [...values])).toEqual([
    [20, 21, 22],
    [10, 11, 12],
  ]);
  await expect(readAssetPrices(['spx', 'ftse'].map((name) => ({ name, file })))).rejects.toThrow(/ftse/);
});
