import { fileOf, lines } from '../table/files.fixture.js';
import { listPriceSeries, readPrices } from './index.js';

test.each([
  ['columns', lines('Date,AAA,BBB', '2020-01-02,10.5,20.5', '2020-01-03,10.6,20.1')],
  [
    'rows',
    lines(
      'Date,Symbol,Close',
      '2020-01-02,AAA,10.5',
      '2020-01-02,BBB,20.5',
      '2020-01-03,AAA,10.6',
      '2020-01-03,BBB,20.1',
    ),
  ],
  [
    'a header of three rows',
    lines(
      'Price,Close,Close,Volume,Volume',
      'Ticker,AAA,BBB,AAA,BBB',
      'Date,,,,',
      '2020-01-02,10.5,20.5,7,8',
      '2020-01-03,10.6,20.1,9,6',
    ),
  ],
])('lists the securities in %s, with the options that read each', async (_, content) => {
  const file = fileOf(content);
  const series = await listPriceSeries(file);
  const histories = await Promise.all(series.map(({ options }) => readPrices(file, options)));
  expect(series.map(({ name }, i) => [name, ...histories[i].prices])).toEqual([
    ['AAA', 10.5, 10.6],
    ['BBB', 20.5, 20.1],
  ]);
});

test("one security's bars are one series", async () => {
  const file = fileOf(lines('Date,Open,Close', '2020-01-02,10.5,10.6', '2020-01-03,10.6,10.1'));
  expect(await listPriceSeries(file)).toEqual([{ options: {} }]);
});
