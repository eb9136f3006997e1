import type { Comparison } from '@longhedge/core';
import { presentResults } from '@longhedge/report/present';
import { ACTUARIAL, backtest, EQUAL_RISK, GROUPED, price, runOf } from './steps.fixture.js';
import { comparisonRows, resultRows } from './tables.js';

test('a comparison has a penalty only where its runs share a loss', () => {
  const figures = { mean: 1, rmse: 2, semiRmse: 3, var: {}, cvar: {} };
  const plain: Comparison = { step: 'evaluate', run: 'b', against: 'a', ...figures, standardErrors: figures };
  const shared = { ...plain, penalty: -0.5, standardErrors: { ...figures, penalty: 0.01 } };
  const rows = [...comparisonRows({ version: 1, name: 'study', runs: [], comparisons: [plain, shared] })];
  expect(rows.map((row) => row.slice(-2))).toEqual([
    ['penalty', 'penalty_se'],
    [undefined, undefined],
    [-0.5, 0.01],
  ]);
});

async function records(...runs) {
  const results = { version: 1, name: 'study', runs, comparisons: [] };
  const [head, ...rows] = resultRows(results, await presentResults(results));
  expect(new Set(head).size).toBe(head.length);
  expect(rows.map(({ length }) => length)).toEqual(rows.map(() => head.length));
  expect(rows.flat().filter((cell) => typeof cell === 'object')).toEqual([]);
  return rows.map((row) => Object.fromEntries(row.map((cell, index) => [head[index], cell])));
}

test('a backtest has a row of scalars, and an evaluation its tail expectations', async () => {
  const history = backtest(1, { fittedOn: { from: '1950-01-03', to: '1980-12-31' }, windowsSeenByFit: 0 });
  const [first, second] = await records({
    ...runOf('a', { history, evaluate: ACTUARIAL }),
    labels: { windows: 'few' },
  });
  expect(first).toMatchObject({
    ...{ step: 'history', mean: -1, rmse: 3, rmse_se: undefined, semiRmse: 2, worst: 4, paths: undefined },
    ...{ windows: 2, independentWindows: 1, skippedWindows: 0, windowsSeenByFit: 0, modelPrices: 'false' },
    ...{ 'data.file': 'index.csv', 'fittedOn.to': '1980-12-31', 'matrix.windows': 'few' },
    ...{ 'baselines.none.rmse': 15, 'baselines.delta.worst': 8, discount: undefined },
  });
  expect(second).toMatchObject({
    ...{ step: 'evaluate', mean: 1, windows: undefined, discount: 0.75 },
    ...{ 'cte.hedged_0.7': 10, 'cte.hedged_0.98_se': 2, 'cte.unhedged_0.98': 40, 'cte.unhedged_0.7_se': 3 },
  });
});

test('prices and the error of grouping add columns to the rows of their run, and no rows', async () => {
  const steps = { price: price(), fair: EQUAL_RISK, train: GROUPED };
  const rows = await records(runOf('a', steps), runOf('b', { ...steps, evaluate: ACTUARIAL }), runOf('c', {}));
  const expected = {
    ...{ 'steps.price.claim': 2.5e8, 'steps.price.claim_se': 1e5, 'steps.price.benefits': 3e8 },
    ...{ 'steps.price.fees_se': 3e4, 'steps.price.fairFee': 0.00958, 'steps.price.parts.withdrawals_se': 4e5 },
    ...{ 'steps.fair.price': 12, 'steps.fair.indifference.seller': 14, 'steps.fair.indifference.buyer_se': 0.3 },
    'steps.train.approximation.rmse': 2,
  };
  expect(rows).toMatchObject([expected, expected, { run: 'c', 'steps.price.claim': undefined }]);
});

test('a step without present has columns for its plain figures, up to the limit', async () => {
  const many = Object.fromEntries(Array.from({ length: 300 }, (_, i) => [`n${i}`, i]));
  const own = { type: 'mine', by: { calm: { rmse: 1.5 } }, list: [4, { x: 5 }], ok: true, series: Array(25).fill(1) };
  const [row] = await records(runOf('a', { own, wide: { type: 'mine', ...many } }));
  const under = (step) => Object.entries(row).filter(([name]) => name.startsWith(`steps.${step}.`));
  expect(under('own')).toEqual([
    ['steps.own.by.calm.rmse', 1.5],
    ['steps.own.list.0', 4],
    ['steps.own.list.1.x', 5],
    ['steps.own.ok', 'true'],
  ]);
  expect(under('wide')).toHaveLength(200);
});

test('an outside step that returns an evaluation has its row, and keeps what it adds', async () => {
  const rows = await records(runOf('a', { mine: { ...ACTUARIAL, type: 'mine', added: 7 } }));
  expect(rows).toMatchObject([{ step: 'mine', rmse: 3, rmse_se: 3, 'steps.mine.added': 7 }]);
});

test('an economy adds columns for its errors in money today and its exposures', async () => {
  const tail = (value) => ({ mean: value, rmse: value, semiRmse: value, var: { 0.9: value }, cvar: { 0.9: value } });
  const today = { ...tail(2), worst: 7, standardErrors: tail(0.1) };
  const exposures = { assets: { stocks: -0.25 }, rates: 0.5, byDate: [] };
  expect(await records(runOf('a', { evaluate: { ...ACTUARIAL, today, exposures } }))).toMatchObject([
    {
      'today.rmse': 2,
      'today.cvar_0.9_se': 0.1,
      'today.worst': 7,
      'exposures.assets.stocks': -0.25,
      'exposures.rates': 0.5,
    },
  ]);
});
