import type { Schema } from '@longhedge/core';
import { availableCores } from '@longhedge/engine';
import { Findings } from '../yaml/findings.js';
import { checkValue } from '../yaml/parameters.js';
import { OPTIONS } from '../language/settings.js';
import { fromValue } from '../yaml/tree.js';

const FLAGS = {
  properties: {
    threads: OPTIONS.properties.threads,
    jobs: { description: 'Runs at once.', type: 'integer', minimum: 1, maximum: 256 },
    overwrite: { description: 'Whether to discard superseded results.', type: 'boolean' },
    checkpointEvery: { description: 'Seconds between checkpoints.', type: 'number', minimum: 0, maximum: 86_400 },
    lostAfter: {
      description: 'Seconds of silence that make a worker lost.',
      type: 'number',
      minimum: 1,
      maximum: 3600,
    },
  },
} satisfies Schema;

/** Throws a `PipelineError` for a bad option of a study or a worker. */
export function checkFlags(options: { readonly [Key in keyof typeof FLAGS.properties]?: unknown }): void {
  const findings = new Findings();
  for (const [key, value] of Object.entries(options)) {
    if (value === undefined) continue;
    const flag = `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
    checkValue(fromValue(value, { flag }), FLAGS, [key], (place, _key, message) => findings.report(place, [], message));
  }
  if (!findings.isEmpty) throw findings.toError();
}

/** The threads of each of `jobs` processes, unless a number is given. */
export function threadsEach(jobs: number, threads?: number): number {
  return threads ?? Math.max(1, Math.floor(availableCores() / jobs));
}
