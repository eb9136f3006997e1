import { InputError, type BacktestRequest, type Schedule } from '@longhedge/core';
import { ContractCalendar } from './calendar.js';
import { lineUp, type Histories } from './history/line-up.js';

const MOST_DATES = 2e8;

/** One contract in a history, with the row of each of its grid dates. */
export interface ContractWindow {
  readonly start: string;
  readonly rows: Int32Array;
}

/**
 * The first `most` windows that mature within the history, and that its other files cover. `gap` is a date that a
 * skipped one lacks, in the prices or else in `gapFile`. Throws an `InputError` when there is none.
 */
export function findWindows(
  request: Histories & Pick<BacktestRequest, 'starts'>,
  { steps, stepsPerYear }: Schedule,
  most = Infinity,
): { windows: ContractWindow[]; skipped: number; gap?: string; gapFile?: string } {
  const { file, dates } = request.history;
  const { starts } = request;
  if (starts.length * steps > MOST_DATES) {
    const size = `${starts.length} windows of ${steps} dates`;
    throw new InputError(`${size} are past the limit of ${MOST_DATES} dates in all; set starts to monthly`);
  }
  const calendar = new ContractCalendar(dates, stepsPerYear);
  const windows: ContractWindow[] = [];
  const gaps: { gap: string; gapFile?: string }[] = [];
  const { lacking } = lineUp(request);
  for (const start of starts) {
    if (windows.length >= most || calendar.dateOf(start, steps) > dates[dates.length - 1]) break;
    const { rows, gap } = calendar.rowsOf(start, steps);
    const bare = rows.find((row) => lacking(row) !== undefined);
    if (gap) gaps.push({ gap });
    else if (bare !== undefined) gaps.push({ gap: dates[bare], gapFile: lacking(bare) });
    else windows.push({ start, rows: Int32Array.from(rows) });
  }
  if (windows.length > 0) return { windows, skipped: gaps.length, ...gaps[0] };
  const uncovered = gaps.findLast(({ gapFile }) => gapFile !== undefined);
  if (uncovered) {
    const cause = `${uncovered.gapFile} has nothing on or shortly before ${uncovered.gap}`;
    throw new InputError(`no whole term lies within all the files: in the last window, ${cause}`);
  }
  const years = Number((steps / stepsPerYear).toPrecision(4));
  throw new InputError(
    gaps.length > 0
      ? `the run needs ${stepsPerYear} prices a year, and ${file} has a gap in every window, such as near ${gaps[0].gap}`
      : `the prices of ${file} run from ${dates[0]} to ${dates.at(-1)}, which holds no whole term of ${years} years`,
  );
}
