import type { PropertySchema } from '@longhedge/core';
import { PRICE_PROPERTIES } from '@longhedge/data';
import type { Command } from 'commander';
import { numberOrText } from './commands.js';

/** The flag of a key: `dateOrder` is `--date-order`. */
export const flagOf = (key: string): string => `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

/** A longer flag lists its choices in its description, so that the help keeps its columns. */
const WIDEST_FLAG = 45;

function addFlag(command: Command, key: string, property: PropertySchema): void {
  const types = [property.type].flat();
  const choices = Array.isArray(property.enum) ? property.enum.join('|') : 'value';
  const isLong = flagOf(key).length + choices.length > WIDEST_FLAG;
  const value = isLong ? 'choice' : choices;
  const flag = types.includes('boolean') ? flagOf(key) : `${flagOf(key)} <${value}>`;
  const listed = isLong ? ` (${choices.replaceAll('|', ', ')})` : '';
  const fallback = listed + (property.default === undefined ? '' : ` (default: ${String(property.default)})`);
  const help = property.description.replace(/^[A-Z](?![A-Z])/, (letter) => letter.toLowerCase()).replace(/\.$/, '');
  const isNumber = !types.includes('string') && (types.includes('number') || types.includes('integer'));
  if (isNumber) command.option(flag, help + fallback, numberOrText);
  else command.option(flag, help + fallback);
}

/** Adds a flag for each property. Their values are checked before the command's action, and only then. */
export function withFlags(command: Command, properties: Readonly<Record<string, PropertySchema>>): Command {
  for (const [key, property] of Object.entries(properties)) addFlag(command, key, property);
  return command.hook('preAction', async () => {
    const { checkFlags } = await import('./check-flags.js');
    checkFlags(command.opts(), properties, flagOf);
  });
}

/** Adds the flags that say how to read a price file, but for the keys in `except`. */
export function withPriceFlags(command: Command, except: readonly string[] = []): Command {
  const properties = Object.entries<PropertySchema>(PRICE_PROPERTIES).filter(([key]) => !except.includes(key));
  return withFlags(command, Object.fromEntries(properties));
}
