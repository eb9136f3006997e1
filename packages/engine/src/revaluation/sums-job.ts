import type { Grid } from '@longhedge/core';
import type { Run } from '../plugins/assemble.js';
import { sharedDoubles, sumShares } from '../scenario/shared-arrays.js';
import type { Task } from '../threads/pool.js';
import type { RunContext } from '../threads/run-context.js';
import { Cases, type Case, type Sample } from './cases.js';

/** Contracts to be added up in one case. */
export interface Selection {
  readonly of: Case;
  /** Whether to keep to the cash flows of the case's roll. */
  readonly rolledOnly?: boolean;
}

interface SumsJob {
  readonly type: 'revalue-sums';
  readonly tasks: number;
  readonly grid: Grid;
  readonly sample: Sample;
  readonly selections: readonly Selection[];
  /** `[task * paths + path]`. Each selection has an equal number of tasks. */
  readonly sums: Float64Array;
}

const LEAST_TASKS = 16;

export function sumsTask({ tasks, grid, sample, selections, sums }: SumsJob, run: Run): Task {
  const [cases, shares] = [new Cases(run, grid), tasks / selections.length];
  return (task) => {
    const { of, rolledOnly } = selections[Math.floor(task / shares)];
    const [{ contracts }, created] = [of, cases.create(of)];
    const count = contracts?.length ?? created.claim.contracts?.count ?? 1;
    for (let block = 0; block < sample.blocks && task % shares < count; block++) {
      const at = (task * sample.blocks + block) * sample.width;
      const [add, into] = [created.contracts(sample, block, rolledOnly), sums.subarray(at, at + sample.width)];
      for (let index = task % shares; index < count; index += shares) add(contracts?.[index] ?? index, into);
    }
  };
}

/** For each selection: the sum of its contracts' values on each path of the sample. */
export async function contractSums(
  context: RunContext,
  { grid, sample, key }: Pick<SumsJob, 'grid' | 'sample'> & { readonly key?: string },
  selections: readonly Selection[],
): Promise<Float64Array[]> {
  const [shares, paths] = [Math.ceil(LEAST_TASKS / selections.length), sample.blocks * sample.width];
  const tasks = shares * selections.length;
  const job: SumsJob = { type: 'revalue-sums', tasks, grid, sample, selections, sums: sharedDoubles(tasks * paths) };
  await context.sweep(job, paths, key);
  return selections.map((_, index) =>
    sumShares(job.sums.subarray(index * shares * paths, (index + 1) * shares * paths), new Float64Array(paths)),
  );
}
