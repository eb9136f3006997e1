import type {
  BacktestResult,
  EqualRiskResult,
  EvaluateResult,
  PriceResult,
  RunResult,
  TrainResult,
} from '@longhedge/core';
import { layoutOf } from './layout.js';

/** The types of step that the page has a layout for. */
export interface KnownResults {
  price: PriceResult;
  train: TrainResult;
  evaluate: EvaluateResult;
  backtest: BacktestResult;
  'equal-risk-price': EqualRiskResult;
}

/** A run with its place in the matrix. */
export interface Entry {
  readonly run: RunResult;
  /** Its variants on the leading axes; empty where there are none. */
  readonly group: string;
  /** Tells groups apart even when their titles read alike. */
  readonly groupKey: string;
  /** Its variant on the last axis. */
  readonly name: string;
  readonly fullName: string;
  /** The place of that variant on the last axis, which picks its colour. */
  readonly variant: number;
}

/** A run with the result of one of its steps. */
export interface Outcome<Result> extends Entry {
  readonly step: string;
  readonly result: Result;
}

export const SEPARATOR = ' · ';

/** Splits `items` by key. Groups and their members keep the order in which they came. */
export function groupBy<Item>(items: readonly Item[], keyOf: (item: Item) => unknown): Item[][] {
  const groups = new Map<unknown, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return [...groups.values()];
}

export function distinct<Item>(items: readonly Item[]): Item[] {
  return [...new Set(items)];
}

/** Each axis of the matrix, with its variants. */
export function axesOf(runs: readonly RunResult[]): { name: string; variants: string[] }[] {
  const labels = runs.flatMap((run) => Object.entries(run.labels));
  return groupBy(labels, ([axis]) => axis).map((pairs) => ({
    name: pairs[0][0],
    variants: distinct(pairs.map(([, variant]) => variant)),
  }));
}

/** Places runs in the matrix. An axis with a single variant tells no runs apart, so it is left out. */
export function arrange(runs: readonly RunResult[]): Entry[] {
  const axes = axesOf(runs).filter(({ variants }) => variants.length > 1);
  const last = axes.pop();
  const labelOf = ({ labels }: RunResult, axis: string): string | undefined =>
    Object.hasOwn(labels, axis) ? labels[axis] : undefined;
  return runs.map((run, index) => {
    const leading = axes.map(({ name }) => labelOf(run, name));
    const name = (last && labelOf(run, last.name)) ?? (Object.values(run.labels).join(SEPARATOR) || run.id);
    return {
      run,
      group: leading.join(SEPARATOR),
      groupKey: JSON.stringify(leading),
      name,
      fullName: [...leading, name].join(SEPARATOR),
      variant: last ? Math.max(0, last.variants.indexOf(name)) : index,
    };
  });
}

export function byGroup<Item extends Entry>(entries: readonly Item[]): Item[][] {
  return groupBy(entries, ({ groupKey }) => groupKey);
}

/** Names some of `all`: by their group where they are the whole of it. */
export function namesOf(some: readonly Entry[], all: readonly Entry[]): string[] {
  return byGroup(some).flatMap((members) => {
    const { group, groupKey } = members[0];
    const whole = group && all.filter((other) => other.groupKey === groupKey).length === members.length;
    return whole ? [group] : members.map(({ fullName }) => fullName);
  });
}

/** The results of every step of one type: a list of runs for each step key. */
export function stepsOfType<Type extends keyof KnownResults>(
  entries: readonly Entry[],
  type: Type,
): Outcome<KnownResults[Type]>[][] {
  const outcomes = entries.flatMap((entry) =>
    Object.entries(entry.run.steps)
      .filter(([, result]) => layoutOf(result) === type)
      .map(([step, result]) => ({ ...entry, step, result: result as unknown as KnownResults[Type] })),
  );
  return groupBy(outcomes, ({ step }) => step);
}
