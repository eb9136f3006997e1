import { join } from 'node:path';
import { ROOT } from '../shared/folders.js';
import type { BookRow } from './book.js';
import type { CaseName } from './cases.js';
import type { StartUpResult } from './command-line.js';
import type { EconomyResult } from './economy.js';
import type { EvaluationRow } from './evaluation.js';
import type { GreeksTimes } from './greeks.js';
import type { Machine } from './machine.js';
import type { MemoryResult } from './memory.js';
import type { QualityResult } from './quality.js';
import type { UpdateResult } from './update.js';
import type { ValueTimes } from './value.js';

export const MEASUREMENTS_FILE = join(ROOT, 'out/benchmark.json');

/** What the file holds: every sample, in seconds and bytes. A part that did not run is absent. */
export interface Measurements {
  readonly version: 1;
  readonly date: string;
  readonly machine: Machine;
  /** The peers' pinned packages. */
  readonly packages: readonly string[];
  readonly update: Partial<Record<CaseName, UpdateResult>>;
  evaluation?: readonly EvaluationRow[];
  quality?: Readonly<Record<string, QualityResult>>;
  memory?: MemoryResult;
  startUp?: StartUpResult;
  economy?: EconomyResult;
  value?: ValueTimes;
  greeks?: GreeksTimes;
  books?: readonly BookRow[];
}
