import { written } from '../dates/stamp.js';
import { fold } from '../prices/words.js';
import { toNumber } from '../table/numbers.js';
import type { Cell } from '../table/table.js';
import { type Publication, seriesOf } from './publishers.js';

/** The number in a cell, or NaN. Rates never run into thousands, so a comma is a decimal mark. */
export const numberIn = (cell: Cell | undefined): number =>
  toNumber(cell, typeof cell === 'string' && cell.includes(',') ? 'comma' : 'point');

export const hasNumber = (cell: Cell | undefined): boolean => !Number.isNaN(numberIn(cell));

export const UNITS_PER_YEAR = { years: 1, quarters: 4, months: 12, weeks: 365 / 7, days: 365 } as const;
export type TenorUnit = keyof typeof UNITS_PER_YEAR;

/** Without accents. After a number, `a` and `j` are years too. */
const UNIT_WORDS: Readonly<Record<TenorUnit, string>> = {
  years: 'years?|yrs?|y|jahren?|jahr|jaar|jaren|annees?|ans?|anos?|ann[oi]|ar|lata?|rok|лет|года?|年|년',
  quarters: 'quarters?|quartale?|trimestres?',
  months:
    'months?|mths?|mos?|m|monate?n?|maand(?:en)?|mois|mes(?:es|e|i)?|man(?:ader|eder)|мес\\p{L}*|[个ヶか]?月|개월',
  weeks: 'weeks?|wks?|w|wochen?|weken|semaines?|semanas?|settiman[ae]',
  days: 'days?|d|tage?n?|dag(?:en)?|jours?|dias?|giorn[oi]',
};
const UNITS = Object.entries(UNIT_WORDS).map(([unit, words]) => ({
  unit: unit as TenorUnit,
  pattern: new RegExp(`^(?:${words})$`, 'u'),
}));
const unitNamed = (word: string): TenorUnit | undefined => UNITS.find(({ pattern }) => pattern.test(word))?.unit;
const wordsOf = (cell: Cell | undefined): string[] => (typeof cell === 'string' && fold(cell).match(/\p{L}+/gu)) || [];

/** The unit that a heading such as `Term (months)` names. */
export function unitOfHeading(cell: Cell | undefined): TenorUnit | undefined {
  const words = wordsOf(cell).filter((word) => word.length > 2 || /[^a-z]/.test(word));
  return words.map(unitNamed).find(Boolean);
}

const TENOR_WORD =
  /^(?:tenors?|terms?|maturity|maturities|ttm|(?:rest)?laufzeit(?:en)?|maturites?|echeances?|duree|plazos?|vencimiento|scadenz[ae]|durata|prazo|looptijd|loptid|期限|期間)$/u;

/** Whether a heading says that tenors follow. */
export const headsTenors = (cell: Cell | undefined): boolean =>
  wordsOf(cell).length <= 5 &&
  (wordsOf(cell).some((word) => TENOR_WORD.test(word)) || unitOfHeading(cell) !== undefined);

export interface TenorLabel {
  /** In years. */
  readonly tenor: number;
  /** The label without its tenor, which names the curve. */
  readonly rest: string;
  readonly publication?: Publication;
}

const SPAN = /(?<![\d.,])(\d{1,5}(?:[.,]\d+)?)[\s_-]?(\p{L}+)/gu;

/** The tenor that a text gives with its unit, as `10 Yr`, `EUR 1Y6M`, `3 mois` and `DGS10` do. */
export function labelOf(cell: Cell | undefined): TenorLabel | undefined {
  if (typeof cell !== 'string' || cell.length > 400 || !/\p{L}/u.test(cell)) return undefined;
  const series = seriesOf(cell);
  if (series) return { ...series, rest: series.publication.name };
  const text = fold(cell);
  if (/^(?:o\/?n|overnight|tagesgeld)$/.test(text)) return { tenor: 1 / 365, rest: '' };
  const spans = [...text.matchAll(SPAN)].flatMap((match) => {
    const count = numberIn(match[1]);
    const unit = unitNamed(match[2]) ?? (/^[aj]$/.test(match[2]) ? 'years' : undefined);
    const years = unit && count / UNITS_PER_YEAR[unit];
    return years !== undefined && years < 1000 ? [{ unit, years, text: match[0] }] : [];
  });
  const isCompound =
    spans.length === 2 && spans[0].unit === 'years' && spans[1].unit === 'months' && spans[1].years < 1;
  if ((spans.length !== 1 && !isCompound) || written(cell)) return undefined;
  const rest = spans.reduce((left, span) => left.replace(span.text, ' '), text);
  return { tenor: spans.reduce((sum, { years }) => sum + years, 0), rest: rest.replace(/[\s_-]+/g, ' ').trim() };
}

/** Such as `3 months` or `7.5 years`. */
export function describeTenor(years: number): string {
  const [count, unit] = years >= 1 ? [years, 'year'] : years >= 0.08 ? [years * 12, 'month'] : [years * 365, 'day'];
  const rounded = Number(count.toFixed(2));
  return `${rounded} ${unit}${rounded === 1 ? '' : 's'}`;
}
