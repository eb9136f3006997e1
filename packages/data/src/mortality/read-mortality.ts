import { InputError, type InputFile } from '@longhedge/core';
import { decodeText, isMarkup } from '../table/decode.js';
import { decimalMarkOf, hasPercent, isMissing, showsPercent, type DecimalMark } from '../table/numbers.js';
import { readTable } from '../table/read-table.js';
import { byAge, oddRates, type AgeRow } from './age-rows.js';
import { parseAge } from './ages.js';
import { columnSource } from './columns.js';
import type { MortalityOptions, MortalityTable } from './index.js';
import { MEASURE_NAMES, measureOf, toProbability, type Measure } from './measure.js';
import { sampleIndex, scaleIn, settleScale } from './plausibility.js';
import { soaOfTable, soaSource } from './soa.js';
import type { RateRow, RateSource } from './source.js';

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

function probabilities({ place, age, values }: AgeRow, per: number, measure: Measure): Float64Array {
  const high = measure === 'probability' ? values.find((value) => value > per) : undefined;
  if (high !== undefined) {
    const advice = `correct it, or empty the cell if it stands for no value${per > 1 ? '; or give a larger `per`' : ''}`;
    throw new InputError(`${place}: the rate ${high} at age ${age} is more than ${per} per ${per}; ${advice}`);
  }
  // Rounding gives 0.0105 for 10.5 per thousand, where the division alone may be one bit off.
  const scaled = (value: number): number => (per === 1 ? value : Number((value / per).toPrecision(15)));
  return Float64Array.from(values, (value) => toProbability(scaled(value), measure));
}

function selectRates(name: string, source: RateSource, options: MortalityOptions): readonly RateRow[] | undefined {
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
  const selected = selectRates(name, source, options);
  const ultimate = byAge(name, source.ultimate, source.mark);
  const select = selected && byAge(name, selected, source.mark);
  const firstAge = ultimate[0].age;
  const signed = source.ultimate.filter(({ cells }) => hasPercent(cells[0])).length;
  const unsigned = signed > 0 && source.ultimate.find(({ cells: [cell] }) => !hasPercent(cell) && !isMissing(cell));
  if (unsigned) throw new InputError(`${unsigned.place}: this rate has no percent sign, and others have`);
  // A workbook's cell that shows 0.9% holds 0.009, which needs no further division by 100.
  const held = (scale?: number): number | undefined => (source.percentCells && scale === 100 ? 1 : scale);
  const written = { firstAge, values: Float64Array.from(ultimate, ({ values }) => values[0]) };
  const { per, warnings } = settleScale(`${name}, ${source.title}`, written, {
    given: held(options.per),
    stated: signed > 0 ? 100 : held(source.per),
    hinted: scaleIn(source.notes),
  });
  const { measure, warnings: doubts } = measureOf(name, source, options.measure);
  const rates = Float64Array.from(ultimate, (row) => probabilities(row, per, measure)[0]);
  const sample = sampleIndex(written);
  const unused = source.ultimate.length - ultimate.length;
  const parts = [
    source.title,
    ...(select ? [`select rates for issue ages ${span(select)}`] : []),
    `${source.select ? 'ultimate rates for ' : ''}ages ${span(ultimate)}`,
    ...(unused > 0 ? [`${unused} beyond them left out as empty or filler`] : []),
    ...(per === 1 ? [] : [`read per ${per}`]),
    ...(measure === 'probability' ? [] : [`converted from ${MEASURE_NAMES[measure]}`]),
    `q${firstAge + sample} = ${Number(rates[sample].toPrecision(9))}`,
  ];
  return {
    summary: `${name}: ${parts.join(', ')}`,
    warnings: [...source.warnings, ...doubts, ...warnings, ...oddRates(ultimate, rates)],
    firstAge,
    rates,
    ...(select && {
      select: { firstAge: select[0].age, rates: select.map((row) => probabilities(row, per, measure)) },
    }),
  };
}
