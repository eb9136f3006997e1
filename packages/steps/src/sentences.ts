// Pieces of the sentences that the report opens with.
import type { Notation, PlacedRun, Text } from '@longhedge/core';
import { formatNumber, groupBy, isNumber, moneyNotation, namesOf } from '@longhedge/core/presentation';
import { strong } from './layout.js';

/** More cases than this are summed up, and not told one by one. */
export const MOST_TOLD = 3;

/** `a, b and c`. A long list ends with how many it leaves out. */
export function listed(names: readonly string[], most = MOST_TOLD + 1): string {
  const shown = names.length > most ? [...names.slice(0, most - 1), `${names.length - most + 1} more`] : names;
  return [shown.slice(0, -1).join(', '), ...shown.slice(-1)].filter(Boolean).join(' and ');
}

/** `5.02 ± 0.03`. A standard error takes up to three more decimals, so as not to round to nothing. */
export function withError(
  value: number | undefined,
  standardError: number | undefined,
  notation: Notation = moneyNotation([value, standardError]),
): string {
  const figure = formatNumber(value, notation);
  if (!isNumber(standardError) || standardError <= 0) return figure;
  const { unit, decimals } = notation;
  const needed = Math.min(-Math.floor(Math.log10(standardError / unit.size)), decimals + 3);
  return `${figure}\u00a0±\u00a0${formatNumber(standardError, { unit, decimals: Math.max(decimals, needed) })}`;
}

/** `1.20 to 3.40`, or one figure where the least and the greatest read alike. */
export function range(values: readonly number[], write?: (value: number) => string): string {
  const ends = [Math.min(...values), Math.max(...values)];
  const [least, most] = ends.map((end) => write?.(end) ?? formatNumber(end, moneyNotation(ends)));
  return least === most ? least : `${least} to ${most}`;
}

/** A share to two digits, which never rounds up to the whole. */
export function percent(share: number): string {
  return `${Number((100 * share).toPrecision(share > 0.99 ? 4 : 2))}%`;
}

/** How a sentence calls a run. One that is alone in its study has no name of its own. */
export const subject = ({ run, fullName }: PlacedRun): string =>
  Object.keys(run.labels).length > 0 ? fullName : 'The hedge';

/** ` in a and b`: the runs of `some`, unless they are `all`. */
export const within = (some: readonly PlacedRun[], all: readonly PlacedRun[]): string =>
  some.length < all.length ? ` in ${listed(namesOf(some, all))}` : '';

/** A sentence such as `The price is 25.25 ± 0.01.`, for each value that the runs have; or the range of many. */
export function valueSentence<Item extends PlacedRun>(
  opening: string,
  runs: readonly Item[],
  of: (run: Item) => readonly [value: number | undefined, standardError: number | undefined],
  notation?: Notation,
): Text {
  const known = runs.filter((run) => isNumber(of(run)[0]));
  const alike = groupBy(known, (run) => withError(...of(run), notation));
  if (alike.length === 0) return '';
  if (alike.length > MOST_TOLD) {
    const values = known.map((run) => Number(of(run)[0]));
    return [`${opening} `, strong(range(values, notation && ((end) => formatNumber(end, notation)))), ', by run. '];
  }
  const cases = alike.map((same, i) => [
    i > 0 ? '; ' : '',
    strong(withError(...of(same[0]), notation)),
    within(same, runs),
  ]);
  return [`${opening} `, cases, '. '];
}
