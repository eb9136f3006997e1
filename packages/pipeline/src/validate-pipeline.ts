import type { RunResult } from '@longhedge/core';
import { createPlan } from './language/plan.js';
import { settingsOf } from './language/resolved.js';
import type { PipelineInput, ValidateOptions } from './options.js';

/** What a valid pipeline would run. */
export interface PipelineOutline {
  readonly name: string;
  readonly runs: readonly Pick<RunResult, 'id' | 'labels' | 'settings'>[];
}

/** Checks a pipeline without running it. Rejects with a `PipelineError` that lists every mistake. */
export async function validatePipeline(input: PipelineInput, options: ValidateOptions = {}): Promise<PipelineOutline> {
  const plan = await createPlan(input, { set: options.set });
  const runs = plan.runs.map((run) => ({ id: run.id, labels: run.labels, settings: settingsOf(plan, run) }));
  return { name: plan.name, runs };
}
