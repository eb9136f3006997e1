// A row's direction and right, from whichever column shows them: brokers' headers for these vary too much to list.
import type { Cell } from '../table/table.js';
import { bare } from './header.js';
import type { HoldingRow } from './index.js';

/** A swap that is bought receives the fixed rate. */
const LONG = /^(?:long|buy|bought|kauf|receiver?|rec|(?:receive|rec)fixed|payfloat(?:ing)?)(?:to(?:open|close))?$/;
const SHORT =
  /^(?:short|sell|sold|sellshort|verkauf|payer|pay|payfixed|(?:receive|rec)float(?:ing)?)(?:to(?:open|close))?$/;
const LETTERS: Readonly<Record<string, number>> = { l: 1, b: 1, r: 1, s: -1, p: -1 };

/** 1 for long and −1 for short. A letter counts only under a header that says what it means. */
export function sideOf(cell: Cell, isHeaded = false): number | undefined {
  const word = bare(cell);
  if (isHeaded && Object.hasOwn(LETTERS, word)) return LETTERS[word];
  return LONG.test(word) ? 1 : SHORT.test(word) ? -1 : undefined;
}

/** The side that a description gives, as in "USD 5y payer swap". */
export function sideInText(text: string): number | undefined {
  const [words] = /\b(?:payer|receiver|(?:pay|receive|rec)[ -](?:fixed|float(?:ing)?))\b/i.exec(text) ?? [];
  return words === undefined ? undefined : sideOf(words);
}

/** The right that a cell gives, as in "Call", "SPX 5000 PUT" or "SPX 12/20/24 5000 P". */
export function rightInText(text: string): HoldingRow['right'] {
  const [, word, letter] = /\b(call|put)s?\b|(?:^|\d ?)([CP])$/i.exec(text) ?? [];
  const found = (word ?? letter)?.toLowerCase();
  return found === undefined ? undefined : found.startsWith('c') ? 'call' : 'put';
}
