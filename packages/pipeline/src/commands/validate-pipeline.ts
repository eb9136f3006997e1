import type { RunResult } from '@longhedge/core';
import { createPlan } from '../plan/plan.js';
import { settingsOf } from '../plan/resolved.js';
import type { PipelineInput, ValidateOptions } from '../base/options.js';

/** What a valid pipeline would run. */
export interface PipelineOutline {
  readonly name: string;
  readonly runs: readonly Pick<RunResult, 'id' | 'labels' | 'settings'>[];
  /** How its files were understood. Each is given once, however many runs it concerns. */
  readonly notices: readonly string[];
  /** What is allowed but looks wrong, likewise. */
  readonly warnings: readonly string[];
}

/** Checks a pipeline without running it. Rejects with a `PipelineError` that lists every mistake. */
export async function validatePipeline(input: PipelineInput, options: ValidateOptions = {}): Promise<PipelineOutline> {
  const plan = await createPlan(input, { set: options.set });
  const runs = plan.runs.map((run) => ({ id: run.id, labels: run.labels, settings: settingsOf(plan, run) }));
  const remarks = plan.runs.flatMap((run) => run.remarks);
  const said = (type: string): string[] => [
    ...new Set(remarks.filter((remark) => remark.type === type).map(({ message }) => message)),
  ];
  return { name: plan.name, runs, notices: said('notice'), warnings: said('warning') };
}
