import { isRecord } from '../base/text.js';
import type { Node } from './tree.js';

/** A parameter whose bound is larger than this is hardly a share of something. */
const LARGEST_SHARE = 10;

const hundredth = (value: number): number => Number((value / 100).toPrecision(12));

/** Whether a schema's bounds, and its demand for a whole number, let the value pass. */
function admits(schema: unknown, value: number): boolean {
  if (!isRecord(schema)) return true;
  const { minimum = -Infinity, maximum = Infinity } = schema as Partial<Record<string, number>>;
  const { exclusiveMinimum = -Infinity, exclusiveMaximum = Infinity } = schema as Partial<Record<string, number>>;
  const isWithin = value >= minimum && value <= maximum && value > exclusiveMinimum && value < exclusiveMaximum;
  return isWithin && (schema.type !== 'integer' || Number.isInteger(value));
}

/** The decimal for a value that is out of bounds, but would be within them as a percentage. */
function decimalFor(value: number, schema: unknown): number | undefined {
  if (!isRecord(schema) || schema.type === 'integer' || admits(schema, value)) return undefined;
  const bound = value > 0 ? (schema.maximum ?? schema.exclusiveMaximum) : (schema.minimum ?? schema.exclusiveMinimum);
  // A bound of 1 is met by those who mean certainty, and not 1%.
  const mayBeMeant = Math.abs(value) > 1 && (schema.usual !== undefined || Math.abs(Number(bound)) <= LARGEST_SHARE);
  const isRate = value === 1 && schema.usual !== undefined;
  return (mayBeMeant || isRate) && admits(schema, hundredth(value)) ? hundredth(value) : undefined;
}

/** How to write a percentage that was written as a plain number. Empty when the value does not look like one. */
export function percentAdvice(value: unknown, schema: unknown): string {
  const decimal = typeof value === 'number' ? decimalFor(value, schema) : undefined;
  return decimal === undefined ? '' : `; if that is ${value}%, write ${decimal}`;
}

/** How to write a number that YAML took for text. */
export function numberAdvice(node: Node, schema?: unknown): string {
  if (node.kind !== 'scalar' || typeof node.value !== 'string') return '';
  const text = node.value.trim();
  if (text.length > 100) return '';
  if (/^[+-]?[\d.,]*\d\s*[%％]$/.test(text)) {
    const share = hundredth(Number(text.slice(0, -1).replace(',', '.')));
    return `; write a percentage as a decimal${Number.isFinite(share) ? `: ${share}` : ''}`;
  }
  // Mending the spelling alone would only lead to the next mistake.
  const percent = /^[+−–-]?[\d.,]+$/.test(text)
    ? percentAdvice(Number(text.replace(',', '.').replace(/[−–]/, '-')), schema)
    : '';
  if (percent) return percent;
  if (/^[+-]?[1-9]\d{0,2},\d{3}$/.test(text)) {
    return `; write it without a comma: ${text.replace(',', '')}, or ${text.replace(',', '.')} if that is a decimal comma`;
  }
  if (/^[+-]?\d+,\d+(e[+-]?\d+)?$/i.test(text)) return `; write it with a decimal point: ${text.replace(',', '.')}`;
  if (/^[+-]?\d+([,_'’\s]\d{3})+(\.\d+)?$/.test(text)) {
    return `; write it without thousands marks: ${text.replace(/[,_'’\s]/g, '')}`;
  }
  if (/^[−–][\d.]+$/.test(text)) return `; write it with a plain minus sign: -${text.slice(1)}`;
  if (/^\d+\s*\/\s*\d+$/.test(text)) return '; write a fraction as a decimal';
  return text !== '' && Number.isFinite(Number(text)) ? '; write it without quotes' : '';
}

/** For two items of a list that may be one number. */
export function commaAdvice(written: string): string {
  return `the comma in ${written} separates two items; write a number with a decimal point and no thousands mark`;
}

/** Whether two items such as `0,95` would, as one number, be an item that the schema admits. */
export function mayBeOneItem(written: string, schema: unknown): boolean {
  const asDecimal = Number(written.replace(',', '.').replace('%', ''));
  if (written.endsWith('%')) return /,\d%$/.test(written) && admits(schema, hundredth(asDecimal));
  return admits(schema, asDecimal) || (/,\d{3}$/.test(written) && admits(schema, Number(written.replace(',', ''))));
}

/** For a list such as `[97,5]`, which may be one percentage with a decimal comma. */
export function joinedPercentAdvice(written: string, schema: unknown): string {
  const decimal = /,\d$/.test(written) ? decimalFor(Number(written.replace(',', '.')), schema) : undefined;
  return decimal === undefined ? '' : `; if ${written} is one percentage, write ${decimal}`;
}
