import type { QuotedOption } from './index.js';
import type { RawExpiry, RawQuote } from './quotes.js';

/** Counts the quotes that are left out, by cause. */
export class Dropped {
  readonly counts: Record<string, number> = {};

  add(cause: string, count: number): void {
    if (count > 0) this.counts[cause] = (this.counts[cause] ?? 0) + count;
  }

  /** The items for which `causeOf` finds no cause to leave them out. */
  filter<Item>(items: readonly Item[], causeOf: (item: Item) => string | undefined): Item[] {
    return items.filter((item) => {
      const cause = causeOf(item);
      if (cause) this.add(cause, 1);
      return !cause;
    });
  }
}

/** Nearer expiries depend on the hour of the quote, which files seldom give. */
const FEWEST_DAYS = 5;
const LONGEST_IDLE_DAYS = 7;
const VOLATILITIES = [0.005, 5] as const;
/** As a share of the forward. Cheaper options trade at a tick or two. */
const LEAST_TIME_VALUE = 1e-4;
/** As a share of the time value. */
const WIDEST_SPREAD = 0.5;

export const midOf = ({ bid, ask }: RawQuote): number => (bid + ask) / 2;

function faultOf({ bid, ask, volatility, idleDays }: RawQuote, years: number, isPrice: boolean): string | undefined {
  if (years < FEWEST_DAYS / 365) return years < 0 ? 'expired' : `under ${FEWEST_DAYS} days to expiry`;
  if (isPrice && !(bid > 0 && ask > 0)) return Object.is(bid, ask) ? 'no price' : 'no bid or no ask';
  if (bid > ask) return 'crossed: the bid is above the ask';
  if (idleDays > LONGEST_IDLE_DAYS) return `stale: no trade for over ${LONGEST_IDLE_DAYS} days`;
  const [least, most] = VOLATILITIES;
  return isPrice || (volatility >= least && volatility <= most)
    ? undefined
    : `no volatility from ${100 * least}% to ${100 * most}%`;
}

/** The quotes that are sound by themselves, by rising strike. Of two for the same option, the narrower is kept. */
export function soundQuotes({ quotes, years }: RawExpiry, isPrice: boolean, dropped: Dropped): RawQuote[] {
  const seen = new Set<string>();
  const sound = dropped.filter(quotes, (quote) => faultOf(quote, years, isPrice));
  return dropped.filter(
    sound.sort((a, b) => a.strike - b.strike || a.ask - a.bid - (b.ask - b.bid) || 0),
    ({ strike, right }) =>
      seen.size === seen.add(`${strike} ${right}`).size ? 'a second quote of the same option' : undefined,
  );
}

/**
 * The quotes whose implied volatility can be trusted, one for each strike. An option in the money is mostly a forward,
 * so it serves only where the other right has no quote, and only while its time value is most of its price.
 */
export function informativeQuotes(
  quotes: readonly RawQuote[],
  { forward, discount }: { readonly forward: number; readonly discount: number },
  dropped: Dropped,
): QuotedOption[] {
  const rightOutOfTheMoney = (strike: number): string => (strike < forward ? 'put' : 'call');
  const covered = new Set(
    quotes.filter(({ strike, right }) => right === rightOutOfTheMoney(strike)).map(({ strike }) => strike),
  );
  const kept = dropped.filter(quotes, (quote) => {
    const { strike, right, bid, ask } = quote;
    const isIn = right !== rightOutOfTheMoney(strike);
    if (isIn && covered.has(strike)) return 'in the money';
    if (Number.isNaN(bid)) return undefined;
    const intrinsic = isIn ? discount * Math.abs(forward - strike) : 0;
    const timeValue = midOf(quote) - intrinsic;
    if (intrinsic > 0 && timeValue < intrinsic) return 'in the money';
    if (timeValue >= discount * Math.min(forward, strike)) return 'dearer than any volatility explains';
    if (timeValue < LEAST_TIME_VALUE * forward) return `worth under ${100 * LEAST_TIME_VALUE}% of the forward`;
    return ask - bid > WIDEST_SPREAD * timeValue ? 'a spread of over half the time value' : undefined;
  });
  return kept.map((quote) => {
    const { strike, right, volatility } = quote;
    return right && Number.isNaN(volatility) ? { strike, right, price: midOf(quote) } : { strike, volatility };
  });
}
