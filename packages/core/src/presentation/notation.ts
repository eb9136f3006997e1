import type { Notation } from '../presentation.js';

const MISSING = '–';

/** A power of a thousand in which amounts are shown. */
export interface Unit {
  readonly size: number;
  /** Follows a number. */
  readonly suffix: string;
  /** Follows the title of an axis. */
  readonly note: string;
}

const ONES: Unit = { size: 1, suffix: '', note: '' };
const NAMED_UNITS = new Map([
  [6, { suffix: 'm', note: ' (millions)' }],
  [9, { suffix: 'bn', note: ' (billions)' }],
]);

export const PERCENT: Notation = { unit: { size: 0.01, suffix: '%' }, decimals: 1, fixed: true };
export const BASIS_POINTS: Notation = { unit: { size: 1e-4, suffix: ' bp' }, decimals: 1, fixed: true };

/** The unit that keeps amounts of about `magnitude` short. */
export function unitFor(magnitude: number): Unit {
  if (!Number.isFinite(magnitude) || magnitude < 1e-300 || (magnitude >= 0.01 && magnitude < 1e6)) return ONES;
  const exponent = 3 * Math.floor(Math.log10(magnitude) / 3);
  const names = NAMED_UNITS.get(exponent) ?? { suffix: `e${exponent}`, note: ` (× 1e${exponent})` };
  return { size: 10 ** exponent, ...names };
}

/** A notation for pure numbers. */
export function fixed(decimals: number): Notation {
  return { unit: ONES, decimals, fixed: true };
}

/** A notation that gives the largest of `amounts` at least four digits. */
export function moneyNotation(amounts: readonly (number | undefined)[]): Notation {
  const magnitude = amounts.filter(isNumber).reduce((most, amount) => Math.max(most, Math.abs(amount)), 0);
  const unit = unitFor(magnitude);
  const size = magnitude / unit.size;
  if (size >= 1000) return { unit, decimals: 0 };
  return { unit, decimals: size >= 10 || size < 0.01 ? 2 : 3 - Math.floor(Math.log10(size)) };
}

/** JSON turns NaN into null, so a figure may be either. */
export function isNumber(value: unknown): value is number {
  return Number.isFinite(value);
}

const formats = new Map<number, Intl.NumberFormat>();

export function formatNumber(
  value: number | undefined,
  { unit, decimals }: Notation = moneyNotation([value]),
  signed = false,
): string {
  if (!isNumber(value)) return MISSING;
  const format =
    formats.get(decimals) ??
    new Intl.NumberFormat('en-US', { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
  formats.set(decimals, format);
  const digits = format.format(Math.abs(value) / unit.size);
  const sign = /[1-9]/.test(digits) ? (value < 0 ? '−' : signed ? '+' : '') : '';
  return sign + digits + unit.suffix;
}

/** `1 run`, `2 runs`. */
export function counted(count: number, noun: string): string {
  return `${formatNumber(count, fixed(0))} ${noun}${count === 1 ? '' : 's'}`;
}

/** `0.4 s`, `2 min 5 s`, `1 h 3 min`. */
export function duration(seconds: number): string {
  if (seconds < 59.5) return `${seconds.toFixed(seconds < 10 ? 1 : 0)} s`;
  const [whole, minutes] = [Math.round(seconds), Math.round(seconds / 60)];
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  return `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}
