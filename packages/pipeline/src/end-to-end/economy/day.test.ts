import { runPipeline } from '../../index.js';
import { mistakesOf, study } from '../../pipeline.fixture.js';

const FILES = {
  'prices.csv': 'Date,a,b\n2024-02-28,90,50\n2024-02-29,95,51\n2024-03-01,80,52\n',
  'curves.csv': 'Zero rates in percent with continuous compounding\nDate,1Y,5Y\n2024-02-29,3,3\n2024-03-01,4,4\n',
  'book.csv': 'product,account,guarantee,years,fee,valuationDate\ngmmb,100,100,1,0,2024-02-29\n',
};
const pipeline = (day, claim = '{ type: european, option: put, strike: 100, years: 1 }') => `market:
  type: economy
  prices: prices.csv
  curve: { file: curves.csv }
  assets: { a: { type: black-scholes, drift: 0, volatility: 0.0001 }, b: { type: black-scholes, drift: 0, volatility: 0.2 } }
  ${day}
claim: ${claim}
steps: { price: { paths: 1024 } }
`;

test.each([
  ['', 100 * Math.exp(-0.04) - 80],
  ['date: 2024-02-29', 100 * Math.exp(-0.03) - 95],
])('the day %j picks the spot and the curve', async (day, intrinsic) => {
  const { file, out } = study(pipeline(day), FILES);
  const [{ steps }] = (await runPipeline(file, { out, threads: 1 })).runs;
  expect(steps.price.claim).toBeCloseTo(intrinsic, 3);
});

test.each([
  ['date: 2024-03-04', undefined, /prices.csv:4: "a" ends on 2024-03-01, and the day is 2024-03-04, so it is stale/],
  ['date: 2024-02-28', undefined, /curves.csv has no curve on 2024-02-28/],
  ['date: 2024-02-30', undefined, /no date in the form/],
  ['date: 2024-03-01', '{ type: book, file: book.csv }', /book.csv:2.*2024-02-29.*2024-03-01/],
])('files that disagree with %j are refused', async (day, claim, message) => {
  expect(await mistakesOf(pipeline(day, claim), [], FILES)).toEqual([expect.stringMatching(message)]);
});
