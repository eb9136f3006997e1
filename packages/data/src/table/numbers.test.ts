import { fileOf } from './files.fixture.js';
import { isNumeric, readNumbers, toNumber } from './numbers.js';
import { readTable } from './read-table.js';

test.each([
  ['1,234,567.5', 'point', 1234567.5],
  ['12,34,567.5', 'point', 1234567.5],
  ['1’234.5 CHF', 'point', 1234.5],
  ['1\u202f234,5\xa0€', 'comma', 1234.5],
  ['R$ 1.234', 'comma', 1234],
  ['−.5', 'point', -0.5],
  ['($1,200)', 'point', -1200],
  ['$(12)', 'point', -12],
  ['1,5E-03', 'comma', 0.0015],
  ['+2.5 %', 'point', 2.5],
])('%s with a decimal %s', (cell, mark, value) => expect(toNumber(cell, mark)).toBe(value));

test.each(['', '1.2.3', '12,34.5', '1 2', '0x10', '1e999', '--5', '(5', 'PE10', '1.2M', '2020-01'])(
  '"%s" is no number',
  (cell) => expect(isNumeric(cell)).toBe(false),
);

async function secondColumn(text, options = {}) {
  const table = await readTable(fileOf(text));
  return [...readNumbers(table, table.rows, 1, options).values];
}

test('the decimal mark comes from the column, the other columns, the separator or the option', async () => {
  expect(await secondColumn('a;1,234\nb;1,5\nc;n/a')).toEqual([1.234, 1.5, NaN]);
  expect(await secondColumn('a;1,234;0.5')).toEqual([1234]);
  expect(await secondColumn('a,1.234')).toEqual([1.234]);
  expect(await secondColumn('a;1.234', { decimal: 'comma' })).toEqual([1234]);
  await expect(secondColumn('a;1.234')).rejects.toThrow(/`decimal: point`/);
  await expect(secondColumn('a;1,5\nb;1.5\nc;2,5')).rejects.toThrow(/:2: "1.5"/);
});
