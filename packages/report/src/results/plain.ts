import type { Figure, Outcome, Part, Presentation, Row } from '@longhedge/core';
import { counted, inline, isRecord } from '@longhedge/core/presentation';

/** For each run and step. */
const MOST_FIGURES = 200;

/** A value that holds no record, with the keys that lead to it. */
export interface Leaf {
  readonly path: readonly string[];
  readonly value: unknown;
}

/** The values within `data`. `opens` tells which lists to go into; the others, and empty records, are leaves. */
export function leaves(data: object, opens?: (list: unknown[]) => boolean, above: readonly string[] = []): Leaf[] {
  return Object.entries(data).flatMap(([key, value]) => {
    const path = [...above, key];
    const holds = Array.isArray(value) ? opens?.(value) : isRecord(value) && Object.keys(value).length > 0;
    if (holds) return leaves(value, opens, path);
    return value === undefined ? [] : [{ path, value }];
  });
}

/** As many items as `inline` shows. A longer list is a series, whose items would crowd out the other figures. */
const isShort = (list: unknown[]): boolean => list.length <= 24;
const isNested = (list: unknown[]): boolean => isShort(list) && list.some((item) => typeof item === 'object');

function rounded(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(rounded);
  return typeof value === 'number' && !Number.isInteger(value) ? Number(value.toPrecision(6)) : value;
}

/** Numbers, strings and flags, named by their paths. */
export function plainFigures(outcomes: readonly Outcome[]): Figure[] {
  return outcomes.flatMap(({ run, result }) =>
    leaves(result, isShort)
      .filter(({ value }) => typeof value !== 'object')
      .slice(0, MOST_FIGURES)
      .map(({ path, value }) => ({
        run: run.id,
        name: path.join('.'),
        value: typeof value === 'number' ? value : String(value),
      })),
  );
}

/** The results of a step as it gave them, name by name. */
export function presentPlainly(outcomes: readonly Outcome[], type: string, notes: readonly string[]): Presentation {
  const rows = outcomes.flatMap(({ fullName: group, result }): Row[] => {
    const all = leaves(result, isNested);
    const cells = all.slice(0, MOST_FIGURES).map(({ path, value }) => [path.join('.'), inline(rounded(value))]);
    if (all.length === 0) cells.push(['No values', '']);
    if (all.length > MOST_FIGURES)
      cells.push(['…', `${counted(all.length - MOST_FIGURES, 'more value')} in results.json`]);
    return cells.map((each) => ({ group, cells: each }));
  });
  const parts: Part[] = [
    ...notes.map((text): Part => ({ kind: 'note', text })),
    { kind: 'table', columns: ['Result', 'Value'], rows, terminal: { title: `results of ${type}` } },
  ];
  const before = [{ kind: 'paragraph', text: 'These results are shown as their steps gave them.' }] as const;
  return { sections: [{ title: 'Other steps', order: 90, before, parts }], figures: plainFigures(outcomes) };
}
