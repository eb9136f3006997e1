// What the presentations of several steps share.
import {
  canonicalJson,
  type Cell,
  type Column,
  type Estimate,
  type Figure,
  type Line,
  type Notation,
  type Outcome,
  type Panel,
  type Part,
  type PlacedRun,
  type Prose,
  type Row,
  type Text,
} from '@longhedge/core';
import { byGroup, fixed, groupBy, namesOf } from '@longhedge/core/presentation';

export const EXPOSURE_AXIS = { title: 'Exposure, units of the underlying', scale: 'from-zero' } as const;

export const strong = (text: string): Text => ({ text, style: 'strong' });
export const small = (text: string): Text => ({ text, style: 'small' });
export const lines = (texts: readonly string[]): Text => texts.map((text) => ({ text, style: 'line' }));

/** A template of text whose line breaks count as spaces. */
export function prose(parts: TemplateStringsArray, ...inserts: readonly Text[]): Text {
  return parts.map((part, index) => [part.replace(/\n\s*/g, ' '), inserts[index] ?? '']);
}

export const paragraph = (...template: Parameters<typeof prose>): Prose => ({
  kind: 'paragraph',
  text: prose(...template),
});
export const heading = (text: string): Prose => ({ kind: 'heading', text });
/** A note for the report alone. */
export const footnote = (text: Text): Prose => ({ kind: 'note', text, terminal: false });

/** Columns whose titles start in lower case on the terminal, unless they are abbreviations. */
export const columns = (...titles: string[]): Column[] =>
  titles.map((title) => ({ title, terminal: title.replace(/^[A-Z](?=[a-z]{2}|t )/, (first) => first.toLowerCase()) }));
export const reportColumns = (...titles: string[]): Column[] => titles.map((title) => ({ title, terminal: false }));

export const estimate = (notation: Notation, value?: number, standardError?: number): Estimate => ({
  value,
  standardError,
  notation,
});
export const count = (value: number): Estimate => estimate(fixed(0), value);

/** A run's labels joined by dots, as `--only` takes them. */
export const labelOf = ({ run }: PlacedRun): string => Object.values(run.labels).join('.') || run.id;

/** ` (a, b)`: the runs of `some`, unless they are `all`. */
export const whose = (some: readonly PlacedRun[], all: readonly PlacedRun[]): string =>
  some.length < all.length ? ` (${some.map(labelOf).join(', ')})` : '';

export const runRow = (run: PlacedRun, cells: readonly Cell[]): Row => ({
  group: run.group,
  label: labelOf(run),
  cells: [run.name, ...cells],
});

/** A baseline stands under the group of the runs that it serves, or at the end when they are of several groups. */
export function baselineRow(
  type: string,
  owners: readonly PlacedRun[],
  all: readonly PlacedRun[],
  cells: readonly Cell[],
): Extract<Row, { cells: unknown }> {
  const shared = byGroup(owners).length > 1;
  const among = all.filter(({ groupKey }) => shared || groupKey === owners[0].groupKey);
  const of = owners.length < among.length ? ` of ${namesOf(owners, all).join('; ')}` : '';
  return {
    group: shared ? 'Baselines of several groups' : owners[0].group,
    label: `baseline ${type}${whose(owners, all)}`,
    cells: [[type, small(`baseline${of}`)], ...cells],
  };
}

/** A row for each distinct value that `pick` finds in the results, headed by the runs that share it. */
export function sharedRows<Result, Value>(
  outcomes: readonly Outcome<Result>[],
  pick: (result: Result) => Value | undefined,
  cells: (value: Value) => Cell[],
): Row[] {
  return groupBy(outcomes, ({ result }) => canonicalJson([pick(result)])).flatMap((sharers) => {
    const value = pick(sharers[0].result);
    if (value === undefined) return [];
    const everyRun = sharers.length > 1 && sharers.length === outcomes.length;
    const names = everyRun ? 'All runs of this step' : lines(namesOf(sharers, outcomes));
    return [{ label: everyRun ? 'all runs' : sharers.map(labelOf).join(', '), cells: [names, ...cells(value)] }];
  });
}

/** The runs whose results have `field`, with that as their result. */
export function having<Result, Field extends keyof Result>(
  outcomes: readonly Outcome<Result>[],
  field: Field,
): Outcome<NonNullable<Result[Field]>>[] {
  return outcomes.flatMap((outcome) => {
    const result = outcome.result[field];
    return result ? [{ ...outcome, result }] : [];
  });
}

/** A panel for each group of runs, with a line for each run. */
export function panelsOf<Item extends PlacedRun>(runs: readonly Item[], trace: (run: Item) => Partial<Line>): Panel[] {
  return byGroup(runs).map((members) => ({
    title: members[0].group,
    lines: members.map((member) => ({ name: member.name, variant: member.variant, ...trace(member) })),
  }));
}

/** A cell of `results.csv`, under the name of its column. */
export type Scalar = readonly [name: string, value: Figure['value'], standardError?: number];

export const prefixed = (prefix: string, scalars: readonly Scalar[]): Scalar[] =>
  scalars.map(([name, value, error]) => [prefix + name, value, error]);

export function figuresOf<Result>(
  outcomes: readonly Outcome<Result>[],
  scalars: (result: Result) => Scalar[],
): Figure[] {
  return outcomes.flatMap(({ run, result }) =>
    scalars(result).map(([name, value, standardError]) => ({ run: run.id, name, value, standardError })),
  );
}

/** The parts for each distinct result, under the names of the runs that share it. `draw` gets those as `whose` too. */
export function perResult<Result>(
  outcomes: readonly Outcome<Result>[],
  draw: (result: Result, whose: string) => Part[],
): Part[] {
  return groupBy(outcomes, ({ result }) => JSON.stringify(result)).flatMap((sharers) => {
    const parts = draw(sharers[0].result, whose(sharers, outcomes));
    const isNamed = parts.length > 0 && sharers.length < outcomes.length;
    return isNamed ? [heading(namesOf(sharers, outcomes).join('; ')), ...parts] : parts;
  });
}
