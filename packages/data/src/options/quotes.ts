import { InputError } from '@longhedge/core';
import { isMissing } from '../table/numbers.js';
import { printable, quoted, setting, someOf } from '../table/table.js';
import type { Timing } from './expiries.js';
import { cellOf, contractOf, rightNamed, wordsOf, type Entry, type Field, type Layout, type Right } from './fields.js';
import type { OptionFileOptions } from './index.js';
import { median, numbersOf, ratesOf, refuse, volatilitiesOf } from './values.js';

/** One option as the file states it. A number that it lacks is NaN. A single price is both the bid and the ask. */
export interface RawQuote {
  /** In money, or as a share of the spot or the forward. */
  readonly strike: number;
  readonly right?: Right;
  readonly bid: number;
  readonly ask: number;
  readonly volatility: number;
  readonly idleDays: number;
}

/** The options of one expiry, and what the file or the options state of it. A number that they lack is NaN. */
export interface RawExpiry {
  readonly name: string;
  readonly years: number;
  readonly rate: number;
  readonly dividendYield: number;
  readonly forward: number;
  readonly discount: number;
  readonly quotes: readonly RawQuote[];
}

export interface RawSurface {
  /** NaN when nothing states it. */
  readonly spot: number;
  readonly strikes: NonNullable<OptionFileOptions['strikes']>;
  /** What the quotes are, in words. */
  readonly kind: string;
  /** Nearest first. */
  readonly expiries: readonly RawExpiry[];
}

const MOST_EXPIRIES = 500;
/** The spot may move this much while a chain is downloaded. */
const WIDEST_SPOT_RANGE = 1.05;

function checkOneUnderlying({ entries, table }: Layout, spots: Float64Array): void {
  const named = new Set(
    entries.flatMap(({ underlying }) => (isMissing(cellOf(underlying)) ? [] : String(cellOf(underlying)))),
  );
  const roots = [...new Set(entries.flatMap(({ symbol }) => contractOf(cellOf(symbol))?.root ?? []))].sort();
  // Weekly and adjusted series add a letter or a digit to the root, as SPXW does.
  const names = named.size > 1 ? [...named] : roots;
  const shortest = names.toSorted((a, b) => a.length - b.length)[0];
  const known = spots.filter((spot) => spot > 0).sort();
  const evidence = names.some((name) => !name.startsWith(shortest) || name.length > shortest.length + 1)
    ? someOf(names.map(printable))
    : known[known.length - 1] > WIDEST_SPOT_RANGE * known[0] && `spots from ${known[0]} to ${known[known.length - 1]}`;
  if (evidence) throw new InputError(`${table.name} mixes underlyings or dates (${evidence}); keep the rows of one`);
}

function strikesOf(layout: Layout, options: OptionFileOptions): Pick<RawSurface, 'strikes'> & { values: Float64Array } {
  const isAtTheMoney = (cell: unknown): boolean => /^atm$/i.test(String(cell));
  const { values, percent, label } = numbersOf(
    layout,
    'strike',
    options,
    (cell) => isMissing(cell) || isAtTheMoney(cell),
  );
  const name = wordsOf(label).join(' ');
  const ofForward = /forward|fwd|\bk f\b/.test(name);
  const isShare = percent || ofForward || /moneyness|\bk s\b/.test(name) || label.includes('%');
  const strikes = options.strikes ?? (isShare ? (ofForward ? 'of-forward' : 'of-spot') : 'money');
  const scale = strikes !== 'money' && median(values) > 10 ? 100 : 1;
  const strikeOf = ({ strike, symbol, line }: Entry, i: number): number => {
    if (strike && isAtTheMoney(cellOf(strike))) {
      if (strikes === 'money')
        refuse(
          layout,
          strike,
          `is no strike in money; give ${setting(options, 'strikes', 'of-spot')} if the others are shares of the spot`,
        );
      return 1;
    }
    const value = strike ? values[i] / scale : (contractOf(cellOf(symbol))?.strike ?? NaN);
    if (Number.isNaN(value)) throw new InputError(`${layout.table.place(line)}: this option has no strike`);
    if (strike && value <= 0) refuse(layout, strike, 'is not a positive strike or moneyness');
    return value;
  };
  return { strikes, values: Float64Array.from(layout.entries, strikeOf) };
}

function rightOf(layout: Layout, { symbol, right, side, line }: Entry, options: OptionFileOptions): Right | undefined {
  const named = contractOf(cellOf(symbol))?.right ?? side ?? rightNamed(String(cellOf(right)));
  if (named || layout.quotes === 'volatility') return named;
  if (options.right) return options.right;
  const cause = right
    ? `${quoted(cellOf(right) ?? '')} is neither a call nor a put`
    : 'nothing says whether this is a call or a put';
  throw new InputError(
    `${layout.table.place(line)}: ${cause}; give ${setting(options, 'right', 'call')} or ${setting(options, 'right', 'put')} if all are alike, or say it in a column headed "type"`,
    { key: 'right' },
  );
}

/** Across the strikes of an expiry, prices span orders of magnitude and volatilities do not. */
function checkNotPrices({ table }: Layout, expiries: readonly RawExpiry[], options: OptionFileOptions): void {
  const spans = expiries.map(({ quotes }) => {
    const values = Float64Array.from(quotes, ({ volatility }) => volatility)
      .filter((value) => value > 0)
      .sort();
    return values[values.length - 1] / values[0];
  });
  if (options.quotes || !(median(spans) > 5)) return;
  throw new InputError(
    `${table.name}: the values of an expiry differ by a factor of ${Math.round(median(spans))}, as prices do; give ${setting(options, 'quotes', 'price')}, or ${setting(options, 'quotes', 'volatility')} if they are implied volatilities`,
    { key: 'quotes' },
  );
}

/** Interprets the cells of every option, and groups the options by expiry. */
export function rawSurfaceOf(layout: Layout, timing: Timing, options: OptionFileOptions): RawSurface {
  const { entries, quotes: kind, table } = layout;
  const read = (field: Field): Float64Array => numbersOf(layout, field, options).values;
  const none = new Float64Array(entries.length).fill(NaN);
  const spots = read('spot');
  checkOneUnderlying(layout, spots);
  const { strikes, values: strikeValues } = strikesOf(layout, options);
  const bids = kind === 'volatility' ? none : read(kind === 'price' ? 'price' : 'bid');
  const asks = kind === 'bid-ask' ? read('ask') : bids;
  const volatilities = kind === 'volatility' ? volatilitiesOf(layout, options) : undefined;
  const columns = [
    timing.years,
    ratesOf(layout, 'rate', options),
    ratesOf(layout, 'dividendYield', options),
    read('forward'),
    read('discount'),
  ];

  const groups = new Map<string, number[]>();
  timing.names.forEach((name, i) => groups.get(name)?.push(i) ?? groups.set(name, [i]));
  if (groups.size > MOST_EXPIRIES)
    throw new InputError(`${table.name} has ${groups.size} expiries, and the limit is ${MOST_EXPIRIES}`);
  const expiries = [...groups].map(([name, members]): RawExpiry => {
    const [years, rate, dividendYield, forward, discount] = columns.map((values) =>
      median(members.map((i) => values[i])),
    );
    const quotes = members.map((i) => ({
      strike: strikeValues[i],
      right: rightOf(layout, entries[i], options),
      bid: bids[i],
      ask: asks[i],
      volatility: volatilities?.values[i] ?? NaN,
      idleDays: timing.idleDays[i],
    }));
    return { name, years, rate, dividendYield, forward, discount, quotes };
  });
  if (layout.isGrid) checkNotPrices(layout, expiries, options);
  const prices = kind === 'price' ? 'prices' : 'bids and asks';
  return {
    spot: options.spot ?? median(spots.filter((spot) => spot > 0)),
    strikes,
    kind: volatilities ? `implied volatilities in ${volatilities.unit}` : prices,
    expiries: expiries.sort((a, b) => a.years - b.years),
  };
}
