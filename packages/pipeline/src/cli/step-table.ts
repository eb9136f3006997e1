import type { Cell, Estimate, Table, Text } from '@longhedge/core';
import { formatNumber, isNumber, SEPARATOR } from '@longhedge/core/presentation';
import { counted, printable } from '../base/text.js';
import { figure, fits, NARROWEST, paragraph, table } from './format.js';

const MOST_ROWS = 2000;
/** The characters of a cell, other than the first of its row, which wraps. */
const LONGEST_CELL = 80;

export function plainText(text: Text): string {
  if (typeof text === 'string') return text;
  if (!('style' in text)) return text.map(plainText).join('');
  return text.style === 'small' || text.style === 'line' ? ` ${text.text}` : text.text;
}

const estimateOf = (cell: Cell): Estimate | undefined =>
  typeof cell === 'object' && cell !== null && 'value' in cell ? cell : undefined;

function amount(value: number | undefined, { notation }: Partial<Estimate>): string {
  if (!isNumber(value)) return '';
  return notation?.fixed ? formatNumber(value, notation).replace('−', '-') : figure(value);
}

function cellText(cell: Cell): string {
  if (typeof cell === 'number') return Number.isSafeInteger(cell) ? String(cell) : amount(cell, {});
  const estimate = estimateOf(cell);
  return estimate ? amount(estimate.value, estimate) : printable(plainText((cell ?? '') as Text).trim());
}

const cutShort = (text: string): string => (text.length > LONGEST_CELL ? `${text.slice(0, LONGEST_CELL - 1)}…` : text);

/** A table under its title. Columns that do not fit beside the others go into a further table. */
export function drawTable(title: string, { columns, rows: all, terminal }: Table): string {
  const rows = all.slice(0, MOST_ROWS).map((row) => ('cells' in row ? row : { cells: row }));
  const titles = columns.map((column) =>
    typeof column === 'string' ? column : (column.terminal ?? plainText(column.title)),
  );
  const names = [
    cellText(titles[0] || ''),
    ...rows.map(({ cells, group, label }) =>
      printable(label ?? [group, cellText(cells[0])].filter(Boolean).join(SEPARATOR)),
    ),
  ];
  const showsErrors = !terminal || terminal.standardErrors !== false;
  // Each block is a column of figures, with that of their standard errors if there are any.
  const blocks = titles.flatMap((heading, index) => {
    if (heading === false || index === 0) return [];
    const values = [heading, ...rows.map(({ cells }) => cells[index])].map((cell) => cutShort(cellText(cell)));
    const errors = rows
      .map(({ cells }) => estimateOf(cells[index]))
      .map((each) => amount(each?.standardError, each ?? {}));
    return [showsErrors && errors.some(Boolean) ? [values, ['±', ...errors]] : [values]];
  });
  const layOut = (first: readonly string[], rest: readonly string[][]): string[][] =>
    first.map((name, row) => [name, ...rest.map((column) => column[row])]);
  const narrowest = names.map((name) => name.slice(0, NARROWEST));
  const tables: string[][][] = [[]];
  for (const block of blocks) {
    const last = tables[tables.length - 1];
    if (last.length === 0 || fits(layOut(narrowest, [...last, ...block]))) last.push(...block);
    else tables.push(block);
  }
  const more = all.length > MOST_ROWS ? paragraph(`… and ${counted(all.length - MOST_ROWS, 'row')} in the report`) : '';
  return paragraph(title) + tables.map((each) => table(layOut(names, each), 0, 'right')).join('\n') + more;
}
