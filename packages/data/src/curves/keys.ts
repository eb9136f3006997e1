import { InputError } from '@longhedge/core';
import { quoted, setting } from '../table/table.js';
import { CURVE_PROPERTIES, type CurveOptions } from './index.js';

/** What to type to set one of the curve's options. */
export function curveSetting(options: CurveOptions, key: keyof typeof CURVE_PROPERTIES, value?: string): string {
  const { spelling, flagPrefix } = options;
  const isPrefixed = spelling === 'flags' && flagPrefix;
  return setting(options, isPrefixed ? flagPrefix + key[0].toUpperCase() + key.slice(1) : key, value);
}

/** Such as `a, b or c`. */
export const eitherOf = (items: readonly string[]): string =>
  items.length > 1 ? `${items.slice(0, -1).join(', ')} or ${items.at(-1)}` : items[0];

export function checkOptions(options: CurveOptions & { from?: string; to?: string }): void {
  for (const key of ['kind', 'unit', 'compounding', 'tenorUnit', 'dateOrder'] as const) {
    const choices: readonly string[] = CURVE_PROPERTIES[key].enum;
    const value = options[key];
    if (value === undefined || choices.includes(value)) continue;
    throw new InputError(`${curveSetting(options, key)} must be ${eitherOf(choices)}, not ${quoted(value)}`, { key });
  }
  for (const key of ['date', 'from', 'to'] as const) {
    const date = options[key];
    if (date === undefined || new Date(date).toJSON()?.slice(0, 10) === date) continue;
    const name = key === 'date' ? curveSetting(options, key) : setting(options, key);
    throw new InputError(`${name} must be a date as YYYY-MM-DD, not ${quoted(date)}`, { key });
  }
}
