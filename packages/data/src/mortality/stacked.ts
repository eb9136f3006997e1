import { InputError, type KeyPath } from '@longhedge/core';
import { isNumeric } from '../table/numbers.js';
import { quoted, someOf, type Row, type Table } from '../table/table.js';
import { AGE_HEADER, parseAge } from './ages.js';
import type { MortalityOptions } from './index.js';
import { asValue, choicesOf, isSexColumn, isYear, labelText, matching, sexesIn, sexOf } from './labels.js';
import { namedColumn, textOf, type Column, type Layout } from './layout.js';

/** A column that says which table a row belongs to, such as its year, sex or country. */
interface Dimension {
  readonly column: Column;
  readonly key: 'year' | 'sex' | 'where';
  /** An empty cell takes the label above it, as under merged cells. */
  readonly labels: ReadonlyMap<Row, string>;
}

export interface Selection {
  readonly body: readonly Row[];
  /** The columns of labels, which hold no rates. */
  readonly labelColumns: readonly Column[];
  /** The labels that were picked. */
  readonly picked: readonly string[];
  /** The options that a column of labels has answered. */
  readonly answered: readonly string[];
}

/** A shorter run of ages is a slip in one table, not a table of its own. */
const MIN_BLOCK_ROWS = 3;
const DURATION = /(?<!\p{L})dur|policy.?year/iu;

const distinct = (rows: readonly Row[], { labels }: Dimension): string[] => [
  ...new Set(rows.map((row) => labels.get(row) ?? '')),
];

function dimensionOf(column: Column, rows: readonly Row[]): Dimension {
  let above = '';
  const labels = new Map(rows.map((row) => [row, (above = labelText(row.cells[column.index]) || above)]));
  const all = [...new Set(labels.values())];
  const key = all.every(isYear) ? 'year' : isSexColumn(column.ownName, all) ? 'sex' : 'where';
  return { column, key, labels };
}

/** Whether the labels are words or whole numbers, and most of them cover most of the ages. Counts and rates do not. */
function labelsTables(rows: readonly Row[], ages: Column, { labels, key }: Dimension): boolean {
  const agesByLabel = new Map<string, Set<unknown>>();
  for (const [row, label] of labels)
    agesByLabel.set(label, (agesByLabel.get(label) ?? new Set()).add(row.cells[ages.index]));
  if ([...agesByLabel.keys()].some((label) => label === '' || (isNumeric(label) && !/^\d+$/.test(label)))) return false;
  const count = new Set(rows.map(({ cells }) => cells[ages.index])).size;
  const least = key === 'where' ? Math.max(count / 2, 2) : 2;
  const covered = rows.filter((row) => (agesByLabel.get(labels.get(row) ?? '')?.size ?? 0) >= least);
  return covered.length >= 0.8 * rows.length;
}

const whereName = ({ index, ownName }: Column, columns: readonly Column[]): string =>
  ownName && columns.filter((other) => other.ownName === ownName).length === 1 ? asValue(ownName) : String(index + 1);

/** Refuses rows whose ages repeat because of labels that no option has picked from, and names every such option. */
function askForLabels(
  table: Table,
  layout: Layout,
  ages: Column,
  rows: readonly Row[],
  all: readonly Dimension[],
): void {
  let cells = rows.map((row) => String(parseAge(row.cells[ages.index])));
  const needed = all.filter((dimension) => {
    const finer = cells.map((cell, i) => `${cell}\n${dimension.labels.get(rows[i])}`);
    const splits = new Set(finer).size > new Set(cells).size;
    if (splits) cells = finer;
    return splits;
  });
  if (needed.length === 0) return;
  const duration = needed.find(({ column }) => DURATION.test(column.ownName));
  if (duration) {
    throw new InputError(
      `${table.name} is a select table with a row for each age and ${quoted(duration.column.ownName)}; give it a row ` +
        'for each issue age, with the columns issue age, 1, 2, ..., ultimate and attained age',
    );
  }
  const advice = needed.map((dimension) => {
    const { key, column } = dimension;
    const labels = distinct(rows, dimension);
    if (key !== 'where') return `\`${key}\` to one of ${choicesOf(labels)}`;
    return `\`where: { ${whereName(column, layout.columns)}: ${asValue(labels[0])} }\`, or another of ${choicesOf(labels)}`;
  });
  throw new InputError(`${table.name} holds several tables, so its ages repeat; set ${advice.join('; and ')}`, {
    key: needed[0].key,
  });
}

/** Keeps the rows that `year`, `sex` and `where` pick. */
export function selectRows(table: Table, layout: Layout, ages: Column, options: MortalityOptions): Selection {
  const aged = layout.body.filter(({ cells }) => parseAge(cells[ages.index]) !== undefined);
  const others = layout.columns.filter((column) => column !== ages);
  const found = others.map((column) => dimensionOf(column, aged)).filter((each) => labelsTables(aged, ages, each));
  const [years, sexes, rest] = ['year', 'sex', 'where'].map((key) => found.filter((each) => each.key === key));
  const picks: { dimension: Dimension; wanted: string | number; key: KeyPath }[] = [];
  for (const [name, wanted] of Object.entries(options.where ?? {})) {
    const column = namedColumn(table, others, ['where', name], name);
    picks.push({ dimension: dimensionOf(column, aged), wanted: wanted as string | number, key: ['where', name] });
  }
  // Of several columns of years or sexes, the first that varies takes the option, and the others are picked by `where`.
  const named = [years, sexes].flatMap(
    (some) => some.find((each) => distinct(aged, each).length > 1) ?? some.slice(0, 1),
  );
  for (const dimension of named) {
    const wanted = options[dimension.key as 'year' | 'sex'];
    if (wanted !== undefined) picks.push({ dimension, wanted, key: [dimension.key] });
  }
  let rows = aged;
  const picked = picks.map(({ dimension, wanted, key }) => {
    const labels = distinct(rows, dimension);
    const matches = matching(labels, wanted, dimension.key === 'sex');
    if (matches.length !== 1) {
      const fault = `has no rows for ${quoted(wanted)} in column ${dimension.column.index + 1}`;
      throw new InputError(`${table.name} ${fault}; choose from ${choicesOf(labels)}`, { key });
    }
    rows = rows.filter((row) => dimension.labels.get(row) === matches[0]);
    return matches[0];
  });
  const unnamed = [...years, ...sexes].filter((each) => !named.includes(each));
  const byWhere = [...unnamed, ...rest].map((each): Dimension => ({ ...each, key: 'where' }));
  askForLabels(table, layout, ages, rows, [...named, ...byWhere]);
  const isLabel = (each: Dimension): boolean => each.key !== 'where' || distinct(aged, each).length > 1;
  return {
    body: rows.length < aged.length ? rows : layout.body,
    labelColumns: [...found.filter(isLabel), ...picks.map(({ dimension }) => dimension)].map(({ column }) => column),
    picked,
    answered: picks.map(({ key }) => String(key[0])),
  };
}

/**
 * Where whole tables stand one below another with no column to tell them apart, gives the one that `tableNumber` picks,
 * with its own heading. Undefined for a single table.
 */
export function selectBlock(
  table: Table,
  body: readonly Row[],
  ages: Column,
  options: MortalityOptions,
): (Table & { readonly number: number }) | undefined {
  const blocks: Map<number, Row>[] = [];
  for (const row of body) {
    const age = parseAge(row.cells[ages.index]);
    if (age === undefined) continue;
    if (blocks.at(-1)?.has(age) ?? true) blocks.push(new Map());
    blocks[blocks.length - 1].set(age, row);
  }
  if (blocks.length < 2 || blocks.some(({ size }) => size < MIN_BLOCK_ROWS)) return undefined;
  const spans = blocks.map((block) => [...block.values()].map(({ line }) => line));
  const between = (after: number, last: number): Row[] => table.rows.filter(({ line }) => line > after && line <= last);
  const heading = (i: number): Row[] => between(spans[i - 1]?.at(-1) ?? 0, spans[i][0] - 1);
  const isHeader = ({ cells }: Row): boolean => cells.some((cell) => AGE_HEADER.test(String(cell)));
  const sex = sexOf(String(options.sex), []);
  const ofSex = [...spans.keys()].filter((i) => sex && String(sexesIn(textOf(heading(i)))) === sex);
  const at = options.tableNumber === undefined && ofSex.length === 1 ? ofSex[0] : (options.tableNumber ?? 0) - 1;
  if (spans[at]) {
    const shared = heading(at).some(isHeader) ? [] : heading(0).filter(isHeader);
    return {
      ...table,
      number: at + 1,
      rows: [...heading(at), ...shared, ...between(spans[at][0] - 1, spans[at].at(-1) ?? 0)],
    };
  }
  const choices = spans.slice(0, 40).map(([line], i) => {
    const title = textOf(
      heading(i)
        .filter((row) => !isHeader(row))
        .slice(-1),
    );
    return `${i + 1} (${title ? `${quoted(title)}, ` : ''}from line ${line})`;
  });
  throw new InputError(
    `${table.name} holds ${spans.length} tables, one below another; set \`tableNumber\` to one of ${someOf(choices, 40)}`,
    { key: 'tableNumber' },
  );
}
