import { InputError } from '@longhedge/core';
import { quoted, someOf, type Row, type Table } from '../table/table.js';
import { AGE_HEADER } from './ages.js';
import type { MortalityOptions } from './index.js';
import { choicesOf, isYear, labelText, matching, sexesIn, sexOf } from './labels.js';
import { labelOf, layoutOf, namedColumn, type Column } from './layout.js';
import { measuresIn } from './measure.js';
import { scaleIn } from './plausibility.js';
import type { RateRow, RateSource } from './source.js';
import { selectBlock, selectRows } from './stacked.js';

const ATTAINED_AGE = /^att|^x\s*\+\s*\d+$/i;
const DEATH_RATE = /(?<!\p{L})n?q_?\(?[xy]?\)?(?!\p{L})|death prob|probability of d|mortality|death rate/iu;
const LIFE_FUNCTION =
  /(?<!\p{L})n?[ldeptmancsrμ]_?\(?[xy]\)?(?!\p{L})|number|expect|surviv|lived|^(?:year|mu|deaths)$/iu;
const NOT_DEATHS = /lapse|surrender|withdraw|improve|projection|central|force of/i;
const SELECT = /select|durat|policy year|q\s*_?\[|^ult/i;
const DURATION = /(?:^|\s)(?:dur\w*\.?|d|year|yr)?[\s_]*(\d+)$/i;

function ageColumn(table: Table, body: readonly Row[], columns: readonly Column[], wanted: unknown): Column {
  if (wanted !== undefined) return namedColumn(table, columns, ['ageColumn'], wanted);
  const all = columns.filter(({ holds }) => holds === 'ages');
  const titled = all.find(({ ownName }) => AGE_HEADER.test(ownName)) ?? all.find(({ name }) => AGE_HEADER.test(name));
  if (titled) return titled;
  const steps = (index: number): boolean =>
    Math.abs(Number(body[1]?.cells[index]) - Number(body[0].cells[index])) === 1;
  const rival = all.slice(1).some(({ index }) => steps(index) && body[0].cells[index] !== body[0].cells[all[0].index]);
  if (all.length > 0 && !rival) {
    if (!/dur|year|month|time|^t$/i.test(all[0].name)) return all[0];
    throw new InputError(
      `${table.name} has rates by ${quoted(all[0].name)}; if that is the age, set \`ageColumn: ${all[0].index + 1}\``,
      { key: 'ageColumn' },
    );
  }
  const choices = someOf((all.length > 0 ? all : columns).map(labelOf));
  throw new InputError(`${table.name} does not show which column has the ages; set ageColumn to one of ${choices}`, {
    key: 'ageColumn',
  });
}

/** The columns whose header names the year or the sex that is wanted, or all if the table's `notes` give it that sex. */
function headedBy(
  table: Table,
  { columns, notes }: { readonly columns: readonly Column[]; readonly notes: string },
  key: 'year' | 'sex',
  wanted: string | number,
): readonly Column[] {
  const wordsOf = (name: string): string[] => name.match(/\d{4}(?:[-–/]\d{2,4})?|\p{L}+/gu) ?? [];
  for (const part of ['ownName', 'name'] as const) {
    const words = matching([...new Set(columns.flatMap((column) => wordsOf(column[part])))], wanted, key === 'sex');
    const found = columns.filter((column) => wordsOf(column[part]).some((word) => words.includes(word)));
    if (found.length > 0) return found;
  }
  const sex = key === 'sex' && sexOf(String(wanted), []);
  const stated = sexesIn([...columns.map(({ name }) => name), notes].join('\n'));
  if (sex && stated.length === 1) {
    if (stated[0] === sex) return columns;
    throw new InputError(`${table.name} has ${stated[0]} rates alone; give a table of ${sex} rates`, { key });
  }
  const advice =
    columns.length > 1
      ? `its columns are ${someOf(columns.map(labelOf))}`
      : `if all of it is for that ${key}, leave out \`${key}\``;
  throw new InputError(`${table.name} has no rows or column for the ${key} ${quoted(wanted)}; ${advice}`, { key });
}

function rateColumn(table: Table, others: readonly Column[], { column: wanted, measure }: MortalityOptions): Column {
  if (wanted !== undefined) return namedColumn(table, others, ['column'], wanted);
  if (others.length === 0) throw new InputError(`${table.name} has ages and no column of death rates`);
  // "Male lives" may head rates, but beside a column of probabilities it counts survivors.
  const hasNamedRates = others.some(({ name }) => DEATH_RATE.test(name));
  const isFunction = ({ name }: Column): boolean =>
    (LIFE_FUNCTION.test(name) || (hasNamedRates && /lives$/i.test(name))) && !DEATH_RATE.test(name);
  const measuring = others.filter(
    ({ name }) => measure && measure !== 'probability' && measuresIn(name).includes(measure),
  );
  const left =
    measuring.length > 0 ? measuring : others.filter((each) => !isFunction(each) && !NOT_DEATHS.test(each.name));
  if (left.length === 1) return left[0];
  const years = left.map(({ ownName }) => labelText(ownName));
  if (left.length > 1 && years.every(isYear) && new Set(years).size === years.length) {
    const advice = `set \`year\` to one of ${choicesOf(years)}`;
    throw new InputError(`${table.name} has a column for each year; ${advice}`, { key: 'year' });
  }
  const choices = someOf((left.length > 0 ? left : others).map(labelOf), 40);
  if (left.length > 0) {
    throw new InputError(`${table.name} has several columns of rates; set column to one of ${choices}`, {
      key: 'column',
    });
  }
  const [convertible] = others.flatMap(({ name }) => measuresIn(name)).filter((each) => each !== 'probability');
  const advice = convertible
    ? `set \`measure: ${convertible}\` to convert`
    : 'add them, or set column if that is what it holds';
  throw new InputError(`${table.name} has no death probabilities (qx), only the column ${choices}; ${advice}`, {
    key: convertible ? 'measure' : 'column',
  });
}

/** Columns for the policy years 1, 2, ..., then the ultimate rate and the attained age that it belongs to. */
function selectLayout(
  columns: readonly Column[],
): { durations: Column[]; ultimate: Column; attained: Column } | undefined {
  const [ultimate, attained] = columns.slice(-2);
  const durations = columns.slice(0, -2);
  const years = durations.map(({ name }) => Number(DURATION.exec(name)?.[1]));
  const counts = years[0] <= 1 && years.every((year, i) => year === years[0] + i);
  return counts && attained.holds === 'ages' && ATTAINED_AGE.test(attained.name)
    ? { durations, ultimate, attained }
    : undefined;
}

function checkNotSelect(table: Table, ages: Column, others: readonly Column[], options: MortalityOptions): void {
  const looksSelect =
    others.some(({ name }) => SELECT.test(name) && (others.length > 1 || !/ult/i.test(name))) ||
    /iss|entry/i.test(ages.name) ||
    (others.length > 1 && others.slice(0, 2).every(({ name }) => Number(name) <= 2 && name !== ''));
  if (!looksSelect || (options.column !== undefined && options.ageColumn !== undefined)) return;
  throw new InputError(
    `${table.name} looks like a select table. Give it the columns issue age, 1, 2, ..., ultimate and attained age; or, ` +
      'for ultimate rates alone, set column to them and ageColumn to a column of their attained ages, not of issue ages',
    { key: 'column' },
  );
}

/** Finds the ages and the rates in a table with a row for each age. `used` are the columns of rates. */
export function columnSource(
  table: Table,
  options: MortalityOptions,
): RateSource & { body: readonly Row[]; used: number[] } {
  const layout = layoutOf(table);
  const numeric = layout.columns.filter(({ holds }) => holds !== 'text');
  const ages = ageColumn(table, layout.body, numeric, options.ageColumn);
  const { body, labelColumns, picked, answered } = selectRows(table, layout, ages, options);
  const block = picked.length === 0 && selectBlock(table, body, ages, options);
  if (block && block.rows.length < table.rows.length) {
    const source = columnSource(block, { ...options, tableNumber: undefined });
    return {
      ...source,
      title: `table ${block.number}, ${source.title}`,
      notes: `${source.notes}\n${layout.notes}`,
    };
  }
  const { notes } = layout;
  const rowsOf = (age: Column, rates: readonly Column[]): RateRow[] =>
    body.map(({ line, cells }) => ({
      place: table.place(line),
      age: cells[age.index] ?? '',
      cells: rates.map(({ index }) => cells[index] ?? ''),
    }));
  const isCounter = ({ holds, name, index }: Column): boolean =>
    holds === 'ages' && (index < ages.index || AGE_HEADER.test(name));
  const values = numeric.filter((column) => column !== ages && !labelColumns.includes(column));
  let others: readonly Column[] = values.filter((column) => !isCounter(column));
  for (const key of ['year', 'sex'] as const) {
    const wanted = options[key];
    if (wanted !== undefined && !answered.includes(key))
      others = headedBy(table, { columns: others, notes }, key, wanted);
  }
  const rowsNote = picked.length > 0 ? `the rows of ${picked.map(quoted).join(' and ')}, ` : '';
  const select = options.column === undefined && selectLayout(values.filter(({ index }) => index > ages.index));
  if (select) {
    const { durations, ultimate, attained } = select;
    return {
      title: `${rowsNote}${durations.length} policy years and the column ${labelOf(ultimate)}`,
      ultimate: rowsOf(attained, [ultimate]).filter(({ age, cells }) => age !== '' || cells[0] !== ''),
      select: rowsOf(ages, durations).filter(({ age }) => age !== ''),
      notes,
      warnings: [],
      body,
      used: [...durations, ultimate].map(({ index }) => index),
    };
  }
  checkNotSelect(table, ages, others, options);
  const rates = rateColumn(table, others, options);
  const labels = picked.filter((label) => measuresIn(label).length > 0);
  const ownWords = [rates.ownName, ...labels].join(' ').trim();
  const doubtful = (!DEATH_RATE.test(rates.name) && LIFE_FUNCTION.test(rates.name)) || NOT_DEATHS.test(rates.name);
  const isConverted = measuresIn(rates.name).some((measure) => measure !== 'probability');
  return {
    title: `${rowsNote}column ${labelOf(rates)}`,
    ultimate: rowsOf(ages, [rates]),
    per: scaleIn(rates.name),
    header: ownWords,
    notes: `${rates.name}\n${notes}`,
    warnings:
      doubtful && !isConverted ? [`${table.name}: ${quoted(rates.name)} is read as death probabilities (qx)`] : [],
    body,
    used: [rates.index],
  };
}
