import { readFileSync } from 'node:fs';
import { read } from './files.fixture.js';

/** The samples are synthetic. The workbooks were saved by LibreOffice, XlsxWriter and openpyxl. */
const sample = (name, options = {}) => read(readFileSync(new URL(`samples/${name}`, import.meta.url)), options);

const DAILY = [300, '2015-01-02', 101.3, '2016-02-25', 141.34, 0];
const MONTHLY = [24, '2020-01-31', 1000, '2021-12-31', 877.67, 0];

test.each([
  ['dates-from-1904.xlsx', DAILY],
  ['chart-sheet.xlsx', DAILY],
  ['zip64.xlsx', DAILY],
  ['cells-without-references.xlsx', DAILY],
  ['space-after-quote.csv', DAILY],
  ['month-abbreviation.csv', MONTHLY],
  ['summary-block-above.csv', MONTHLY],
  ['prices-beside-returns.csv', MONTHLY],
  ['real-and-nominal.csv', MONTHLY],
  ['error-in-first-date.xlsx', [23, '2020-02-29', 1104.65, '2021-12-31', 877.67, 1]],
])('%s', async (name, expected) => {
  const { dates, prices, skippedRows } = await sample(name);
  expect([dates.length, dates[0], prices[0], dates.at(-1), prices.at(-1), skippedRows]).toEqual(expected);
});

test('the summary gives the whole header, which also names the column', async () => {
  expect((await sample('real-and-nominal.csv', { column: 'P' })).summary).toContain('"S&P Comp. P"');
  const { summary, prices } = await sample('real-and-nominal.csv', { column: 'Real Total Return Price' });
  expect([summary, prices.at(-1)]).toEqual([expect.stringContaining('"Real Total Return Price"'), 908.45]);
});

test('cells formatted as percentages read as their text does', async () => {
  const [cells, text] = await Promise.all(
    ['xlsx', 'csv'].map((type) => sample(`percent-cells.${type}`, { returns: 'percent' })),
  );
  expect([cells.prices, cells.warnings]).toEqual([text.prices, []]);
});

test('a title that speaks of returns is no header', async () => {
  const { dates, prices } = await sample('title-with-returns.csv', { returns: 'percent', column: 'Fund' });
  expect([dates.length, dates[1]]).toEqual([25, '2001-01-31']);
  expect(prices[2]).toBeCloseTo((1 - 0.0949) * (1 - 0.0299), 12);
});

test('a calendar grid is refused as one', () =>
  expect(sample('calendar-grid.csv')).rejects.toThrow(/:2: the layout is a calendar grid/));
