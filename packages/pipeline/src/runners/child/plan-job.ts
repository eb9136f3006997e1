import { InputError } from '@longhedge/core';
import type { Loads } from '../../inputs/loader.js';
import { createPlan } from '../../plan/plan.js';
import { catalogueOf } from '../../registry/catalogue.js';
import { keySteps } from '../../plan/keys.js';
import type { WorkOrder } from './messages.js';
import type { Installation } from '../../plan/software.js';
import type { Task } from '../task.js';

/** An object whose keys keep their order, also those that look like integers. */
function inOrder(entries: readonly (readonly [string, unknown])[]): object {
  return new Proxy(Object.fromEntries(entries), { ownKeys: () => [...new Set(entries.map(([key]) => key))] });
}

/** What was loaded from the last job's files. The shards of a book then read it once in each process. */
let lastRead: { readonly inputs: string; readonly loads: Loads } | undefined;

/** Checks a job like every other pipeline, with the worker's plug-ins and the job's files in place of the disk. */
export async function planJob(order: Exclude<WorkOrder, { task: Task }>, installation: Installation): Promise<Task> {
  const { job, files, state } = order;
  const sources = installation.sourcesFor(job.software);
  // Named one by one, so that no `directory` or `plugins` comes along.
  const { seed, market, claim, hedge, policy, loss } = job.settings;
  const blocks = inOrder(job.steps.map(({ name, block }) => [name, block]));
  const read = async (name: string): Promise<Uint8Array> => {
    const bytes = files.get(name);
    if (!bytes) throw new InputError(`${name} did not come with the job`);
    return bytes;
  };
  const inputs = JSON.stringify([job.files, sources.map(({ url }) => url)]);
  if (lastRead?.inputs !== inputs) lastRead = { inputs, loads: new Map() };
  const { loads } = lastRead;
  const pipeline = { seed, market, claim, hedge, policy, loss, steps: blocks };
  const [{ spec }] = (await createPlan(pipeline, {}, { files: read, sources, loads })).runs;

  const { software, checkpointEvery, shard } = job;
  const runtime = { engine: job.means.engine, backend: job.means.backend };
  const steps = keySteps(spec, runtime, catalogueOf(sources), {
    softwareFor: (settings) => installation.softwareFor(settings, sources),
  });
  if (steps.length !== job.steps.length || steps.some(({ key }, index) => key !== job.steps[index].key)) {
    throw new Error("its settings, files and plug-ins do not give the job's keys");
  }
  const named = steps.map((step, i) =>
    job.steps[i].stem === step.plainStem ? { ...step, stem: step.plainStem } : step,
  );
  return { id: job.run, spec, files: [], runtime, steps: named, software, checkpointEvery, state, shard };
}
