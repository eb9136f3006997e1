import type { PlacedRun } from '../presentation.js';
import type { RunResult } from '../results.js';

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
export function arrange(runs: readonly RunResult[]): PlacedRun[] {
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

export function byGroup<Item extends PlacedRun>(entries: readonly Item[]): Item[][] {
  return groupBy(entries, ({ groupKey }) => groupKey);
}

/** Names some of `all`: by their group where they are the whole of it. */
export function namesOf(some: readonly PlacedRun[], all: readonly PlacedRun[]): string[] {
  return byGroup(some).flatMap((members) => {
    const { group, groupKey } = members[0];
    const whole = group && all.filter((other) => other.groupKey === groupKey).length === members.length;
    return whole ? [group] : members.map(({ fullName }) => fullName);
  });
}
