import { InputError } from '@longhedge/core';
import type { RecordValues } from '@longhedge/data';
import { wholeMonthsIn } from '../rounding.js';
import { FIELD_PROPERTIES, FIELDS, type BookParameters, type FieldName } from './fields.js';
import { checkZeroGuarantee } from './zeros.js';

/** What to do about a 0 in a field that counts from 1. */
const ZERO_ADVICE: Partial<Record<FieldName, string>> = {
  count: 'delete the row',
  months: 'delete the row if the contract has matured',
  monthsToAnniversary: 'write 12 if the anniversary is today',
  policyYear: 'the first year is 1, so add 1 to every row if the column counts completed years',
};

/** A formula may leave 6.9999999 for 7, and months that come from rounded years may be 17.04. */
function nearestWhole(field: FieldName, value: number): number {
  if (field === 'months' || field === 'monthsToAnniversary') return wholeMonthsIn(value / 12) ?? value;
  return Math.abs(value - Math.round(value)) < 1e-6 ? Math.round(value) : value;
}

const shown = (text: unknown): string => `"${String(text).slice(0, 40).replace(/\p{C}/gu, ' ')}"`;
const bare = (text: string): string => text.toLowerCase().replace(/[\s_-]/g, '');

export function refuse(field: FieldName, cause: string): never {
  throw new InputError(cause, { key: field });
}

/** The values of one row, with what the pipeline says of those that it lacks. */
export class Row {
  constructor(
    readonly cells: RecordValues,
    private readonly book: BookParameters,
  ) {}

  /** An empty cell is an oversight unless `defaults` fills it. `fallback` serves when the whole column is absent. */
  private value(field: FieldName, fallback?: string | number): string | number {
    const given = this.cells[field] ?? this.book.defaults?.[field];
    if (given !== undefined) return given;
    if (field in this.cells) refuse(field, `it is empty; fill it in, or give ${field} under \`defaults\``);
    const property = FIELD_PROPERTIES[field];
    const usual = 'default' in property ? property.default : fallback;
    return (
      usual ?? refuse(field, `there is no ${field}; name its column under \`columns\`, or give it under \`defaults\``)
    );
  }

  has(field: FieldName): boolean {
    return (this.cells[field] ?? this.book.defaults?.[field]) !== undefined;
  }

  number(field: FieldName, fallback?: number): number {
    const written = Number(this.value(field, fallback));
    if (written === 0 && (field === 'guarantee' || field === 'deathGuarantee')) {
      checkZeroGuarantee(field, this.book);
      return 0;
    }
    const bounds: { type: string; minimum?: number; maximum?: number; enum?: readonly unknown[] } =
      FIELD_PROPERTIES[field];
    const { type, minimum = 0, maximum = Infinity } = bounds;
    const value = type === 'integer' ? nearestWhole(field, written) : written;
    if (value === 0 && ZERO_ADVICE[field]) refuse(field, `it cannot be 0; ${ZERO_ADVICE[field]}`);
    if (bounds.enum && !bounds.enum.includes(value)) refuse(field, `${value} is not one of ${bounds.enum.join(', ')}`);
    if (type === 'integer' && !Number.isInteger(value)) refuse(field, `${value} is not a whole number`);
    if (value < minimum) refuse(field, `${value} is below the least, ${minimum}`);
    if (value > maximum) {
      const [words, unit] = value / 100 <= maximum ? ['percentages', 'percent'] : ['basis points', 'basis-points'];
      const hasNoUnit = FIELDS[field].kind === 'rate' && !(field in (this.book.units ?? {}));
      const advice = hasNoUnit ? `; for ${words}, give \`units: { ${field}: ${unit} }\`` : '';
      refuse(field, `${value} is above the most, ${maximum}${advice}`);
    }
    return value;
  }

  /** The index of the cell among `names`. The same letters come first, and then any case. */
  private find(text: string, names: readonly string[]): number {
    const alike = names.filter((name) => bare(name) === bare(text));
    return names.indexOf(alike.length === 1 ? alike[0] : text);
  }

  choice<T extends string>(field: FieldName, choices: readonly T[], codes: 'product' | 'base', fallback?: T): T {
    const text = String(this.value(field, fallback));
    const own = (this.cells[field] !== undefined && this.book.codes?.[codes]) || {};
    const meant = String(Object.values(own)[this.find(text, Object.keys(own))] ?? text);
    const advice = `say what it means under \`codes: { ${codes}: ... }\``;
    return (
      choices[this.find(meant, choices)] ?? refuse(field, `${shown(text)} is none of ${choices.join(', ')}; ${advice}`)
    );
  }

  mortalityClass(): number {
    const [text, names] = [String(this.value('class')), Object.keys(this.book.mortalityByClass ?? {})];
    const index = this.find(text, names);
    return index >= 0 ? index : refuse('class', `${shown(text)} is not under \`mortalityByClass\``);
  }
}
