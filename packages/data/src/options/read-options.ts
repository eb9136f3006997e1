import { InputError, type InputFile } from '@longhedge/core';
import { counted, isoOf } from '../dates/days.js';
import { readTable } from '../table/read-table.js';
import { setting, someOf } from '../table/table.js';
import { onOneDate, timingOf, type Timing } from './expiries.js';
import type { Layout } from './fields.js';
import { withForwards, type PricedExpiry } from './forwards.js';
import type { OptionFileOptions, OptionSurface } from './index.js';
import { findLayout } from './layout.js';
import { rawSurfaceOf, type RawSurface } from './quotes.js';
import { Dropped, informativeQuotes, soundQuotes } from './screen.js';
import { median } from './values.js';

/** The spot of a grid whose strikes are shares of it. */
const NOMINAL_SPOT = 100;
/** The middle strike lies within this factor of the spot. */
const FARTHEST_STRIKES = 3;

const listed = (items: readonly string[]): string => items.join(', ').replace(/, (?=[^,]*$)/, ' and ');

/** Asks at once for all that the file lacks. Volatilities need no dividend yield, since it only shifts their smile. */
function checkComplete(
  { table, quotes }: Layout,
  raw: RawSurface,
  spot: number,
  timing: Timing,
  options: OptionFileOptions,
): void {
  const isPrice = quotes !== 'volatility';
  const rights = new Set(raw.expiries.flatMap((expiry) => expiry.quotes.map(({ right }) => right)));
  const mayHaveParity = isPrice && rights.size > 1;
  const lacks = (...keys: ('rate' | 'discount' | 'dividendYield' | 'forward')[]): boolean =>
    !mayHaveParity && raw.expiries.every((expiry) => keys.every((key) => Number.isNaN(expiry[key])));
  const wanted = [
    Number.isNaN(timing.years[0]) && ['date', 'date of the quotes'],
    Number.isNaN(spot) && ['spot', 'spot'],
    lacks('rate', 'discount') && ['rate', 'rate'],
    isPrice && lacks('dividendYield', 'forward') && ['dividendYield', 'dividend yield'],
  ].filter((item) => item !== false);
  if (wanted.length === 0) return;
  const keys = wanted.map(([key]) => key);
  const hints = [
    keys.includes('date') &&
      `The date is YYYY-MM-DD${timing.latestTrade ? `; the latest trade was on ${timing.latestTrade}` : ''}.`,
    keys.includes('spot') &&
      mayBeShares(raw) &&
      `If the strikes are shares of the spot, give ${setting(options, 'strikes', 'of-spot')} in its place.`,
    isPrice &&
      (keys.includes('rate') || keys.includes('dividendYield')) &&
      `It has ${[...rights][0]}s only, so parity cannot tell the forwards.`,
    !isPrice &&
      keys.includes('rate') &&
      lacks('dividendYield', 'forward') &&
      `Add ${setting(options, 'dividendYield')} unless that is 0.`,
    (keys.includes('rate') || keys.includes('dividendYield')) && 'Rates and yields are yearly decimals: 0.03 is 3%.',
  ].filter(Boolean);
  throw new InputError(
    [
      `${table.name} does not state the ${listed(wanted.map(([, name]) => name))}; give ${listed(keys.map((key) => setting(options, key)))}.`,
      ...hints,
    ].join(' '),
    { key: keys[0] },
  );
}

const middleStrike = ({ expiries }: RawSurface): number =>
  median(expiries.flatMap(({ quotes }) => quotes.map(({ strike }) => strike)));

/** Whether strikes that are taken for money lie around 1 or 100. */
const mayBeShares = (raw: RawSurface): boolean =>
  [1, 100].some((level) => Math.abs(middleStrike(raw) / level - 1) < 0.2);

function checkStrikes(name: string, raw: RawSurface, spot: number, options: OptionFileOptions): void {
  const middle = middleStrike(raw);
  if (Math.abs(Math.log(middle / (raw.strikes === 'money' ? spot : 1))) <= Math.log(FARTHEST_STRIKES)) return;
  const advice =
    raw.strikes === 'money'
      ? `too far from the spot, ${spot}; give the right ${setting(options, 'spot')}, or ${setting(options, 'strikes', 'of-spot')} if they are shares of it`
      : `times the spot or the forward; give ${setting(options, 'strikes', 'money')} if they are money`;
  throw new InputError(`${name}: the strikes lie around ${middle}${raw.strikes === 'money' ? ',' : ''} ${advice}`, {
    key: 'strikes',
  });
}

function nothingLeft({ table, quotes }: Layout, { counts }: Dropped, options: OptionFileOptions): InputError {
  const causes = Object.entries(counts).map(([cause, count]) => `${cause} (${count})`);
  const has = (start: string): boolean => causes.some((cause) => cause.startsWith(start));
  const hints = [
    has('expired') && `check the date of the quotes, which ${setting(options, 'date')} sets`,
    has('stale: the expiry') &&
      `${setting(options, 'rate')} with ${setting(options, 'dividendYield')} takes the place of parity`,
    has('no price') &&
      quotes === 'bid-ask' &&
      `${setting(options, 'quotes', 'price')} reads the last prices, if there are any`,
  ].filter(Boolean);
  return new InputError([`${table.name} has no usable quote: ${causes.join(', ')}`, ...hints].join('; '));
}

function sourceOf(priced: readonly PricedExpiry[]): string {
  const count = priced.filter(({ byParity }) => byParity).length;
  if (count === 0) return 'forwards as stated';
  return count === priced.length ? 'forwards from parity' : `forwards from parity for ${count} of the expiries`;
}

export async function readOptions(file: InputFile, options: OptionFileOptions): Promise<OptionSurface> {
  const { layout, day } = onOneDate(findLayout(await readTable(file, options), options), options);
  const { table, remarks } = layout;
  const timing = timingOf(layout, day, options);
  const raw = rawSurfaceOf(layout, timing, options);
  const isPrice = layout.quotes !== 'volatility';
  const needsSpot = raw.strikes === 'money' || isPrice || raw.expiries.some(({ forward }) => forward > 0);
  const spot = Number.isNaN(raw.spot) && !needsSpot ? NOMINAL_SPOT : raw.spot;
  checkComplete(layout, raw, spot, timing, options);
  checkStrikes(table.name, raw, spot, options);

  const dropped = new Dropped();
  const warnings: string[] = [];
  const lacksYield =
    !isPrice && raw.expiries.every(({ dividendYield, forward }) => Number.isNaN(dividendYield) && !(forward > 0));
  const scaled = <Expiry extends Pick<PricedExpiry, 'quotes'>>(expiry: Expiry, unit: number): Expiry =>
    unit === 1
      ? expiry
      : { ...expiry, quotes: expiry.quotes.map((quote) => ({ ...quote, strike: quote.strike * unit })) };
  const screened = raw.expiries
    .map((expiry) => ({
      ...expiry,
      ...(lacksYield && { dividendYield: 0 }),
      quotes: soundQuotes(expiry, isPrice, dropped),
    }))
    .filter(({ quotes }) => quotes.length > 0)
    .map((expiry) => scaled(expiry, raw.strikes === 'of-spot' ? spot : 1));
  const { priced, stale } = withForwards(screened, spot, options, dropped);
  if (priced.some(({ forward }) => Number.isNaN(forward))) {
    throw new InputError(
      `${table.name}: too few strikes have both a call and a put for parity to tell the forwards; give ${setting(options, 'rate')} and ${setting(options, 'dividendYield')}, as yearly decimals`,
      { key: 'rate' },
    );
  }
  const expiries = priced
    .map((expiry) => scaled(expiry, raw.strikes === 'of-forward' ? expiry.forward : 1))
    .map((expiry) => {
      const { name, years, discount, forward } = expiry;
      return { expiry: name, years, discount, forward, quotes: informativeQuotes(expiry.quotes, expiry, dropped) };
    })
    .filter(({ quotes }) => quotes.length > 0);
  if (expiries.length === 0) throw nothingLeft(layout, dropped, options);

  if (stale.length > 0)
    warnings.push(
      `the quotes for ${someOf(stale)} are left out as stale: their calls and puts give no credible discount factor`,
    );
  if (isPrice && !priced.some(({ byParity }) => byParity)) {
    warnings.push(
      'parity does not confirm the forwards, so a spot, rate or dividend yield that is not of the same moment as the quotes tilts every smile',
    );
  }
  if (layout.quotes === 'price') warnings.push('the prices have no bids and asks, so stale ones may go unnoticed');
  if (remarks.length > 0)
    warnings.push(`${table.name} has no quotes on line ${someOf(remarks.map(String))}, whose text is ignored`);
  const date = Number.isNaN(timing.today) ? undefined : isoOf(timing.today);
  const found = { rows: layout.count, quotes: layout.entries.length, expiries: raw.expiries.length };
  const facts = [
    `${counted(found.quotes, 'quote')} (${raw.kind}) at ${found.expiries} ${found.expiries === 1 ? 'expiry' : 'expiries'}${date ? ` on ${date}` : ''}`,
    `spot ${Number(spot.toPrecision(8))}`,
    ...(raw.strikes === 'money' ? [] : [`strikes as shares of the ${raw.strikes.slice(3)}`]),
    lacksYield ? `no dividend unless ${setting(options, 'dividendYield')} gives one` : sourceOf(priced),
  ];
  return {
    spot,
    ...(date && { date }),
    expiries,
    found,
    dropped: dropped.counts,
    summary: `${table.name}: ${facts.join(', ')}`,
    warnings,
  };
}
