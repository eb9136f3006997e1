import type { RunResult } from '@longhedge/core';
import { layoutOf } from '@longhedge/report/summary-rules';
import { printable, runName } from '../text.js';

/** A run's labels as written, safe for a terminal. */
export const shownName = (run: RunResult): string => printable(runName(run));

/** A run with the result of one of its steps. */
export interface Outcome<Result> {
  readonly run: RunResult;
  readonly step: string;
  readonly result: Result;
}

/** Splits `items` into lists that agree on the JSON of `keyOf`, in the order in which they came. */
export function alike<Item>(items: readonly Item[], keyOf: (item: Item) => unknown): Item[][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = JSON.stringify(keyOf(item));
    groups.set(key, [...(groups.get(key) ?? []), item]);
  }
  return [...groups.values()];
}

/** The results of every step of one type: a list of runs for each step key. */
export function outcomesOf<Result>(runs: readonly RunResult[], type: string): Outcome<Result>[][] {
  const all = runs.flatMap((run) =>
    Object.entries(run.steps).flatMap(([step, result]) =>
      layoutOf(result) === type ? [{ run, step, result: result as Result }] : [],
    ),
  );
  return alike(all, ({ step }) => step);
}

/** ` (a, b)`: the runs of `some`, unless they are `all`. */
export function whose(some: readonly Outcome<unknown>[], all: readonly Outcome<unknown>[]): string {
  return some.length < all.length ? ` (${some.map(({ run }) => shownName(run)).join(', ')})` : '';
}
