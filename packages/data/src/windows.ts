import { InputError, type BacktestRequest, type Schedule } from '@longhedge/core';
import { ContractCalendar } from './calendar.js';

const MOST_DATES = 2e8;

/** One contract in a history, with the row of each of its grid dates. */
export interface ContractWindow {
  readonly start: string;
  readonly rows: Int32Array;
}

/** The first `most` windows that mature within the history. Throws an `InputError` when there is none. */
export function findWindows(
  { history: { file, dates }, starts }: Pick<BacktestRequest, 'history' | 'starts'>,
  { steps, stepsPerYear }: Schedule,
  most = Infinity,
): { windows: ContractWindow[]; skipped: number; gap?: string } {
  if (starts.length * steps > MOST_DATES) {
    const size = `${starts.length} windows of ${steps} dates`;
    throw new InputError(`${size} are past the limit of ${MOST_DATES} dates in all; set starts to monthly`);
  }
  const calendar = new ContractCalendar(dates, stepsPerYear);
  const windows: ContractWindow[] = [];
  const gaps: string[] = [];
  for (const start of starts) {
    if (windows.length >= most || calendar.dateOf(start, steps) > dates[dates.length - 1]) break;
    const { rows, gap } = calendar.rowsOf(start, steps);
    if (gap) gaps.push(gap);
    else windows.push({ start, rows: Int32Array.from(rows) });
  }
  if (windows.length > 0) return { windows, skipped: gaps.length, gap: gaps[0] };
  const years = Number((steps / stepsPerYear).toPrecision(4));
  throw new InputError(
    gaps.length > 0
      ? `the run needs ${stepsPerYear} prices a year, and ${file} has a gap in every window, such as near ${gaps[0]}`
      : `the prices of ${file} run from ${dates[0]} to ${dates.at(-1)}, which holds no whole term of ${years} years`,
  );
}
