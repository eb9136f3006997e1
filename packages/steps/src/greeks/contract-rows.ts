import type { ClaimContracts, GreeksEstimate } from '@longhedge/core';
import { asLabel } from '../labels.js';
import { entriesOf } from './entries.js';

/** A header, and a row for each contract in the order of the book: its Greeks, and then their standard errors. */
export function* contractRows(
  book: ClaimContracts,
  greeksOf: (index: number) => GreeksEstimate,
): Iterable<(string | number)[]> {
  const entries = entriesOf(greeksOf(0));
  const names = entries.map(({ name }) => name);
  yield ['id', 'product', ...names, ...names.map((name) => `standardErrors.${name}`)];
  for (let index = 0; index < book.count; index++) {
    const [{ id, product }, greeks] = [book.describe(index), greeksOf(index)];
    const numbers = [greeks, greeks.standardErrors].flatMap((each) => entries.map(({ of }) => of(each) as number));
    yield [asLabel(id), asLabel(product), ...numbers];
  }
}
