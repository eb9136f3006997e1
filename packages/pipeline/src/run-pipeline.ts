import type { Comparison, Results } from '@longhedge/core';
import { compareSamples, createEngine } from '@longhedge/engine';
import { executeRun, type Outcome } from './execute-run.js';
import { createPlan } from './language/plan.js';
import { advise } from './language/suggest.js';
import { PipelineError } from './mistakes.js';
import type { PipelineEvent, PipelineInput, RunOptions } from './options.js';
import { OutputFolder } from './output/folder.js';
import { catalogueSource, createCatalogue } from './registry/container.js';

/** A run against each earlier one that a step of the same key scored on the same paths. */
function compare({ result, samples }: Outcome, earlier: readonly Outcome[]): Comparison[] {
  return [...samples].flatMap(([step, sample]) =>
    earlier.flatMap((other) => {
      const against = other.samples.get(step);
      if (against?.pathsKey !== sample.pathsKey) return [];
      return [{ step, run: result.id, against: other.result.id, ...compareSamples(sample, against) }];
    }),
  );
}

function select<Run extends { readonly id: string }>(runs: readonly Run[], only?: readonly string[]): readonly Run[] {
  const ids = runs.map(({ id }) => id);
  const mistakes = (only ?? [])
    .filter((id) => !ids.includes(id))
    .map((id) => ({ flag: `--only ${id}`, message: `no run has this id; ${advise(id, ids)}` }));
  if (mistakes.length > 0) throw new PipelineError(mistakes);
  return runs.filter(({ id }) => only?.includes(id) ?? true);
}

/** Passes events on, but each notice only once, since it tends to hold for every run. */
function emitterOf({ onEvent }: RunOptions): (event: PipelineEvent) => void {
  const notices = new Set<string>();
  return (event) => {
    if (event.type === 'notice' && notices.has(event.message)) return;
    if (event.type === 'notice') notices.add(event.message);
    onEvent?.(event);
  };
}

/**
 * Runs a pipeline and writes its results. It prints nothing.
 *
 * Bad input rejects with a `PipelineError`. A run that fails does not reject: it has the status `failed`.
 */
export async function runPipeline(input: PipelineInput, options: RunOptions = {}): Promise<Results> {
  const plan = await createPlan(input, options);
  const runs = select(plan.runs, options.only);
  const folder = await OutputFolder.open(options.out, plan.name);
  const lost = options.only ? (await folder.earlierRuns()).filter((id) => !options.only?.includes(id)) : [];
  if (lost.length > 0) {
    const message = `${folder.path} holds the results of other runs, such as ${lost[0]}, which would be lost; give another --out`;
    throw new PipelineError([{ flag: '--only', message }]);
  }
  const emit = emitterOf(options);
  emit({ type: 'start', name: plan.name, runs: runs.map(({ id }) => id), out: folder.path });

  const engine = createEngine({
    catalogue: createCatalogue(plan.sources),
    source: catalogueSource(plan.sources),
    options: { engine: options.engine, backend: options.backend, threads: options.threads },
  });
  const outcomes: Outcome[] = [];
  let results: Results = { version: 1, name: plan.name, runs: [], comparisons: [] };
  try {
    for (const run of runs) {
      const outcome = await executeRun({ plan, engine, folder, options, emit }, run);
      results = {
        ...results,
        runs: [...results.runs, outcome.result],
        comparisons: [...results.comparisons, ...compare(outcome, outcomes)],
      };
      outcomes.push(outcome);
      await folder.writeResults(results);
      emit({ type: 'run-end', run: run.id, result: outcome.result });
    }
  } finally {
    await engine.close();
    if (outcomes.length > 0) await folder.writeReport(results);
  }
  return results;
}
