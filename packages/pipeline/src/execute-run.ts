import { InputError, type KeyPath, type RunResult, type StepResult } from '@longhedge/core';
import type { Engine, RunHooks, Sample, Session } from '@longhedge/engine';
import { reportInputError } from './language/cross-check.js';
import { Findings } from './language/findings.js';
import type { Plan, PlannedRun } from './language/plan.js';
import { settingsOf } from './language/resolved.js';
import { formatKey } from './language/tree.js';
import type { PipelineEvent, RunOptions } from './options.js';
import type { OutputFolder } from './output/folder.js';
import { messageOf } from './text.js';

/** What the runs of a pipeline share. */
export interface Study {
  readonly plan: Plan;
  readonly engine: Engine;
  readonly folder: OutputFolder;
  readonly options: RunOptions;
  emit(event: PipelineEvent): void;
}

export interface Outcome {
  readonly result: RunResult;
  /** Of the steps that finished. */
  readonly samples: ReadonlyMap<string, Sample>;
}

function assertFinite(value: unknown, path: KeyPath): void {
  if (typeof value === 'number' && !Number.isFinite(value)) throw new Error(`its ${formatKey(path)} is not finite`);
  if (typeof value !== 'object' || value === null) return;
  for (const [key, child] of Object.entries(value))
    assertFinite(child, [...path, Array.isArray(value) ? Number(key) : key]);
}

/** A result as `results.json` will hold it. JSON would turn a number that is not finite into null without a word. */
function storable(result: StepResult): StepResult {
  const text = JSON.stringify(result);
  assertFinite(result, []);
  return JSON.parse(text) as StepResult;
}

/** Blames the flag that asked for an engine or back end which cannot serve the run. */
function refusal(error: InputError, run: PlannedRun, { engine, backend }: RunOptions): Error {
  const findings = new Findings();
  const flags = Object.entries({ engine, backend }).filter(([, value]) => value !== undefined && value !== 'auto');
  const flag = flags.map(([name, value]) => `--${name} ${value}`).join(' ');
  if (run.tree.entries.has(String(error.key[0]))) reportInputError(error, run.tree, findings.report);
  else findings.report(flag ? { flag } : {}, [], error.message);
  return findings.toError();
}

/** Takes one run through its steps. A step that fails ends the run and is recorded; bad input rejects. */
export async function executeRun({ plan, engine, folder, options, emit }: Study, run: PlannedRun): Promise<Outcome> {
  const { id, labels, spec } = run;
  const files = folder.folderOf(run);
  const warnings = new Set<string>();
  const hooks: RunHooks = {
    emit(event) {
      if (event.type === 'warning' && warnings.has(event.message)) return;
      if (event.type === 'warning') warnings.add(event.message);
      emit({ ...event, run: id });
    },
    writeTable: (step, name, rows) => files.writeTable(step, name, rows),
  };

  const steps = new Map<string, StepResult>();
  let session: Session | undefined;
  let current: string | undefined;
  let error: string | undefined;
  try {
    session = await engine.open(spec, hooks);
    emit({ type: 'run-start', run: id, engine: session.engine, backend: session.backend });
    await files.begin(plan, run);
    for (const { key } of spec.steps) {
      current = key;
      const start = performance.now();
      emit({ type: 'step-start', run: id, step: key });
      const result = storable(await session.runStep(key));
      assertFinite(session.capital, ['capital']);
      steps.set(key, result);
      const policy = session.storedPolicy();
      if (policy) await files.writePolicy(policy);
      emit({ type: 'step-end', run: id, step: key, seconds: (performance.now() - start) / 1000 });
    }
  } catch (thrown) {
    if (!session && InputError.is(thrown)) throw refusal(thrown, run, options);
    error = current === undefined ? messageOf(thrown) : `step ${current}: ${messageOf(thrown)}`;
  }

  const result: RunResult = {
    id,
    labels,
    ...(error === undefined ? { status: 'done' } : { status: 'failed', error }),
    engine: session?.engine ?? (options.engine === 'tfjs' ? 'tfjs' : 'native'),
    ...(session?.backend && { backend: session.backend }),
    ...(Number.isFinite(session?.capital) && { capital: session?.capital }),
    ...(warnings.size > 0 && { warnings: [...warnings] }),
    settings: settingsOf(plan, run),
    steps: Object.fromEntries(steps),
  };
  return { result, samples: new Map([...(session?.samples ?? [])].filter(([key]) => steps.has(key))) };
}
