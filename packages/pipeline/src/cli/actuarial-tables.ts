import type { EvaluateResult, RunResult } from '@longhedge/core';
import { figure, paragraph, table } from './format.js';
import { outcomesOf, shownName } from './outcomes.js';

const LEVELS = ['0.7', '0.98'];
const HEAD = ['run', '', 'CTE 70', '±', 'CTE 98', '±', 'discount factor'];

/** The tail expectations of the steps that asked for an actuary's view. Cash flows by year are left to the report. */
export function actuarialTables(runs: readonly RunResult[]): string[] {
  return outcomesOf<EvaluateResult>(runs, 'evaluate').flatMap((scored) => {
    const rows = scored.flatMap(({ run, result: { actuarial } }) => {
      if (!actuarial) return [];
      const { cte, standardErrors, discount } = actuarial;
      const cells = (side: keyof typeof cte): string[] =>
        LEVELS.flatMap((level) => [cte[side][level], standardErrors.cte[side][level]].map(figure));
      return [
        [shownName(run), 'hedged', ...cells('hedged'), figure(discount)],
        ['', 'unhedged', ...cells('unhedged'), ''],
      ];
    });
    const title = `${scored[0].step}: mean of the worst 30% and 2% of errors, in money at maturity (± is the standard error)`;
    return rows.length > 0 ? [paragraph(title) + table([HEAD, ...rows], 0, 'right')] : [];
  });
}
