import { join } from 'node:path';
import type { Comparison, Plugin, RunResult } from '@longhedge/core';
import type { RunOptions } from '../base/options.js';
import { RESULT_FILES } from '../base/file-names.js';
import { runStudy } from '../commands/run-pipeline.js';
import { printable } from '../base/text.js';
import { Interruption } from './interruption.js';
import { Progress } from './progress.js';
import type { Streams } from './streams.js';
import { summarise } from './summary.js';

/** `longhedge run`. Resolves to whether every run was done. */
export async function run(file: string, options: RunOptions, { stdout, stderr }: Streams): Promise<boolean> {
  const progress = new Progress(stderr);
  const interruption = new Interruption(stderr, () => progress.stop());
  const { signal } = interruption;
  const ended = new Map<string, RunResult | undefined>();
  let out = '';
  let steps: readonly Plugin<'step'>[] = [];
  let comparisons: readonly Comparison[] = [];
  try {
    const settings: RunOptions = {
      // Even one run at a time is computed in a child, so that this process always answers to Ctrl-C.
      jobs: options.queue === undefined ? 1 : undefined,
      ...options,
      signal,
      onEvent(event) {
        if (event.type === 'start') {
          out = event.out;
          for (const id of event.runs) ended.set(id, undefined);
          interruption.listen();
        }
        if (event.type === 'run-end') ended.set(event.run, event.result);
        progress.show(event);
      },
    };
    ({ comparisons } = await runStudy(file, settings, (plugins) => (steps = plugins)));
  } catch (error) {
    if (!signal.aborted || error !== signal.reason) throw error;
    const meanwhile = options.queue === undefined ? `what was done is saved in ${out}` : 'the workers carry on';
    throw new Error(`stopped; ${meanwhile}. Run the same command again to go on`, { cause: error });
  } finally {
    interruption.close();
    progress.stop();
    // Runs that finished are worth seeing, whatever stopped the rest.
    const runs = [...ended.values()].filter((result) => result !== undefined);
    const paired = comparisons.filter(({ run, against }) => ended.has(run) && ended.has(against));
    stdout.write(await summarise(runs, steps, paired));
  }
  stdout.write(`\nResults: ${printable(join(out, RESULT_FILES.json))}\n`);
  stdout.write(`Report:  ${printable(join(out, RESULT_FILES.report))}\n`);
  return [...ended.values()].every((result) => result?.status === 'done');
}
