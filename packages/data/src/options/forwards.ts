import type { OptionFileOptions } from './index.js';
import { credible, parityOf } from './parity.js';
import type { RawExpiry, RawQuote } from './quotes.js';
import type { Dropped } from './screen.js';

/** An expiry with its discount factor and forward. Each is NaN when nothing gives it. */
export interface PricedExpiry {
  readonly name: string;
  readonly years: number;
  readonly discount: number;
  readonly forward: number;
  readonly byParity: boolean;
  readonly quotes: readonly RawQuote[];
}

const known = (...values: (number | undefined)[]): number =>
  values.find((value) => value !== undefined && value > 0) ?? NaN;

/** e^(−y × years), with the yield y linear between the expiries whose `factors` are known, and flat beyond them. */
function interpolate(factors: readonly number[], times: readonly number[], years: number): number {
  const yields = factors
    .map((factor, i) => ({ time: times[i], value: -Math.log(factor) / times[i] }))
    .filter(({ value }) => Number.isFinite(value));
  const [before, after] = [yields.findLast(({ time }) => time <= years), yields.find(({ time }) => time > years)];
  if (!before || !after) return Math.exp(-((before ?? after)?.value ?? NaN) * years);
  return Math.exp(
    -years * (before.value + ((after.value - before.value) * (years - before.time)) / (after.time - before.time)),
  );
}

/**
 * Gives each expiry its discount factor and forward: from the options `rate` and `dividendYield`, or else from parity,
 * or else from the file's columns, or else from the neighbouring expiries. Quotes that contradict parity are dropped,
 * unless both options are given.
 */
export function withForwards(
  expiries: readonly RawExpiry[],
  spot: number,
  options: OptionFileOptions,
  dropped: Dropped,
): { priced: PricedExpiry[]; stale: string[] } {
  const isGiven = options.rate !== undefined && options.dividendYield !== undefined;
  const fitted = expiries.map((expiry) => ({ ...expiry, parity: isGiven ? undefined : parityOf(expiry.quotes, spot) }));
  const verdicts = credible(fitted);
  const stale = fitted.filter(({ parity }, i) => parity && !verdicts[i]);
  for (const { quotes } of stale) dropped.add("stale: the expiry's calls and puts contradict parity", quotes.length);
  const sound = fitted.filter((expiry) => !stale.includes(expiry));

  const times = sound.map(({ years }) => years);
  const filled = (factors: readonly number[]): number[] =>
    factors.map((factor, i) => known(factor, interpolate(factors, times, times[i])));
  const discounts = filled(
    sound.map(({ parity, rate, years, discount }) =>
      options.rate === undefined ? known(parity?.discount, discount, Math.exp(-rate * years)) : Math.exp(-rate * years),
    ),
  );
  // What is left of the spot after the dividends up to expiry: e^(−yield × years).
  const retained = filled(
    sound.map(({ parity, forward, dividendYield, years }, i) => {
      const stated = options.dividendYield === undefined ? known(parity?.forward, forward) : NaN;
      return known((stated * discounts[i]) / spot, Math.exp(-dividendYield * years));
    }),
  );
  const priced = sound.map(({ name, years, quotes, parity }, i) => ({
    name,
    years,
    discount: discounts[i],
    forward: (spot * retained[i]) / discounts[i],
    byParity: parity !== undefined && options.dividendYield === undefined,
    quotes: dropped.filter(quotes, ({ strike }) =>
      parity?.outliers.has(strike) ? 'stale: off the parity of the other strikes' : undefined,
    ),
  }));
  return { priced, stale: stale.map(({ name }) => name) };
}
