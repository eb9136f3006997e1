// Checks on what comes back through the queue, which anyone with access to the Redis may have written.
import { isListOf, isText, tableFile, type FinishedStep } from '../../store/records.js';
import type { KeyedStep } from '../../plan/keys.js';
import type { Failure } from '../task.js';

/** Fails one run, and lets the study go on. */
export class RunFailed extends Error {
  constructor(readonly failure: Failure) {
    super(failure.error);
  }
}

export function failureOf({ error, capital, warnings }: Readonly<Record<string, unknown>>): Failure {
  return {
    error: isText(error) ? error : 'the worker gave no cause',
    capital: Number.isFinite(capital) ? (capital as number) : undefined,
    warnings: isListOf(warnings, isText) ? warnings : [],
  };
}

/** Whether the exports that an evaluation names, whichever step returned it, are the files that this side writes. */
export function namesOwnFiles(step: KeyedStep, { result: { cvar, files }, tables }: FinishedStep): boolean {
  const own: unknown[] = [undefined, ...tables.map((table) => tableFile(step, table))];
  const { errors, positions } = Object(files);
  return cvar === undefined || [errors, positions].every((file) => own.includes(file));
}

export function malformed({ name }: KeyedStep): RunFailed {
  return new RunFailed({ error: `step ${name}: the result that came through the queue is malformed` });
}
