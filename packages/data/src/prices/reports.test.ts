import { partsOf } from '../table/files.fixture.js';
import { barsOf, lines, read, weekdays, zipOf } from './files.fixture.js';

const DATES = weekdays('2020-01-27', 40);
const BARS = barsOf(DATES);
const CLOSES = BARS.map(({ close }) => close);
const table = (header, row = (bar) => `${bar.date},${bar.close}`) => lines(header, BARS.map(row));
const CLEAN = table('Date,Close');
const serialOf = (date) => Date.parse(date) / 864e5 + 25_569;
const change = (i, span) => (i < span ? '' : (CLOSES[i] / CLOSES[i - span] - 1).toFixed(4));
const YEARLY = ['2017,5.1', '2018,-3.2', '2019,7.7'];

test.each([
  ['padded quotes and semicolons', table('"Date" ;\t"Close"\t', (bar) => ` "${bar.date}"\xa0; "${bar.close}"  `)],
  ['padded quotes and tabs', table('"Date" \t"Close" ', (bar) => `"${bar.date}" \t"${bar.close}" `)],
  ['statistics above', lines('Statistic,Value,Rank', 'Mean,1,3', 'High,2,4', 'Low,3,5', '') + CLEAN],
  ['two blocks above', lines('A,B', '1,2', '3,4', '5,6', 'C,D,E', '1,2,3', '4,5,6', '7,8,9') + CLEAN],
  ['the latest quote above', lines('Date,Close', '2020-03-20,5', '', 'History') + table('Day,Close')],
  [
    'changes in percent',
    table('Date,ABC,1d', (b, i) => `${b.date},${b.close},${i ? `${(100 * change(i, 1)).toFixed(2)}%` : ''}`),
  ],
  [
    'returns under the name of the close',
    table('Date,Close WoW,Close', (b, i) => `${b.date},${change(i, 5)},${b.close}`),
  ],
  [
    'differences and drawdowns, newest first',
    lines(
      'Datum,Diff,DD,Fonds',
      BARS.map((b, i) => [b.date, i ? (b.close - CLOSES[i - 1]).toFixed(2) : '', -i / 100, b.close].join()).reverse(),
    ),
  ],
  ['a wrapped adjusted close', table([',,Adj.', 'Date,Close,Close'], (b) => `${b.date},${b.open},${b.close}`)],
  ['a wrapped previous close', table([',Previous,', 'Date,Close,Close'], (b) => `${b.date},${b.open},${b.close}`)],
  ['real and nominal', table([',Real terms,Nominal', 'Date,Price,Price'], (b) => `${b.date},${b.open},${b.close}`)],
  ['real prices alone', table([',Real', 'Date,Price'])],
  [
    'a title that speaks of data',
    table(['Data of the fund, by date', 'No,Day,Close'], (b, i) => `${1000 + i},${serialOf(b.date)},${b.close}`),
  ],
  ['a title with a comma', table(['Fund ABC, dividends reinvested', ',ABC'])],
  [
    'a title over numeric dates',
    table(['Closing prices, daily', ',ABC'], (b) => `${b.date.replaceAll('-', '')},${b.close}`),
  ],
  ['a title and no header', table('Daily close', (b) => `${serialOf(b.date)},${b.close}`)],
  [
    'serial numbers from 1904 that are not formatted as dates',
    zipOf(
      partsOf(BARS.map((b) => `<row><c><v>${serialOf(b.date) - 1462}</v></c><c><v>${b.close}</v></c></row>`).join(''), {
        properties: 'date1904="1"',
      }),
    ),
  ],
])('%s', async (_, content) => {
  const { dates, prices, warnings } = await read(content);
  expect([dates, [...prices], warnings]).toEqual([DATES, CLOSES, []]);
});

test('a short table with dates above the history is warned of, and can be chosen by its column', async () => {
  const content = lines('Year,Gain', YEARLY, '') + CLEAN;
  const { prices, warnings } = await read(content);
  expect([[...prices], warnings]).toEqual([CLOSES, [expect.stringMatching(/:2: left out another table/)]]);
  expect((await read(content, { column: 'Gain', returns: 'percent' })).dates.at(-1)).toBe('2019-12-31');
});

test('a table of dividends above the history is left out', async () => {
  const dividends = lines(
    'Date,Dividend',
    DATES.slice(0, 9).map((date) => `${date},1.2`),
  );
  expect([...(await read(dividends + table('Date,ABC'))).prices]).toEqual(CLOSES);
});

test('a first row of nothing but error values is counted', async () => {
  expect((await read(CLEAN.replace(`${DATES[0]},${CLOSES[0]}`, '#NAME?,#NAME?'))).skippedRows).toBe(1);
});

test.each([
  ['tickers', ',LOW,ABC'],
  ['names of funds', ',Dividend Fund,Growth Fund'],
  ['sectors', ',Real Estate,Energy'],
])('%s above the header do not choose the column', async (_, upper) => {
  const content = table([upper, 'Date,Price,Price'], (bar) => `${bar.date},${bar.open},${bar.close}`);
  await expect(read(content)).rejects.toThrow(/several columns/);
  expect([...(await read(content, { column: `${upper.split(',')[2]} Price` })).prices]).toEqual(CLOSES);
});

test('a rate beside unrelated returns is not taken for their price', async () => {
  const content = table('Date,A,B,Cash', (bar, i) => `${bar.date},${Math.sin(i * i)},${Math.cos(i * i)},${bar.close}`);
  await expect(read(content)).rejects.toThrow(
    /seems to hold returns.*for prices, give only `column`, with one of "Cash"/,
  );
  expect([...(await read(content, { column: 'Cash' })).prices]).toEqual(CLOSES);
});

test.each([
  [0, '#N/A'],
  [7, '#¡VALOR!'],
  [39, '#REF!'],
])('an error value for the date of row %i is skipped and counted', async (row, error) => {
  const { prices, skippedRows, warnings } = await read(CLEAN.replace(DATES[row], error));
  expect([[...prices], skippedRows, warnings]).toEqual([CLOSES.toSpliced(row, 1), 1, [expect.stringContaining(error)]]);
});

test.each([
  [lines('Year,Jan,Feb,Mar', '2019,1,2,3', '2020,4,5,6', '2021,7,8,9'), /grid, with a column for each month/],
  [lines('Monat;2020;2021', 'Januar;101;104', 'Februar;102;105', 'März;103;106'), /grid, with a row for each month/],
  [lines(`Date,${DATES}`, `Close,${CLOSES}`), /dates run across the columns/],
])('grid %# is refused by its layout', (content, message) => expect(read(content)).rejects.toThrow(message));

describe('month names', () => {
  const datesOf = async (cells) =>
    (
      await read(
        lines(
          'Date;Close',
          cells.map((cell) => `${cell};100`),
        ),
      )
    ).dates;
  const days = Array.from({ length: 12 }, (_, month) => new Date(Date.UTC(2020, month, 17)));

  test.each('hr pl fi lt bg ca vi he hi th el sw'.split(' '))('in %s', async (locale) => {
    for (const month of ['long', 'short']) {
      const style = {
        day: 'numeric',
        month,
        year: 'numeric',
        calendar: 'gregory',
        numberingSystem: 'latn',
        timeZone: 'UTC',
      };
      const format = new Intl.DateTimeFormat(locale, style);
      expect(await datesOf(days.map(format.format))).toEqual(days.map((day) => day.toISOString().slice(0, 10)));
    }
  });

  test.each([
    [
      ['Febr 2020', 'Septem 2020'],
      ['2020-02-29', '2020-09-30'],
    ],
    [
      ['lok 2020', 'mar 2020'],
      ['2020-10-31', '2020-11-30'],
    ],
    [
      ['Mrz 2020', 'Dezem. 2020'],
      ['2020-03-31', '2020-12-31'],
    ],
  ])('cut short in %j', async (cells, dates) => expect(await datesOf(cells)).toEqual(dates));

  test.each([
    [['Mai 2020', 'Jui 2020', 'Août 2020'], /:3: .* could be month 6 or 7/],
    [['2 lis 2020', '3 lis 2020'], /:2: .* could be month 10 or 11/],
    [['Jan 2020', 'Feb 2020', 'Mrach 2020'], /:4: "Mrach 2020" is not a date/],
  ])('are not guessed in %j', (cells, message) => expect(datesOf(cells)).rejects.toThrow(message));
});
