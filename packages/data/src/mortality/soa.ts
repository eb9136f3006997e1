import { InputError } from '@longhedge/core';
import { printable, quoted, type Cell, type Table } from '../table/table.js';
import { parseAge } from './ages.js';
import type { MortalityOptions } from './index.js';
import type { RateRow, RateSource } from './source.js';

/** One table of a file from the Society of Actuaries, in either of its formats. */
export interface SoaTable {
  description: string;
  scalingFactor: string;
  readonly axes: string[];
  lastAge: string;
  /** The values of the second axis. */
  readonly columns: string[];
  readonly rows: RateRow[];
}

export interface SoaFile {
  name: string;
  contentType: string;
  readonly tables: SoaTable[];
}

const isFilled = (cell: Cell): boolean => cell !== '';
const withoutPadding = (cells: readonly Cell[]): Cell[] => cells.slice(0, cells.findLastIndex(isFilled) + 1);
export const IS_SCALE = /scale|improve/i;
const GRID_HEADER = /^row\s*\\\s*column$/i;

/** The Society's CSV is `name:,value` lines, and then the same and a grid for each table. Undefined for other files. */
export function soaOfTable({ rows, place }: Table): SoaFile | undefined {
  if (!rows.some(({ cells }) => GRID_HEADER.test(String(cells.find(isFilled))))) return undefined;
  const file: SoaFile = { name: '', contentType: '', tables: [] };
  const fresh = (): SoaTable => ({ description: '', scalingFactor: '', axes: [], lastAge: '', columns: [], rows: [] });
  let next = fresh();
  let open: SoaTable | undefined;
  let margin = 0;
  for (const { line, cells } of rows) {
    const indent = cells.findIndex(isFilled);
    const [first, ...values] = withoutPadding(cells.slice(open ? Math.min(margin, indent) : indent));
    const label = String(first).toLowerCase();
    const rest = values.map(String);
    if (GRID_HEADER.test(label)) {
      next.columns.push(...rest);
      file.tables.push(next);
      [open, next, margin] = [next, fresh(), indent];
    } else if (label.startsWith('table #')) open = undefined;
    else if (open) {
      const isRemark = rest.length === 0 && parseAge(first) === undefined;
      if (!isRemark) open.rows.push({ place: place(line), age: first, cells: values });
    } else if (label === 'table name:') file.name = rest.join(', ');
    else if (label === 'content type:') file.contentType = rest.join(', ');
    else if (label === 'table description:') next.description = rest.join(', ');
    else if (label === 'scaling factor:') next.scalingFactor = rest[0] ?? '';
    else if (label.endsWith('axisname:')) next.axes.push(...rest);
    else if (label.endsWith('maxscalevalue:')) next.lastAge = rest[0] ?? '';
  }
  return file;
}

function chosenTable(name: string, tables: readonly SoaTable[], { tableNumber }: MortalityOptions): SoaTable {
  const byAge = tables.filter(({ columns }) => columns.length <= 1);
  if (byAge.length === 0) {
    const axes = tables[0]?.axes.join(' and ');
    throw new InputError(
      `${name} has no ultimate table, with one rate for each age${axes ? `: its rates are by ${printable(axes)}` : ''}`,
    );
  }
  const chosen = tableNumber === undefined ? byAge.length === 1 && byAge[0] : tables[tableNumber - 1];
  if (chosen && byAge.includes(chosen)) return chosen;
  // Descriptions open with the file's name, which would crowd out what tells them apart.
  const words = byAge[0].description.split(/(?<= )/);
  const shared = words.findIndex(
    (_, i) => !byAge.every((t) => t.description.startsWith(words.slice(0, i + 1).join(''))),
  );
  const common = words.slice(0, Math.max(shared, 0)).join('');
  const list = byAge
    .map((table) => `${tables.indexOf(table) + 1} (${printable(table.description.replace(common, ''))})`)
    .join('; ');
  throw new InputError(`${name}: set tableNumber to one of its tables by age: ${list}`, { key: 'tableNumber' });
}

function checkSelect(name: string, grids: readonly SoaTable[], ultimate: SoaTable): void {
  const [{ axes, columns, scalingFactor }] = grids;
  const first = Number(columns[0]);
  const refuse = (cause: string): never => {
    throw new InputError(`${name} ${cause}, so only \`rates: ultimate\` can be read from it`, { key: 'rates' });
  };
  if (grids.length > 1) refuse(`has ${grids.length} select tables`);
  if (first > 1 || columns.some((column, i) => Number(column) !== first + i) || /month|week/i.test(axes[1] ?? '')) {
    refuse('has a second axis that is not the policy years 1, 2, 3 and so on');
  }
  if (Number(scalingFactor) !== Number(ultimate.scalingFactor)) refuse('scales its select and ultimate rates apart');
}

/** Picks the ultimate table and the select one, and refuses what the file says is not mortality by age. */
export function soaSource(name: string, file: SoaFile, options: MortalityOptions): RateSource {
  const { contentType, tables } = file;
  if (contentType && (!/mortality|cso|cet|life/i.test(contentType) || /scale|improve|factor/i.test(contentType))) {
    const advice = IS_SCALE.test(contentType) ? '; give it as `improvement`, beside a table' : '';
    throw new InputError(`${name} is not a table of death rates: its content type is ${quoted(contentType)}${advice}`);
  }
  for (const key of ['column', 'ageColumn', 'year', 'sex', 'where'] as const) {
    if (options[key] === undefined) continue;
    throw new InputError(`${name} is a table of the Society of Actuaries, which needs no ${key}`, { key });
  }
  const table = chosenTable(name, tables, options);
  const [axis = 'age'] = table.axes;
  if (!/age/i.test(axis)) throw new InputError(`${name} has rates by ${quoted(axis)}, and not by age`);
  const grids = tables.filter(({ columns }) => columns.length > 1);
  if (grids.length > 0 && options.rates === 'select') checkSelect(name, grids, table);
  const power = Math.abs(Number(table.scalingFactor));
  if (!(power <= 9))
    throw new InputError(`${name}: the scaling factor ${quoted(table.scalingFactor)} is no power of ten`);
  const wide = table.rows.find(({ cells }) => cells.length > 1);
  if (wide) throw new InputError(`${wide.place}: there are ${wide.cells.length} values for one rate`);
  const last = table.rows.reduce((most, { age }) => Math.max(most, parseAge(age) ?? 0), 0);
  const several = tables.length - grids.length > 1;
  return {
    title: quoted(file.name || table.description) + (several ? `, table ${tables.indexOf(table) + 1}` : ''),
    ultimate: table.rows,
    select: grids[0]?.rows,
    per: table.scalingFactor === '' ? undefined : 10 ** power,
    notes: file.name,
    warnings:
      last < Number(table.lastAge)
        ? [`${name} declares ages up to ${Number(table.lastAge)} and ends at ${last}: it may have been cut short`]
        : [],
  };
}
