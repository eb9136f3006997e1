import { ACTUARIAL, backtest, EQUAL_RISK, GROUPED, price, runOf } from '../store/steps.fixture.js';
import { summarise } from './summary.js';

const lines = async (...runs) =>
  (await summarise(runs))
    .split('\n')
    .filter(Boolean)
    .map((line) => line.trim().replace(/ +/g, ' '));

test('a backtest lists each baseline once, and its caveats with the runs that they concern', async () => {
  const [network, delta] = [backtest(1, { modelPrices: true }), backtest(2)];
  expect((await lines(runOf('a', { history: network }), runOf('b', { history: delta }, 'delta'))).slice(1)).toEqual([
    'hedge capital mean RMSE semi-RMSE worst worst began',
    'a 9.000 -1.000 3.000 2.000 4.000 1999-03-01',
    'b 9.000 -2.000 6.000 4.000 8.000 1999-03-01',
    'baseline none 9.000 -5.000 15.00 10.00 20.00 1999-03-01',
    '- The history is index.csv, column Close, from 1999-03-01 to 2009-04-01.',
    '- The 2 windows overlap: only 1 is independent, so no standard error is given.',
    '- Whether the fit of the market has seen the test period is unknown.',
    '- Option prices come from the model, not from the history. (a)',
    '- Interest is at the rate of the model, not that of the time.',
  ]);
});

test('what makes up a price is shown once, in millions, with the fair fee in basis points', async () => {
  expect((await lines(runOf('a', { price: price() }), runOf('b', { price: price() }))).slice(2)).toEqual([
    'all runs 250.0m 100000',
    'price: benefits and fees, in money today',
    'runs benefits ± fees ± fair fee ±',
    'all runs 300.0m 200000 50.00m 30000 95.8 bp 0.2 bp',
    'price: parts of the claim, in money today',
    'runs withdrawals ±',
    'all runs 290.0m 400000',
  ]);
});

test('equal-risk prices have the indifference prices where there are any', async () => {
  const plain = runOf('b', { fair: { ...EQUAL_RISK, indifference: undefined } });
  expect((await lines(runOf('a', { fair: EQUAL_RISK }), plain)).slice(1)).toEqual([
    'run equal-risk price ± seller ± buyer ±',
    'a 12.00 0.1000 14.00 0.2000 10.00 0.3000',
    'b 12.00 0.1000',
  ]);
  expect((await lines(plain))[1]).toBe('run equal-risk price ±');
});

test('the tail expectations and the error of grouping are shown', async () => {
  const shown = await lines(runOf('a', { train: GROUPED, evaluate: ACTUARIAL }));
  expect(shown.join(' ')).toMatch(/Evaluation is on the full book.* a -1.000 2.000 300.0 /);
  expect(shown.slice(-2)).toEqual([
    'run CTE 70 ± unhedged ± CTE 98 ± unhedged ± discount',
    'a 10.00 1.000 30.00 3.000 20.00 2.000 40.00 4.000 0.7500',
  ]);
});

test("users' names stay text, within 100 columns", async () => {
  const name = `\u001b[2J\r${'long'.repeat(30)}`;
  const { data, baselines } = backtest(1);
  const history = backtest(1, { data: { ...data, file: name, column: name }, baselines: { [name]: baselines.none } });
  const steps = [history, price(name), EQUAL_RISK, GROUPED].map((step, index) => [name + index, step]);
  const text = await summarise([runOf('a', Object.fromEntries(steps))]);
  expect(text.replaceAll('\n', '')).not.toMatch(/\p{Cc}/u);
  expect(text).toContain('parts of the claim');
  expect(Math.max(...text.split('\n').map(({ length }) => length))).toBeLessThanOrEqual(100);
});
