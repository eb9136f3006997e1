import { InputError, type Schedule } from '@longhedge/core';
import type { Needs } from './memory.js';

const MOST_TIME_STEPS = 100_000;
const MOST_GIGABYTES = 16;
/** A checkpoint is one JSON text, and V8 holds none above 536 MB. */
const MOST_CHECKPOINT_MEGABYTES = 400;
/** Memory is reckoned for this many threads, so that a pipeline is valid on every machine or on none. */
export const RECKONED_THREADS = 8;

const grouped = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ',');
const gigabytes = (bytes: number): string => `${grouped(Math.ceil(bytes / 1e9))} GB`;

export function checkTimeSteps({ steps, stepsPerYear, rebalancesPerYear }: Schedule): void {
  if (steps <= MOST_TIME_STEPS) return;
  const cause =
    stepsPerYear > rebalancesPerYear
      ? `; its ${grouped(stepsPerYear)} dates a year are the least common multiple of rebalancesPerYear and the ` +
        'frequencies of the market and the claim'
      : '';
  const message = `the grid has ${grouped(steps)} time steps, and the limit is ${grouped(MOST_TIME_STEPS)}${cause}`;
  throw new InputError(message, { key: ['hedge', 'rebalancesPerYear'] });
}

export function checkNeeds({ memory, checkpoint }: Needs): void {
  const parts = Object.entries(memory).sort(([, a], [, b]) => b - a);
  const total = parts.reduce((sum, [, bytes]) => sum + bytes, 0);
  if (total > MOST_GIGABYTES * 1e9) {
    const [[purpose, bytes]] = parts;
    const need = `this step needs about ${gigabytes(total)} of memory, and the limit is ${MOST_GIGABYTES} GB`;
    throw new InputError(`${need}; ${gigabytes(bytes)} are for ${purpose}`);
  }
  if (checkpoint > MOST_CHECKPOINT_MEGABYTES * 1e6) {
    const need = `this step's checkpoint takes about ${grouped(Math.ceil(checkpoint / 1e6))} MB`;
    const advice = 'take a smaller network, or fewer validations';
    throw new InputError(`${need}, and the limit is ${MOST_CHECKPOINT_MEGABYTES} MB; ${advice}`);
  }
}
