import { InputError, type InputFile } from '@longhedge/core';
import { decodeText } from '../table/decode.js';
import { decimalMarkOf, hasPercent, isMissing, showsPercent, toNumber, type DecimalMark } from '../table/numbers.js';
import { readTable } from '../table/read-table.js';
import { quoted } from '../table/table.js';
import { columnSource } from './columns.js';
import type { MortalityOptions, MortalityTable } from './index.js';
import { settleScale } from './plausibility.js';
import { soaOfTable, soaSource } from './soa.js';
import { parseAge, type RateRow, type RateSource } from './source.js';

interface AgeRow {
  readonly place: string;
  readonly age: number;
  /** NaN where a cell is empty. */
  readonly values: readonly number[];
}

/** A start that is `<` in any encoding, after a byte-order mark and blanks. */
function isMarkup({ bytes }: InputFile): boolean {
  const skipped = [0, 9, 10, 13, 32, 0xbb, 0xbf, 0xef, 0xfe, 0xff];
  return bytes.find((byte) => !skipped.includes(byte)) === 0x3c;
}

async function sourceOf(
  file: InputFile,
  options: MortalityOptions,
): Promise<RateSource & { mark: DecimalMark; percentCells?: boolean }> {
  if (isMarkup(file)) {
    const { soaOfXml } = await import('./xtbml.js');
    return { ...soaSource(file.name, soaOfXml(file.name, decodeText(file)), options), mark: 'point' };
  }
  const table = await readTable(file, options);
  const soa = soaOfTable(table);
  if (soa) {
    const rows = table.rows.filter(({ cells }) => cells.some((cell) => parseAge(cell) !== undefined));
    return { ...soaSource(table.name, soa, options), mark: decimalMarkOf(table, rows, [1, 2], options) };
  }
  const source = columnSource(table, options);
  const percentCells = source.body.some((row) => source.used.some((column) => showsPercent(row, column)));
  return { ...source, percentCells, mark: decimalMarkOf(table, source.body, source.used, options) };
}

/** In order of age, one for each year. Ages at either end that have no first rate lie outside the table. */
function byAge(name: string, rows: readonly RateRow[], mark: DecimalMark): AgeRow[] {
  const sorted = rows
    .map(({ place, age: written, cells }) => {
      const age = parseAge(written);
      if (age === undefined) throw new InputError(`${place}: ${quoted(written)} is not an age in whole years`);
      const values = cells.map((cell) => {
        const value = toNumber(cell, mark);
        if (value >= 0 || isMissing(cell)) return value;
        throw new InputError(
          `${place}: ${quoted(cell)} is not a death rate: it is ${value < 0 ? 'negative' : `no number with a decimal ${mark}`}`,
        );
      });
      return { place, age, values };
    })
    .sort((a, b) => a.age - b.age);
  const hasRate = ({ values }: AgeRow): boolean => values[0] >= 0;
  const kept = sorted.slice(Math.max(sorted.findIndex(hasRate), 0), sorted.findLastIndex(hasRate) + 1);
  if (kept.length === 0) throw new InputError(`${name} has no death rates`);
  const banded = kept.filter(({ age }, i) => age - kept[i - 1]?.age >= 5).length > kept.length / 2;
  if (banded) throw new InputError(`${name} has ages in bands of five years or more; give a rate for each single age`);
  kept.forEach(({ place, age, values }, i) => {
    const before = kept[i - 1];
    if (before?.age === age) {
      throw new InputError(
        `${place}: age ${age} comes twice, also at ${before.place}; keep one sex, year and duration in a file`,
      );
    }
    if (before && age > before.age + 1)
      throw new InputError(`${place}: age ${age} follows ${before.age}, and age ${before.age + 1} is missing`);
    if (
      values.slice(0, Math.max(values.findLastIndex((value) => value >= 0) + 1, 1)).some(Number.isNaN) ||
      values.length === 0
    ) {
      throw new InputError(`${place}: a rate is missing at age ${age}`);
    }
  });
  return kept;
}

function probabilities({ place, age, values }: AgeRow, per: number): Float64Array {
  const given = values.filter((value) => value >= 0);
  const high = given.find((value) => value > per);
  // Rounding gives 0.0105 for 10.5 per thousand, where the division alone may be one bit off.
  if (high === undefined)
    return Float64Array.from(given, (value) => (per === 1 ? value : Number((value / per).toPrecision(15))));
  throw new InputError(
    `${place}: the rate ${high} at age ${age} is more than ${per} per ${per}; correct it, or set per`,
    { key: 'per' },
  );
}

function selectRows(name: string, source: RateSource, options: MortalityOptions): readonly RateRow[] | undefined {
  if (source.select && !options.rates) {
    throw new InputError(
      `${name} is a select-and-ultimate table; set \`rates: select\` for rates by issue age and duration, or ` +
        '`rates: ultimate` for rates by attained age alone',
      { key: 'rates' },
    );
  }
  if (options.rates !== 'select') return undefined;
  if (source.select) return source.select;
  throw new InputError(`${name} has rates by age alone and no select rates; leave out \`rates: select\``, {
    key: 'rates',
  });
}

const span = (rows: readonly AgeRow[]): string => `${rows[0].age} to ${rows[rows.length - 1].age}`;

export async function readMortality(file: InputFile, options: MortalityOptions): Promise<MortalityTable> {
  const { name } = file;
  const source = await sourceOf(file, options);
  const selected = selectRows(name, source, options);
  const ultimate = byAge(name, source.ultimate, source.mark);
  const select = selected && byAge(name, selected, source.mark);
  const firstAge = ultimate[0].age;
  const signed = source.ultimate.filter(({ cells }) => hasPercent(cells[0])).length;
  const unsigned = signed > 0 && source.ultimate.find(({ cells: [cell] }) => !hasPercent(cell) && !isMissing(cell));
  if (unsigned) throw new InputError(`${unsigned.place}: this rate has no percent sign, and others have`);
  // A workbook's cell that shows 0.9% holds 0.009, which needs no further division by 100.
  const held = (scale?: number): number | undefined => (source.percentCells && scale === 100 ? 1 : scale);
  const { per, warnings } = settleScale(
    `${name}, ${source.title}`,
    { firstAge, values: Float64Array.from(ultimate, ({ values }) => values[0]) },
    { given: held(options.per), stated: signed > 0 ? 100 : held(source.per) },
  );
  const rates = Float64Array.from(ultimate, (row) => probabilities(row, per)[0]);
  // A rate that was typed in another unit than its neighbours stands out from both.
  const odd = ultimate.find(
    (_, i) =>
      rates[i] > 8 * Math.max(rates[i - 1], rates[i + 1]) || 8 * rates[i] < Math.min(rates[i - 1], rates[i + 1]),
  );
  if (odd) warnings.push(`${odd.place}: the rate at age ${odd.age} is far from those of the ages beside it`);
  const shown = ultimate[Math.min(Math.max(65 - firstAge, 0), rates.length - 1)].age;
  const unused = source.ultimate.length - ultimate.length;
  const parts = [
    source.title,
    ...(select ? [`select rates for issue ages ${span(select)}`] : []),
    `${source.select ? 'ultimate rates for ' : ''}ages ${span(ultimate)}`,
    ...(unused > 0 ? [`${unused} beyond them without a rate`] : []),
    ...(per === 1 ? [] : [`read per ${per}`]),
    `q${shown} = ${rates[shown - firstAge]}`,
  ];
  return {
    summary: `${name}: ${parts.join(', ')}`,
    warnings: [...source.warnings, ...warnings],
    firstAge,
    rates,
    ...(select && { select: { firstAge: select[0].age, rates: select.map((row) => probabilities(row, per)) } }),
  };
}
