import type { Comparison } from '@longhedge/core';
import { comparisonRows } from './tables.js';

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
