import { listRuns, printable } from './text.js';

/** Where something was written: in a file, in a flag, or (with neither) in a pipeline given as an object. */
export interface Place {
  readonly file?: string;
  /** Lines and columns count from 1. */
  readonly line?: number;
  readonly column?: number;
  /** Such as `--set seed=x`. */
  readonly flag?: string;
}

/** One thing that is wrong with a pipeline or with the options of its run. */
export interface Mistake extends Place {
  /** Such as `hedge.instruments[1].tenor`. Absent when the mistake concerns no key. */
  readonly key?: string;
  readonly message: string;
  /** The runs that have the mistake, when others do not. */
  readonly runs?: readonly string[];
}

/** No more are shown, and no further run is checked once there are more. */
export const MISTAKES_SHOWN = 100;

export function formatPlace({ file, line, column, flag }: Place): string {
  return flag ?? [file, line, column].filter((part) => part !== undefined).join(':');
}

function formatRuns(runs: readonly string[]): string {
  return ` (in ${runs.length === 1 ? 'run' : 'runs'} ${listRuns(runs)})`;
}

export function formatMistake(mistake: Mistake): string {
  const [first, ...rest] = mistake.message.split('\n');
  const line = [formatPlace(mistake), mistake.key, first].filter(Boolean).join(': ');
  const lines = [line + (mistake.runs ? formatRuns(mistake.runs) : ''), ...rest.map((text) => `  ${text.trim()}`)];
  return lines.map(printable).join('\n');
}

/** Bad input. In its message each mistake starts a line, and the further lines of a long one are indented. */
export class PipelineError extends Error {
  override readonly name = 'PipelineError';

  constructor(readonly mistakes: readonly Mistake[]) {
    const more = mistakes.length > MISTAKES_SHOWN ? [`and ${mistakes.length - MISTAKES_SHOWN} more`] : [];
    super([...mistakes.slice(0, MISTAKES_SHOWN).map(formatMistake), ...more].join('\n'));
  }
}
