import { InputError } from '@longhedge/core';
import type { RecordValues } from '@longhedge/data';
import { wholeMonthsIn } from '../rounding.js';
import { DATE_OF, FIELDS, propertyOf, type BookParameters, type FieldName } from './fields.js';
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

/** The index of a text among `names`. The same letters come first, and then any case. */
export function find(text: string, names: readonly string[]): number {
  if (names.includes(text)) return names.indexOf(text);
  const alike = names.filter((name) => bare(name) === bare(text));
  return alike.length === 1 ? names.indexOf(alike[0]) : -1;
}

export function refuse(field: string, cause: string): never {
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
    const column = [field, DATE_OF[field]].find((each) => each in this.cells);
    if (column) refuse(column, `it is empty; fill it in, or give ${field} under \`defaults\``);
    const usual = (propertyOf(field).default as string | number | undefined) ?? fallback;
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
    return this.bounded(field, written);
  }

  /** One of the `OPTIONAL_FIELDS`. A 0 that it cannot be counts as an empty cell. */
  optional(field: string): number | undefined {
    const cell = this.cells[field] === 0 && (propertyOf(field).minimum as number) > 0 ? undefined : this.cells[field];
    const given = cell ?? this.book.defaults?.[field as FieldName];
    // A mapping comes from the pipeline, whose schema has checked it.
    return typeof given === 'number' ? this.bounded(field as FieldName, given) : (given as undefined);
  }

  private bounded(field: FieldName, written: number): number {
    const bounds = propertyOf(field) as {
      type?: string;
      minimum?: number;
      maximum?: number;
      enum?: readonly unknown[];
    };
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

  /** The code that a cell holds, as the pipeline spells it, and what it stands for. */
  code(field: FieldName, codes: 'product' | 'base'): readonly [code: string, meaning: unknown] | undefined {
    const own = (this.cells[field] !== undefined && this.book.codes?.[codes]) || {};
    const names = Object.keys(own);
    const name = names[find(String(this.cells[field]), names)];
    return name === undefined ? undefined : [name, own[name]];
  }

  choice<T extends string>(field: FieldName, choices: readonly T[], codes: 'product' | 'base'): T {
    const text = String(this.value(field));
    const [, meaning = text] = this.code(field, codes) ?? [];
    const meant = String(typeof meaning === 'object' ? (meaning as RecordValues)[field] : meaning);
    const advice = `say what it means under \`codes: { ${codes}: ... }\``;
    return choices[find(meant, choices)] ?? refuse(field, `${shown(text)} is none of ${choices.join(', ')}; ${advice}`);
  }

  mortalityClass(): number {
    const [text, names] = [String(this.value('class')), Object.keys(this.book.mortalityByClass ?? {})];
    const index = find(text, names);
    return index >= 0 ? index : refuse('class', `${shown(text)} is not under \`mortalityByClass\``);
  }
}
