import { InputError, type InputFile } from '@longhedge/core';
import { decodeText, isMarkup } from '../table/decode.js';
import { decimalMarkOf, hasPercent, isNumeric, showsPercent, toNumber, type DecimalMark } from '../table/numbers.js';
import { readTable } from '../table/read-table.js';
import { quoted, someOf, type Cell, type Table } from '../table/table.js';
import { parseAge } from './ages.js';
import type { ImprovementOptions, ImprovementScale } from './index.js';
import { IS_SCALE, soaOfTable, type SoaFile } from './soa.js';
import type { RateRow } from './source.js';

/** No population's mortality has changed by more in a year. */
const LARGEST_RATE = 0.2;
const SAMPLE_AGE = 65;
const LAYOUT = 'a scale has a row for each age, and one column of rates or one for each calendar year';

/** A scale as the file has it. `years` head the cells of a scale by age and year. */
interface Grid {
  readonly title: string;
  readonly rows: readonly RateRow[];
  readonly years?: readonly Cell[];
  readonly mark: DecimalMark;
  /** What the values are divided by. */
  readonly per: number;
}

/** A year, which may be open-ended, as in `2036+`. */
const yearOf = (cell: Cell | undefined): number => Number(/^((?:1[89]|2[01])\d\d)\s*\+?$/.exec(String(cell))?.[1]);
/** The first row of a scale may stand for all younger ages, as in `≤ 20`. */
const ageOf = (cell: Cell | undefined): number | undefined =>
  parseAge(typeof cell === 'string' ? cell.replace(/^(?:≤|<=)\s*/, '') : cell);

function soaGrid(name: string, { name: title, contentType, tables }: SoaFile, mark: DecimalMark): Grid {
  if (contentType && !IS_SCALE.test(contentType)) {
    throw new InputError(`${name} is not an improvement scale: its content type is ${quoted(contentType)}`);
  }
  if (tables.length !== 1) throw new InputError(`${name} holds ${tables.length} tables, and a scale is one`);
  const [{ rows, columns, scalingFactor }] = tables;
  const per = 10 ** Math.abs(Number(scalingFactor));
  return { title: quoted(title), rows, years: columns.length > 1 ? columns : undefined, mark, per };
}

function plainGrid(table: Table, options: ImprovementOptions): Grid {
  const firstFilled = (cells: readonly Cell[]): number => cells.findIndex((cell) => cell !== '');
  const body = table.rows.filter(
    ({ cells }) =>
      ageOf(cells[firstFilled(cells)]) !== undefined && cells.slice(firstFilled(cells) + 1).some(isNumeric),
  );
  if (body.length === 0) throw new InputError(`${table.name} has no rows that start with an age: ${LAYOUT}`);
  if (new Set(body.map(({ cells }) => cells[firstFilled(cells)])).size < body.length) {
    throw new InputError(`${table.name} has an age in several rows: ${LAYOUT}`);
  }
  const ageColumn = firstFilled(body[0].cells);
  const header = table.rows.findLast(({ line }) => line < body[0].line)?.cells ?? [];
  const filled = [...body[0].cells.keys()].filter((column) => column > ageColumn && body[0].cells[column] !== '');
  const isByYear = filled.length > 1 && filled.every((column) => yearOf(header[column]) > 0);
  const { column: asked } = options;
  const isAsked = (column: number): boolean =>
    asked === column + 1 || String(asked).toLowerCase() === String(header[column]).toLowerCase();
  const used = asked === undefined ? filled : filled.filter(isAsked);
  if (used.length !== 1 && !(isByYear && asked === undefined)) {
    const choices = someOf(filled.map((column) => (header[column] ? quoted(header[column]) : `${column + 1}`)));
    throw new InputError(`${table.name}: choose one column of rates by \`improvement: { file, column }\`: ${choices}`);
  }
  const mark = decimalMarkOf(table, body, used, options);
  const bare = body.flatMap((row) =>
    used.flatMap((column) =>
      hasPercent(row.cells[column]) || showsPercent(row, column) ? [] : toNumber(row.cells[column], mark),
    ),
  );
  const isPercent = bare.some(Boolean) && used.some((column) => /%|percent/i.test(String(header[column])));
  if (isPercent && bare.every((rate) => Math.abs(rate) <= LARGEST_RATE)) {
    const advice = 'give each rate its percent sign, or write decimals under a header without one';
    throw new InputError(`${table.name}: the header says percent, and the rates are as small as decimals; ${advice}`);
  }
  return {
    title: used.length > 1 ? 'rates by year' : header[used[0]] ? quoted(header[used[0]]) : `column ${used[0] + 1}`,
    rows: body.map(({ line, cells }) => ({
      place: table.place(line),
      age: cells[ageColumn],
      cells: used.map((column) => cells[column] ?? ''),
    })),
    years: used.length > 1 ? used.map((column) => header[column]) : undefined,
    mark,
    per: isPercent ? 100 : 1,
  };
}

async function gridOf(file: InputFile, options: ImprovementOptions): Promise<Grid> {
  if (isMarkup(file))
    return soaGrid(file.name, (await import('./xtbml.js')).soaOfXml(file.name, decodeText(file)), 'point');
  const table = await readTable(file, options);
  const soa = soaOfTable(table);
  if (!soa) return plainGrid(table, options);
  const rows = table.rows.filter(({ cells }) => ageOf(cells[0]) !== undefined);
  return soaGrid(table.name, soa, decimalMarkOf(table, rows, [1, 2], options));
}

/** Death rates more than double in every 15 years of later life, which no scale does twice in a row. */
function risesLikeMortality(rateAt: (age: number) => number): boolean {
  const doubles = (age: number): boolean => rateAt(age) > 0 && rateAt(age + 15) > 2 * rateAt(age);
  return [40, 45, 50, 55, 60, 65, 70].some((age) => doubles(age) && doubles(age + 15) && rateAt(age + 30) > 0.02);
}

export async function readImprovement(file: InputFile, options: ImprovementOptions): Promise<ImprovementScale> {
  const { name } = file;
  const { title, rows, years, mark, per } = await gridOf(file, options);
  const firstYear = years && yearOf(years[0]);
  const astray = years?.find((year, index) => yearOf(year) !== (firstYear as number) + index);
  if (astray !== undefined) throw new InputError(`${name}: ${quoted(astray)} is not the next of its calendar years`);
  const sorted = rows.map((row) => ({ ...row, age: ageOf(row.age) ?? NaN })).sort((a, b) => a.age - b.age);
  if (sorted.length === 0) throw new InputError(`${name} has no rates`);
  const firstAge = sorted[0].age;
  const rates = sorted.map(({ place, age, cells }, index) => {
    if (age !== firstAge + index) throw new InputError(`${place}: a scale needs one row for each age, without gaps`);
    if (cells.length !== (years?.length ?? 1)) throw new InputError(`${place}: a rate is missing, or is one too many`);
    return Float64Array.from(cells, (cell) => {
      const rate = toNumber(cell, mark) / (hasPercent(cell) ? 100 : per);
      if (Number.isNaN(rate)) throw new InputError(`${place}: ${quoted(cell)} is not a rate of improvement`);
      return rate;
    });
  });
  if (risesLikeMortality((age) => rates[age - firstAge]?.[0] ?? NaN)) {
    throw new InputError(
      `${name} is not an improvement scale: it rises with age as death rates do; give it as \`file\``,
    );
  }
  const large = rates.findIndex((row) => row.some((rate) => Math.abs(rate) > LARGEST_RATE));
  if (large >= 0) {
    const cause = `a rate beyond ${100 * LARGEST_RATE}% a year is no improvement of mortality`;
    throw new InputError(`${sorted[large].place}: ${cause}; write 1.5% as 0.015, or with its percent sign`);
  }
  const sample = Math.min(Math.max(SAMPLE_AGE - firstAge, 0), rates.length - 1);
  const lastYear = years && yearOf(years.at(-1));
  const parts = [
    title,
    `ages ${firstAge} to ${firstAge + rates.length - 1}`,
    ...(years ? [`years ${firstYear} to ${lastYear}`] : []),
    `${Number(rates[sample].at(-1)?.toPrecision(9))} at ${firstAge + sample}${years ? ` in ${lastYear}` : ''}`,
  ];
  return { summary: `${name}: improvement by ${parts.join(', ')}`, warnings: [], firstAge, firstYear, rates };
}
