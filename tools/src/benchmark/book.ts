import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Results, TrainResult } from '@longhedge/core';
import { ROOT } from '../shared/folders.js';
import { syntheticBook } from '../synthetic/files.js';
import type { Arena } from './arena.js';
import { timeRun } from './command-line.js';

export const BOOK_UPDATES = 300;
const MOST_ROUNDS = 3;
const SIZES = [1, 1000, 10_000];

export interface BookRow {
  readonly modelPoints: number;
  /** Of the whole command, with reading and grouping. */
  readonly samples: readonly number[];
  readonly approximation?: TrainResult['approximation'];
}

/** One contract with the book's assumptions and term. It needs 4 dates a year where the book needs 12. */
const CONTRACT = [
  'claim={ type: gmmb, years: 10, base: ratchet, fee: 0.015, age: 60, mortality: { type: gompertz-makeham }, ' +
    'lapse: { rate: 0.05, dynamic: {} }, fund: { beta: 0.9, trackingError: 0.02 } }',
];

/** Times the training of `pipelines/book.yaml` for one contract and for larger books, in turn. */
export function timeBooks(arena: Arena, rounds: number): BookRow[] {
  const rows = SIZES.map((modelPoints): BookRow & { samples: number[] } => ({ modelPoints, samples: [] }));
  for (let round = 0; round < Math.min(rounds, MOST_ROUNDS); round++) {
    for (const row of rows) {
      const folder = arena.folder();
      const file = join(folder, 'book.csv');
      writeFileSync(file, syntheticBook(row.modelPoints));
      const claim = row.modelPoints === 1 ? CONTRACT : [`claim.file=${JSON.stringify(file)}`];
      const set = [
        ...claim,
        'hedge.capital=0',
        'matrix.method.semi-mse.policy={ baseline: none }',
        'drop=[steps.price, steps.evaluate]',
        `steps.train.updates=${BOOK_UPDATES}`,
      ];
      const flags = ['--only', 'semi-mse', ...set.flatMap((assignment) => ['--set', assignment])];
      row.samples.push(timeRun(join(ROOT, 'pipelines/book.yaml'), folder, flags));
      const { runs } = JSON.parse(readFileSync(join(folder, 'out/results.json'), 'utf8')) as Results;
      Object.assign(row, { approximation: runs[0].steps.train.approximation });
    }
  }
  return rows;
}
