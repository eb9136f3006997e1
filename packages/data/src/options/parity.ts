import type { RawQuote } from './quotes.js';
import { midOf } from './screen.js';
import { median } from './values.js';

/** Call less put at one strike, and how far the spreads let it lie from the truth. */
interface Pair {
  readonly strike: number;
  readonly difference: number;
  readonly halfSpread: number;
}

export interface Parity {
  readonly discount: number;
  readonly forward: number;
  /** The standard error of the discount factor. */
  readonly error: number;
  /** The root mean square distance of the pairs from the line, as a share of the spot. */
  readonly scatter: number;
  /** Strikes whose call and put lie off the line that the others agree on. */
  readonly outliers: ReadonlySet<number>;
}

/** Pairs are used within this share of the spot, where both options are traded. */
const REACH = 0.2;
const FEWEST_PAIRS = 3;
/** The most pairs that the first, robust line is drawn through. */
const MOST_ROBUST_PAIRS = 100;

function pairsOf(quotes: readonly RawQuote[], spot: number): Pair[] {
  const puts = new Map(quotes.filter(({ right }) => right === 'put').map((put) => [put.strike, put]));
  return quotes.flatMap((call) => {
    const put = puts.get(call.strike);
    if (call.right !== 'call' || !put || Number.isNaN(call.bid) || Math.abs(call.strike / spot - 1) > REACH) return [];
    const halfSpread = (call.ask - call.bid + put.ask - put.bid) / 2;
    return [{ strike: call.strike, difference: midOf(call) - midOf(put), halfSpread }];
  });
}

/** The distance of each pair from Theil and Sen's line, which a few stale pairs cannot move. */
function robustDistances(pairs: readonly Pair[]): number[] {
  const some = pairs.filter((_, i) => i % Math.ceil(pairs.length / MOST_ROBUST_PAIRS) === 0);
  const slope = median(
    some.flatMap((a, i) => some.slice(0, i).map((b) => (a.difference - b.difference) / (a.strike - b.strike))),
  );
  const levels = pairs.map(({ strike, difference }) => difference - slope * strike);
  const level = median(levels);
  return levels.map((each) => Math.abs(each - level));
}

/** Fits put-call parity, call − put = discount × (forward − strike), by least squares; if there are enough pairs. */
export function parityOf(quotes: readonly RawQuote[], spot: number): Parity | undefined {
  const all = pairsOf(quotes, spot);
  if (all.length < FEWEST_PAIRS) return undefined;
  const distances = robustDistances(all);
  const usual = Math.max(5 * median(distances), 1e-4 * spot);
  const isOutlier = ({ halfSpread }: Pair, i: number): boolean => distances[i] > Math.max(halfSpread, usual);
  const pairs = all.filter((pair, i) => !isOutlier(pair, i));
  if (pairs.length < FEWEST_PAIRS) return undefined;
  const mean = (of: (pair: Pair) => number): number => pairs.reduce((sum, pair) => sum + of(pair), 0) / pairs.length;
  const [centre, level] = [mean(({ strike }) => strike), mean(({ difference }) => difference)];
  const spread = mean(({ strike }) => (strike - centre) ** 2);
  const discount = -mean(({ strike, difference }) => (strike - centre) * (difference - level)) / spread;
  const squares = mean(({ strike, difference }) => (difference - level + discount * (strike - centre)) ** 2);
  return {
    discount,
    forward: centre + level / discount,
    error: Math.sqrt(squares / (spread * (pairs.length - 2))),
    scatter: Math.sqrt(squares) / spot,
    outliers: new Set(all.filter(isOutlier).map(({ strike }) => strike)),
  };
}

const WIDEST_SCATTER = 0.002;
/** The forward rates between two expiries that are believed, and the error in a discount factor that is always allowed. */
const FORWARD_RATES = [-0.015, 0.6] as const;
const DISCOUNT_SLACK = 0.003;

/** Whether each expiry's pairs lie on a line, whose discount factor follows on from those before. Nearest first. */
export function credible(expiries: readonly { readonly years: number; readonly parity?: Parity }[]): boolean[] {
  let last = { years: 0, discount: 1, error: 0 };
  return expiries.map(({ years, parity }) => {
    if (!parity || parity.scatter > WIDEST_SCATTER || !(parity.discount > 0 && parity.forward > 0)) return false;
    const slack = DISCOUNT_SLACK + 3 * Math.hypot(parity.error, last.error);
    const [most, least] = FORWARD_RATES.map((rate) => last.discount * Math.exp(-rate * (years - last.years)));
    if (parity.discount > most + slack || parity.discount < least - slack) return false;
    last = { years, ...parity };
    return true;
  });
}
