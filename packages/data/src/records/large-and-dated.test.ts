import { readRecords } from './index.js';

const read = (text, fields, options = {}) =>
  readRecords({ name: 'f.csv', bytes: Buffer.from(text) }, { fields, mostRows: 1e6, ...options }, (values, line) => ({
    ...values,
    line,
  }));

const DATES = { from: { kind: 'date' }, to: { kind: 'date' }, amount: { kind: 'money' } };
const dates = (rows, options?) =>
  read(`from,to,amount\n${rows.map((row, i) => `${row},${2 ** i}\n`).join('')}`, DATES, options);
const firsts = (write) => Array.from({ length: 9 }, (_, k) => `${write(k + 1, 1990 + k)},${write(12 - k, 2030 + k)}`);

test.each([
  ['one date that has no other reading', ['03/04/2001,25/12/2030', '05/06/2002,01/02/2031'], '2001-04-03'],
  ['the same, month first', ['03/04/2001,12/25/2030', '05/06/2002,01/02/2031'], '2001-03-04'],
  ['days that are all the first', firsts((month, year) => `1/${month}/${year}`).reverse(), '1998-09-01'],
  ['the same, month first', firsts((month, year) => `${month}/1/${year}`).reverse(), '1998-09-01'],
  ['names, digits and serial numbers', ['3 Apr 2001,20301225', '37000,00000000'], '2001-04-03'],
])('the order of day and month is settled by %s', async (_name, rows, first) => {
  expect((await dates(rows)).records[0].from).toBe(first);
});

test('dates that nothing settles are asked about, and the answer is followed', async () => {
  const rows = ['03/04/2001,05/06/2030'];
  await expect(dates(rows)).rejects.toThrow(
    '`dateOrder: day-first` for 2001-04-03, or `dateOrder: month-first` for 2001-03-04',
  );
  expect((await dates(rows, { dateOrder: 'month-first' })).records).toMatchObject([
    { from: '2001-03-04', to: '2030-05-06' },
  ]);
});

test.each([
  [['03/04/61,25/12/30'], /f.csv:2: "03\/04\/61" has a year of two digits/],
  [['1961,2030-12-25'], /column "from": "1961" is not a date/],
  [['25/12/2001,26/12/2030', '12/25/2001,27/12/2030'], /f.csv:3, column "from": .* when read day-first/],
  [firsts((month, year) => `${year}-01-${String(month).padStart(2, '0')}`), /days and months seem swapped/],
])('%j is refused', async (rows, message) => {
  await expect(dates(rows)).rejects.toThrow(message);
});

const LARGE = { id: { kind: 'id' }, note: { kind: 'text' }, amount: { kind: 'money' } };
const ROWS = 6000;
/** Over a megabyte, with a line break inside each note. */
const large = (amount) =>
  `id;note;amount\n${Array.from({ length: ROWS }, (_, i) => `P${i};"${'x'.repeat(400)}\ny";${amount(i)}\n`).join('')}`;

test('a file of several pieces keeps its lines, and its last rows still show the decimal mark', async () => {
  const { records } = await read(
    large((i) => (i === ROWS - 1 ? '2,5' : i === ROWS - 2 ? '1,500' : 7)),
    LARGE,
  );
  expect(records).toHaveLength(ROWS);
  expect(records.slice(-2)).toMatchObject([{ amount: 1.5 }, { id: `P${ROWS - 1}`, amount: 2.5, line: 2 * ROWS + 1 }]);
});

test('its bad rows and its size are refused as those of a small one are', async () => {
  const text = large((i) => (i === ROWS - 5 ? 'many' : 7));
  await expect(read(text, LARGE)).rejects.toThrow(
    `1 of ${ROWS} rows cannot be used\n  f.csv:${2 * ROWS - 7}, column "amount"`,
  );
  await expect(read(text, LARGE, { mostRows: ROWS - 1 })).rejects.toThrow(
    `has ${ROWS} rows, and the most is ${ROWS - 1}`,
  );
});
