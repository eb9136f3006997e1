import { cells, forbidComplaints, headings, legend, panels, rows, section, text } from './page.fixture.js';
import { renderReport } from './report.js';
import { evaluation, figures, pricing, results, run, training } from './results.fixture.js';
import { actuarial, APPROXIMATION, equalRisk, priceDetails } from './steps.fixture.js';

forbidComplaints();

/** One section of the page of runs `a`, `b`, …, each with one of `steps`. */
async function shown(id, ...steps) {
  const runs = steps.map((step, index) => run({ method: 'abc'[index] }, { steps: { step } }));
  return section(await renderReport(results(runs)), id);
}

const grid = (source) => rows(source).map((row) => cells(row).join(' | '));

test('benefits, fees, the fair fee and the parts are shown once for runs that differ in their instruments', async () => {
  const source = await shown('prices', ...['call', 'put'].map((one) => ({ ...pricing(25, [one]), ...priceDetails() })));
  expect(headings(source).slice(6)).toEqual(['Runs', 'Benefits', 'Fees', 'Fair fee', 'Runs', 'withdrawals', 'charges']);
  expect(grid(source).slice(2)).toEqual([
    'All runs of this step | 30.00 ±0.03 | 5.00 ±0.01 | 95.8 bp ±0.2 bp',
    'All runs of this step | 30.00 ±0.04 | 5.00 ±0.02',
  ]);
});

test('a fair fee of zero is shown, and a claim without parts has no benefits', async () => {
  expect(await shown('prices', pricing())).not.toContain('Benefits');
  const source = await shown('prices', pricing(), { ...pricing(), fairFee: 0, standardErrors: { fairFee: 0 } });
  expect(grid(source).slice(2)).toEqual(['b | 0.0 bp ±0.0 bp']);
});

test('indifference prices stand beside the equal-risk price, where there are any', async () => {
  const plain = equalRisk({ indifference: undefined, rounds: [11, 12] });
  const source = await shown('equal-risk-prices', equalRisk(), plain);
  expect(headings(source).slice(2, 4)).toEqual(['Seller’s indifference price', 'Buyer’s indifference price']);
  expect(grid(source)).toEqual([
    'a | 12.00 ±0.03 | 14.00 ±0.04 | 10.00 ±0.05 | 2.500 | 1 | 1,000',
    'b | 12.00 ±0.03 | – | – | 2.500 | 2 | 1,000',
  ]);
  expect(await shown('equal-risk-prices', plain)).not.toContain('indifference');
});

test("the actuary's view has each run's tails, and one table of the cash flows that runs share", async () => {
  const viewed = (gains) => ({ ...evaluation(), actuarial: actuarial({ scale: 1e7, gains }) });
  const source = await shown('actuarial-view', viewed(1), viewed(-2), evaluation());
  expect(headings(source).join(' | ')).toBe(
    'Run | Capital | CTE 70 hedged | CTE 70 unhedged | CTE 98 hedged | CTE 98 unhedged | Discount factor | ' +
      'Year | withdrawals | charges | Net | Hedge’s gains a | Hedge’s gains b',
  );
  expect(grid(source).slice(1)).toEqual([
    'b | 0.00m | 10.00m ±1.00m | 300.00m ±3.00m | 20.00m ±2.00m | 400.00m ±4.00m | 0.7408',
    '1 | 30.00m | −40.00m | −10.00m ±0.20m | 10.00m | −20.00m',
    '2 | 60.00m | −40.00m | 20.00m ±0.20m | 20.00m | −40.00m',
  ]);
  expect(panels(source).map(legend)).toEqual([
    ['Net cash flow', 'withdrawals', 'charges'],
    ['Net cash flow', 'a', 'b'],
  ]);
  expect(text(source)).toContain('in money at maturity');
  expect(text(source).match(/\w+ \w+ reserves?|requirement/g)).toEqual(['not statutory reserves']);
  expect(await shown('actuarial-view', evaluation())).toBeUndefined();
});

test("a book's exposure is in millions", async () => {
  const book = { ...evaluation(), exposure: -4554788.038 };
  book.standardErrors.exposure = 47483.5;
  expect(cells(rows(await shown('hedging-errors', book))[0]).at(-1)).toBe('−4.555m ±0.047m');
});

test('the error of grouping is given for the runs that trained on groups', async () => {
  const source = await shown('grouping-in-training', training(), { ...training(), approximation: APPROXIMATION });
  expect(grid(source)).toEqual(['b | −20,000 | 50,000 | 20.00m | 0.25% | 1,024']);
  expect(text(source)).toContain('Evaluation is on the full book');
  expect(await shown('grouping-in-training', training())).toBeUndefined();
});

test('an economy adds its errors in money today, and its exposures by asset and to rates', async () => {
  const today = { ...figures(2), worst: 7, standardErrors: figures(0.1) };
  const mean = { assets: { stocks: -0.25, abroad: 12 }, rates: -0.0125 };
  const economy = { ...evaluation(), today, exposures: { ...mean, byDate: [0, 1].map((time) => ({ time, ...mean })) } };
  const page = await renderReport(results([run({}, { steps: { economy, plain: evaluation() } })]));
  expect(grid(section(page, 'errors-in-money-today'))).toEqual([expect.stringMatching(/^run \| 2.00 ±0.10 .* 7.00$/)]);
  expect(grid(section(page, 'exposures'))).toEqual(['run | −0.2500 | 12.00 | −0.0125']);
  const charts = panels(section(page, 'exposures-by-asset-and-to-rates'));
  expect(charts.map((panel) => /<strong>(.*?)</.exec(panel)[1])).toEqual(['stocks', 'abroad', 'rates']);
  expect(await shown('exposures', evaluation())).toBeUndefined();
});
