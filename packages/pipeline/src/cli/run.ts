import { join } from 'node:path';
import type { RunResult } from '@longhedge/core';
import type { RunOptions } from '../options.js';
import { RESULT_FILES } from '../output/names.js';
import { runPipeline } from '../run-pipeline.js';
import { printable } from '../text.js';
import { Progress } from './progress.js';
import type { Streams } from './streams.js';
import { summarise } from './summary.js';

/** `longhedge run`. Resolves to whether every run was done. */
export async function run(file: string, options: RunOptions, { stdout, stderr }: Streams): Promise<boolean> {
  const progress = new Progress(stderr);
  const finished: RunResult[] = [];
  let out = '';
  try {
    await runPipeline(file, {
      ...options,
      onEvent(event) {
        if (event.type === 'start') out = event.out;
        if (event.type === 'run-end') finished.push(event.result);
        progress.show(event);
      },
    });
  } finally {
    progress.stop();
    // Runs that finished are worth seeing, whatever stopped the rest.
    stdout.write(summarise(finished));
  }
  stdout.write(`\nResults: ${printable(join(out, RESULT_FILES.json))}\n`);
  stdout.write(`Report:  ${printable(join(out, RESULT_FILES.report))}\n`);
  return finished.every(({ status }) => status === 'done');
}
