import { printable } from './text.js';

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

const RUNS_SHOWN = 3;

export function formatPlace({ file, line, column, flag }: Place): string {
  return flag ?? [file, line, column].filter((part) => part !== undefined).join(':');
}

function formatRuns(runs: readonly string[]): string {
  const more = runs.length > RUNS_SHOWN ? ` and ${runs.length - RUNS_SHOWN} more` : '';
  return ` (in ${runs.length === 1 ? 'run' : 'runs'} ${runs.slice(0, RUNS_SHOWN).join(', ')}${more})`;
}

function formatMistake(mistake: Mistake): string {
  const line = [formatPlace(mistake), mistake.key, mistake.message].filter(Boolean).join(': ');
  return printable(line + (mistake.runs ? formatRuns(mistake.runs) : ''));
}

/** Bad input. The message has one line for each mistake. */
export class PipelineError extends Error {
  override readonly name = 'PipelineError';

  constructor(readonly mistakes: readonly Mistake[]) {
    super(mistakes.map(formatMistake).join('\n'));
  }
}
