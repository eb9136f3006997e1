import { InputError } from '@longhedge/core';
import { quoted, someOf, type Cell, type Table } from '../table/table.js';

const MOST_SPELLED_OUT = 40;
const MOST_SPANS = 10_000;

export interface Fault {
  readonly line: number;
  /** The header of the column at fault. */
  readonly column?: Cell;
  readonly cause: string;
}

/** `3-5, 9` for 3, 4, 5 and 9. */
function spans(lines: readonly number[]): string {
  const starts = lines.filter((line, i) => lines[i - 1] !== line - 1);
  const ends = lines.filter((line, i) => lines[i + 1] !== line + 1);
  return someOf(
    starts.map((start, i) => (start === ends[i] ? `${start}` : `${start}-${ends[i]}`)),
    MOST_SPANS,
  );
}

/** One error for all the bad rows. Where a fault repeats, its first row spells it out. */
export function refusal(table: Table, rows: number, faults: readonly Fault[]): InputError {
  const linesOf = (some: readonly Fault[]): number[] => [...new Set(some.map(({ line }) => line))];
  const alike = new Map<string, Fault[]>();
  for (const fault of faults) {
    const name = `${fault.column}\n${fault.cause}`;
    const known = alike.get(name);
    if (known) known.push(fault);
    else alike.set(name, [fault]);
  }
  const kinds = [...alike.values()];
  const spelled = kinds.slice(0, MOST_SPELLED_OUT).map(([{ line, column, cause }, ...repeats]) => {
    const also =
      repeats.length > 0 ? ` (also on ${repeats.length > 1 ? 'lines' : 'line'} ${spans(linesOf(repeats))})` : '';
    return `${table.place(line)}${column === undefined ? '' : `, column ${quoted(column)}`}: ${cause}${also}`;
  });
  const rest = linesOf(kinds.slice(MOST_SPELLED_OUT).flat()).sort((a, b) => a - b);
  const lines = [
    `${table.name}: ${linesOf(faults).length} of ${rows} rows cannot be used`,
    ...spelled,
    ...(rest.length > 0 ? [`more faults are on lines ${spans(rest)}`] : []),
  ];
  return new InputError(lines.join('\n  '), { key: 'file' });
}
