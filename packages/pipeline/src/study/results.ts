import type { Comparison, Results, RunResult } from '@longhedge/core';
import { compareSamples } from '@longhedge/engine';
import { MANIFEST } from '../manifest.js';
import { keyOf } from '../plan/keys.js';
import type { Plan, PlannedRun } from '../plan/plan.js';
import { settingsOf } from '../plan/resolved.js';
import type { RunSummary, RunFolder } from '../store/run-folder.js';
import { recordsOf, type FinishedStep } from '../store/records.js';
import type { Failure, Task } from '../runners/task.js';

/** How a run ended, from the steps that it has finished. */
export function summaryOf(
  plan: Plan,
  run: PlannedRun,
  { steps, state, runtime, software }: Task,
  failure?: Failure,
): RunSummary {
  const all = recordsOf(state, steps);
  const records = (all.includes(undefined) ? all.slice(0, all.indexOf(undefined)) : all) as FinishedStep[];
  const policy = records.findLast((record) => record.policy)?.policy;
  const capital = failure?.capital ?? state.policies.get(policy ?? '')?.capital;
  const warnings = new Set([
    ...run.remarks.filter(({ type }) => type === 'warning').map(({ message }) => message),
    ...records.flatMap((record) => record.warnings),
    ...(failure?.warnings ?? []),
  ]);
  const settings = settingsOf(plan, run);
  const files = [...new Set([...run.fittedFiles, ...run.files])].map(({ name, digest }) => ({ name, digest }));
  return {
    labels: run.labels,
    ...(failure ? { status: 'failed', error: failure.error } : { status: 'done' }),
    ...runtime,
    ...(capital !== undefined && { capital }),
    ...(warnings.size > 0 && { warnings: [...warnings] }),
    settings,
    provenance: { version: MANIFEST.version, settings: keyOf(settings), files, plugins: software.plugins },
    keys: records.map(({ key }) => key),
  };
}

function stepsOf({ state, ending }: RunFolder): FinishedStep[] {
  return (ending?.keys ?? []).map((key) => state.steps.get(key) as FinishedStep);
}

/** The result of a run that has ended. */
export function resultOf(folder: RunFolder): RunResult {
  const { keys, ...rest } = folder.ending as RunSummary;
  const steps = stepsOf(folder);
  return {
    id: folder.id,
    ...rest,
    ...(folder.outdated && { outdated: true }),
    steps: Object.fromEntries(keys.map((_, i) => [steps[i].name, steps[i].result])),
  };
}

/** Builds `Results` from the runs that have ended, in the pipeline's order, and caches their paired comparisons. */
export class ResultsCollector {
  private readonly known = new WeakMap<FinishedStep, Map<FinishedStep, Comparison>>();

  constructor(
    private readonly name: string,
    private readonly folders: readonly RunFolder[],
  ) {}

  results(): Results {
    const ended = this.folders.filter(({ ending }) => ending);
    const comparisons: Comparison[] = [];
    // A run is set against each earlier one that a step of the same name scored on the same paths.
    const peers = new Map<string, [id: string, step: FinishedStep][]>();
    for (const folder of ended) {
      for (const step of stepsOf(folder)) {
        if (!step.sample) continue;
        const paths = JSON.stringify([step.name, step.sample.pathsKey]);
        const earlier = peers.get(paths) ?? [];
        const known = this.known.get(step) ?? new Map<FinishedStep, Comparison>();
        this.known.set(step, known);
        for (const [against, other] of earlier) {
          if (other.sample && !known.has(other)) {
            known.set(other, {
              step: step.name,
              run: folder.id,
              against,
              ...compareSamples(step.sample, other.sample),
            });
          }
          comparisons.push(known.get(other) as Comparison);
        }
        peers.set(paths, [...earlier, [folder.id, step]]);
      }
    }
    return { version: 1, name: this.name, runs: ended.map(resultOf), comparisons };
  }
}
