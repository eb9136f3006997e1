import { InputError, statesToday, type Holding, type Holdings, type Problem } from '@longhedge/core';
import { yearsBetween } from '../dates/days.js';
import { quoted, someOf } from '../table/table.js';
import { dateReader } from './dates.js';
import { bare } from './header.js';
import type { HoldingRow, HoldingsFile } from './index.js';
import { decodeSymbol, type Coded } from './symbols.js';

/** A holding with what its file said of it. */
export interface NamedHolding extends Holding {
  readonly name: string;
  readonly multiplier: number;
  /** As `YYYY-MM-DD`. */
  readonly expiry?: string;
}

export interface MatchedHoldings {
  readonly holdings: Pick<Holdings, 'cash'> & { readonly positions: readonly NamedHolding[] };
  readonly warnings: readonly string[];
}

/** A strike further than this factor from that of a new contract is in other units. */
const STRIKE_FACTOR = 20;
const HIGHEST_RATE = 0.3;

/** Labels differ in their numbers' marks, as `put 1.1` and `put 11` do. */
const keyOf = (name: string): string => bare(name.replace(/(?<=\d)[.,](?=\d)/g, 'point'));

/** The instruments that a row may be, by a label, a symbol or a symbol's root. */
function candidatesOf(
  { names, place }: HoldingRow,
  { instruments }: Pick<Problem, 'instruments'>,
  today?: string,
): { name: string; indices: number[]; coded?: Coded } {
  const called = (name: string): number[] =>
    instruments.flatMap(({ label, symbol = label }, index) =>
      [label, symbol].some((each) => keyOf(each) === keyOf(name)) ? index : [],
    );
  for (const name of names) {
    if (called(name).length > 0) return { name, indices: called(name) };
    const coded = decodeSymbol(name, today);
    if (coded && called(coded.root).length > 0) return { name, indices: called(coded.root), coded };
  }
  const known = instruments.map(({ label, symbol }) => (symbol ? `${quoted(label)} (${symbol})` : quoted(label)));
  throw new InputError(
    `${place}: ${quoted(names[0])} is no instrument of the hedge, which has ${someOf(known, 40) || 'none'}; ` +
      'rename it, or give the instrument this `symbol` in the pipeline',
  );
}

function checkDates(file: HoldingsFile, today: string | undefined, read: ReturnType<typeof dateReader>): string[] {
  for (const date of file.dates) {
    const own = read(date, date.place);
    if (own === today) continue;
    const cause = own < String(today) ? 'stale' : 'ahead of the market';
    throw new InputError(`${date.place}: these holdings are of ${own}, and the day is ${today}, so they are ${cause}`);
  }
  return file.dates.length === 0 && today ? [`${file.name} has no date, so it is taken to be of ${today}`] : [];
}

/**
 * Finds each row's instrument and terms, on the day of the market or else of the file. Throws an `InputError` that names
 * the file and the line of a row that is of another day, has expired, or names no instrument.
 */
export function matchHoldings(file: HoldingsFile, problem: Pick<Problem, 'market' | 'instruments'>): MatchedHoldings {
  const { market, instruments } = problem;
  const read = dateReader(file, market.date);
  const today = market.date ?? (file.dates[0] && read(file.dates[0], file.dates[0].place));
  const warnings = checkDates(file, today, read);
  if (file.cash === undefined) warnings.push(`${file.name} has no row named cash, so the cash is taken to be 0`);
  const state = statesToday(market);
  const fresh = instruments.map((instrument) => instrument.mark?.({}, market, state));

  const match = (row: HoldingRow): NamedHolding => {
    const { name, indices, coded } = candidatesOf(row, problem, today);
    const refuse = (cause: string): never => {
      throw new InputError(`${row.place}: ${quoted(name)} ${cause}`);
    };
    const [right, strike] = [row.right ?? coded?.right, row.strike ?? coded?.strike];
    const expiry = row.expiry ? read(row.expiry, row.place) : coded?.expiry;
    if (expiry && !today) refuse('has an expiry, which needs the day of the holdings; add a column "date"');
    if (expiry && expiry < today) refuse(`expired on ${expiry}, before ${today}, so the holdings are stale`);
    const years = expiry === undefined ? undefined : yearsBetween(today, expiry);

    const fitting = indices.filter((i) => !right || instruments[i].right === right);
    if (fitting.length === 0) refuse(`is a ${right}, and the hedge has no ${right} of that name`);
    const alike = fitting.every((i) => instruments[i].right === instruments[fitting[0]].right);
    if (fitting.length > 1 && !(alike && years !== undefined)) {
      refuse(`may be ${fitting.map((i) => quoted(instruments[i].label)).join(' or ')}; write that name`);
    }
    const distance = (i: number): number =>
      Math.abs(Math.log((strike ?? 1) / (fresh[i]?.strike ?? 1)) || 0) +
      0.1 * Math.abs((years ?? 0) - (fresh[i]?.years ?? 0));
    const index = fitting.reduce((best, i) => (distance(i) < distance(best) ? i : best));
    const [instrument, usual] = [instruments[index], fresh[index]];
    if (!usual) return refuse('cannot be valued, because its plug-in has no `mark`');

    if (usual.strike !== undefined && (strike === undefined) !== (years === undefined)) {
      refuse(
        `needs its ${instrument.right ? 'strike' : 'fixed rate'} and its expiry, in columns "strike" and "expiry"`,
      );
    }
    if (usual.strike !== undefined && strike === undefined) {
      warnings.push(`${row.place}: ${quoted(name)} has no strike and no expiry, so it is valued as a new contract`);
    }
    if (usual.strike === undefined && strike !== undefined) refuse('has a strike, and its instrument has none');
    if (usual.years === undefined && years !== undefined) refuse('has an expiry, and its instrument has none');
    if (strike !== undefined && !instrument.right && Math.abs(strike) > HIGHEST_RATE) {
      refuse(`has the fixed rate ${strike}; write it as a decimal, or with a percent sign`);
    }
    if (strike && instrument.right && !(Math.abs(Math.log(strike / Number(usual.strike))) < Math.log(STRIKE_FACTOR))) {
      refuse(
        `has the strike ${strike}, where a new one has ${usual.strike}; the market's spot must be in those points`,
      );
    }
    const multiplier = row.multiplier ?? instrument.multiplier ?? 1;
    if (multiplier !== (instrument.multiplier ?? multiplier)) {
      refuse(`has the multiplier ${multiplier}, and the pipeline gives ${instrument.multiplier}`);
    }
    return { instrument: index, units: row.contracts * multiplier, strike, years, name, multiplier, expiry };
  };
  const positions = file.rows.filter(({ contracts }) => contracts !== 0).map(match);
  return { holdings: { cash: file.cash ?? 0, positions }, warnings };
}
