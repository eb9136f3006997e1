import type { Plugin, Results } from '@longhedge/core';
import { shardCounts } from '@longhedge/engine';
import type { Remark } from '../inputs/loader.js';
import { createPlan, type Plan, type PlannedRun } from '../plan/plan.js';
import { PipelineError } from '../base/mistakes.js';
import type { PipelineEvent, PipelineInput, RunOptions } from '../base/options.js';
import { OutputFolder } from '../store/folder.js';
import type { RunFolder } from '../store/run-folder.js';
import { catalogueOf } from '../registry/catalogue.js';
import { checkFlags, threadsEach } from '../runners/flags.js';
import { blocksOf, keySteps, type Runtime, type KeyedStep } from '../plan/keys.js';
import { chooseRuntime } from '../study/choose-runtime.js';
import { selectRuns, withStoredIds } from '../study/run-names.js';
import { Installation } from '../plan/software.js';
import { isFinished, Study, type ScheduledRun } from '../study/study.js';
import { ShardingRunner, type StepFacts } from '../runners/sharding-runner.js';
import type { Runner } from '../runners/task.js';
import { counted, listRuns, runName } from '../base/text.js';

const CHECKPOINT_SECONDS = 5;

type Emit = (event: PipelineEvent) => void;

/** Passes events on, but a warning only once for a run, and a notice once, since it tends to hold for every run. */
function emitterOf({ onEvent }: RunOptions): Emit {
  const said = new Set<string>();
  return (event) => {
    if (event.type === 'notice' || event.type === 'warning') {
      const identity = JSON.stringify([event.message, event.type === 'warning' && event.run]);
      if (said.has(identity)) return;
      said.add(identity);
    }
    onEvent?.(event);
  };
}

/** Says what was noticed in the input files, each thing once however many runs share the file. */
function emitRemarks(runs: readonly PlannedRun[], emit: Emit): void {
  const shared = new Map<string, { remark: Remark; ids: Set<string> }>();
  for (const { id, remarks } of runs) {
    for (const remark of remarks) {
      const entry = shared.get(remark.message) ?? { remark, ids: new Set<string>() };
      shared.set(remark.message, entry);
      entry.ids.add(id);
    }
  }
  for (const { remark, ids } of shared.values()) {
    const [run] = ids;
    emit({ ...remark, run, ...(ids.size > 1 && { runs: [...ids] }) });
  }
}

/** Compares each selected run with its stored state, and moves superseded results to `earlier/`. */
async function scheduleRuns(
  { plan, installation }: { plan: Plan; installation: Installation },
  output: OutputFolder,
  folders: readonly RunFolder[],
  chosen: ReadonlyMap<PlannedRun, Runtime>,
  { overwrite, checkpointEvery = CHECKPOINT_SECONDS }: RunOptions,
  say: (message: string) => void,
): Promise<ScheduledRun[]> {
  const catalogue = catalogueOf(plan.sources);
  const stepsOf = ({ spec }: PlannedRun, runtime: Runtime): KeyedStep[] =>
    keySteps(spec, runtime, catalogue, installation);
  const listed = (some: readonly RunFolder[]): string =>
    listRuns(some.map((each) => runName(plan.runs[folders.indexOf(each)])));
  const scheduled: ScheduledRun[] = [];
  const changed: RunFolder[] = [];
  for (const [index, run] of plan.runs.entries()) {
    const [folder, runtime] = [folders[index], chosen.get(run)];
    if (!runtime) {
      folder.outdated = folder.ending !== undefined && folder.isSupersededBy(stepsOf(run, folder.ending));
      continue;
    }
    const { id, spec, files } = run;
    const steps = folder.withStoredStems(stepsOf(run, runtime));
    if (folder.hasUntrackedFiles || folder.isSupersededBy(steps)) changed.push(folder);
    folder.assign(run, steps);
    const software = installation.softwareFor(blocksOf(spec));
    const task = { id, spec, files, runtime, steps, software, checkpointEvery, state: folder.state };
    scheduled.push({ run, folder, task });
  }

  const copies = await output.setAside(folders, changed, overwrite);
  const which = changed.length > 0 ? ` (${counted(changed.length, 'run')}: ${listed(changed)})` : '';
  if (copies) say(`what ${output.path} held does not fit this pipeline${which}, and is kept in ${copies}`);
  for (const folder of changed) await folder.begin(plan);
  const behind = folders.filter(({ outdated }) => outdated);
  if (behind.length > 0)
    say(`the results of ${listed(behind)} stay, though their settings, files or code have changed`);
  return scheduled;
}

/** `pieces` counts the runs and shards that could be computed at once. */
async function localRunner(plan: Plan, { jobs, threads }: RunOptions, pieces: () => number): Promise<Runner> {
  if (jobs === undefined)
    return new (await import('../runners/local/local-runner.js')).LocalRunner(plan.sources, threads);
  const { ChildRunner } = await import('../runners/child/children.js');
  const slots = Math.max(1, Math.min(jobs, pieces()));
  return new ChildRunner(
    { plugins: plan.plugins, directory: plan.directory, threads: threadsEach(slots, threads) },
    slots,
  );
}

/**
 * Runs a pipeline and writes its results, going on from what its folder holds. It prints nothing.
 *
 * Bad input rejects with a `PipelineError`. A run that fails does not reject: it has the status `failed`.
 */
export function runPipeline(input: PipelineInput, options: RunOptions = {}): Promise<Results> {
  return runStudy(input, options);
}

/** `onSteps` is given the plug-ins of the steps once they are loaded, for a caller that shows results itself. */
export async function runStudy(
  input: PipelineInput,
  options: RunOptions,
  onSteps?: (steps: readonly Plugin<'step'>[]) => void,
): Promise<Results> {
  const { jobs, overwrite, checkpointEvery, queue, signal } = options;
  checkFlags({ jobs, overwrite, checkpointEvery });
  if (queue !== undefined && jobs !== undefined) {
    throw new PipelineError([{ flag: '--jobs', message: 'with --queue the workers compute, so give it to them' }]);
  }
  const address = queue === undefined ? undefined : (await import('../runners/queue/address.js')).parseAddress(queue);
  const planned = await createPlan(input, options);
  const selected = selectRuns(planned.runs, options.only);
  const installation = new Installation(planned.sources);
  if (jobs === undefined && !address && installation.changed.length > 0) {
    const advice = 'start it anew, or give `jobs` to compute in child processes';
    throw new Error(`the plug-in ${installation.changed[0]} has changed since this process loaded it; ${advice}`);
  }
  signal?.throwIfAborted();
  const emit = emitterOf(options);
  const say = (message: string): void => emit({ type: 'notice', message });

  const output = await OutputFolder.open(options.out, planned.name);
  let runner: Runner | undefined;
  try {
    const plan = { ...planned, runs: await withStoredIds(planned.runs, output) };
    const runs = plan.runs.filter((_, index) => selected.has(index));
    const folders = await output.read(plan.runs.map(({ id }) => id));
    if (address)
      runner = await (await import('../runners/queue/submitter.js')).Submitter.connect(address, output.path, options);
    const [ids, names] = [runs.map(({ id }) => id), runs.map(runName)];
    emit({ type: 'start', name: plan.name, runs: ids, names, out: output.path });
    emitRemarks(runs, emit);
    const [chosen, catalogue] = [new Map<PlannedRun, Runtime>(), catalogueOf(plan.sources)];
    for (const run of runs) {
      chosen.set(run, await chooseRuntime(run, catalogue, options, (event) => emit({ ...event, run: run.id })));
    }
    const scheduled = await scheduleRuns({ plan, installation }, output, folders, chosen, options, say);
    const facts: StepFacts = {
      shardCounts: (spec) => shardCounts(spec, catalogue),
      keyed: (spec, runtime) => keySteps(spec, runtime, catalogue, installation),
    };
    const piecesOf = (each: ScheduledRun): number =>
      isFinished(each) ? 0 : Math.max(1, ...facts.shardCounts(each.run.spec));
    runner ??= await localRunner(plan, options, () => scheduled.reduce((sum, each) => sum + piecesOf(each), 0));
    if (runner.slots > 1) runner = new ShardingRunner(runner, facts);
    const steps = catalogue.list('step');
    onSteps?.(steps);
    return await new Study(plan, steps, output, folders, emit).complete(scheduled, runner, signal);
  } finally {
    await runner?.close();
    await output.close();
  }
}
