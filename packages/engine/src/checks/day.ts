import { InputError, type Problem } from '@longhedge/core';

/** Throws when the claim's file and the market are of different days. */
export function checkDay({ market: { date }, claim: { asOf } }: Pick<Problem, 'market' | 'claim'>): void {
  if (!date || !asOf || asOf.date === date) return;
  const cause = asOf.date < date ? 'stale' : 'ahead of the market';
  throw new InputError(`${asOf.place}: the book is of ${asOf.date}, and the market of ${date}, so it is ${cause}`, {
    key: 'claim',
  });
}
