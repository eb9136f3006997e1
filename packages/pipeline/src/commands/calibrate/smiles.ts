import { impliedDeviation, timeValue } from '@longhedge/core';
import type { Market } from '@longhedge/core';
import type { OptionExpiry, QuotedOption } from '@longhedge/data';

export interface SmilePoint {
  /** The logarithm of the strike over the forward. */
  readonly logStrike: number;
  readonly volatility: number;
}

/** An expiry's quotes as implied volatilities, by rising strike. */
export interface Smile extends Omit<OptionExpiry, 'quotes'> {
  readonly points: readonly SmilePoint[];
}

/** As a share of the forward. The volatility of a cheaper option is lost in the error of a numerical price. */
export const LEAST_TIME_VALUE = 1e-6;
/** A model's price is taken to be at least this, so that it always has an implied volatility. */
const FLOOR = 1e-10;

function pointOf(quote: QuotedOption, { forward, discount, years }: Omit<OptionExpiry, 'quotes'>): SmilePoint {
  const logStrike = Math.log(quote.strike / forward);
  if ('volatility' in quote) return { logStrike, volatility: quote.volatility };
  const intrinsic = Math.max((quote.right === 'call' ? 1 : -1) * (forward - quote.strike), 0);
  const deviation = impliedDeviation(logStrike, (quote.price / discount - intrinsic) / forward);
  return { logStrike, volatility: deviation / Math.sqrt(years) };
}

/** Leaves out quotes below `LEAST_TIME_VALUE`, and expiries that have no others. */
export function smilesOf(expiries: readonly OptionExpiry[]): Smile[] {
  return expiries
    .map(({ quotes, ...expiry }) => ({
      ...expiry,
      points: quotes
        .map((quote) => pointOf(quote, expiry))
        .filter(
          ({ logStrike, volatility }) => timeValue(logStrike, volatility * Math.sqrt(expiry.years)) >= LEAST_TIME_VALUE,
        ),
    }))
    .filter(({ points }) => points.length > 0);
}

export const countOf = (smiles: readonly Smile[]): number => smiles.reduce((sum, { points }) => sum + points.length, 0);

/**
 * The market's implied volatilities at the points of a smile. A market has one rate and no dividend, so each strike is
 * set at the same multiple of the market's own forward as it is of the quoted one.
 */
export function modelVolatilities(market: Market, { years, points }: Pick<Smile, 'years' | 'points'>): number[] {
  const { spot, pricing } = market;
  if (!pricing) throw new Error('it has no pricing measure');
  const forward = spot / market.discount(years);
  const root = Math.sqrt(years);
  return points.map(({ logStrike, volatility }) => {
    const right = logStrike < 0 ? 'put' : 'call';
    const { price } = pricing.option({ right, strike: forward * Math.exp(logStrike), years, time: 0, spot, state: {} });
    if (!Number.isFinite(price)) throw new Error(`it prices a ${right} at ${price}`);
    return impliedDeviation(logStrike, Math.max(price / spot, FLOOR), volatility * root) / root;
  });
}

/** The market's implied volatility less the quoted one, for each point of each smile in turn. */
export function errorsOf(market: Market, smiles: readonly Smile[]): number[] {
  return smiles.flatMap((smile) =>
    modelVolatilities(market, smile).map((volatility, i) => volatility - smile.points[i].volatility),
  );
}

function evenly<Item>(items: readonly Item[], most: number): readonly Item[] {
  if (items.length <= most) return items;
  return Array.from({ length: most }, (_, i) => items[Math.round((i * (items.length - 1)) / (most - 1))]);
}

/** At most `expiries` smiles and about `quotes` points, evenly spread. Each smile keeps its share of the points. */
export function thinned(smiles: readonly Smile[], expiries: number, quotes: number): Smile[] {
  const kept = evenly(smiles, expiries);
  const share = quotes / countOf(kept);
  return kept.map((smile) => ({
    ...smile,
    points: evenly(smile.points, Math.max(Math.ceil(share * smile.points.length), 3)),
  }));
}
