import { createSchedule, type Schedule } from '../grid.js';
import type { Instrument, Quotes } from '../instrument.js';
import type { Market, Paths } from '../market.js';
import type { Plugin } from '../plugin.js';
import { copyOf, demandFinite, demandPathsApart, demandPathsKept, demandRepeatable, demandSame } from './arrays.js';
import { FEW_PATHS, simulate, someRows, withOtherFuture, type Table } from './arrays.js';
import { demand, demandMean, demandNear, demandSlope, ROUNDING, shown } from './demand.js';
import { MARKET, RATE, VOLATILITY } from './reference.js';
import type { Values } from './schema.js';
import { Suite, type SuiteOptions } from './suite.js';

export interface InstrumentOptions extends SuiteOptions {
  /** Black-Scholes with a spot of 100 when left out. */
  readonly market?: Market;
  /** When left out: a year of quarterly trades, on a grid that also has dates between them. */
  readonly schedule?: Schedule;
}

const SAMPLE_PATHS = 10_000;

interface Subject {
  readonly instrument: Instrument;
  readonly schedule: Schedule;
}

export function quoteOn({ instrument, schedule }: Subject, paths: Paths, stale = 0): Required<Omit<Quotes, 'rho'>> {
  const [begin, end, delta] = [0, 1, 2].map(() => new Float64Array(schedule.periods * paths.count).fill(stale));
  instrument.quote(paths, { begin, end, delta });
  return { begin, end, delta };
}

const asTable = ({ count }: Paths, series: Table['series']): Table => ({ count, row: 'period', series });

function checkMembers({ instrument, schedule }: Subject): void {
  const { label, cost = 0, limits = [0, 0] } = instrument;
  demand(typeof label === 'string' && label !== '', `label must be a short name, not ${shown(label)}`);
  demand(cost >= 0 && cost < 1, `cost must be a share of the value traded, from 0 to below 1, not ${shown(cost)}`);
  demand(limits.length === 2 && limits[0] <= limits[1], `limits must be [least, most], not ${shown(limits)}`);
  for (let period = 0; period < schedule.periods; period++) {
    demand(typeof instrument.expires(period) === 'boolean', `expires(${period}) must be true or false`);
  }
}

function checkShapes(subject: Subject, paths: Paths): void {
  const full = asTable(paths, quoteOn(subject, paths, NaN));
  demandFinite(full);
  const [begin, end] = [0, 1].map(() => full.series.begin.map(() => NaN));
  subject.instrument.quote(paths, { begin, end });
  demandSame('when no delta is asked for', asTable(paths, { begin, end }), full, { tolerance: ROUNDING });
}

function checkPast(subject: Subject, paths: Paths): void {
  const whole = asTable(paths, quoteOn(subject, paths));
  for (const period of someRows(subject.schedule.periods - 1)) {
    const date = period * subject.schedule.stride;
    const { begin, end, delta } = quoteOn(subject, withOtherFuture(paths, date));
    const when = `with other prices after date ${date}`;
    demandSame(when, asTable(paths, { begin, delta }), whole, { rows: period + 1 });
    demandSame(when, asTable(paths, { end }), whole, { rows: period });
  }
}

function checkContinuity(subject: Subject, paths: Paths): void {
  const { begin, end } = quoteOn(subject, paths);
  for (let slot = paths.count; slot < begin.length; slot++) {
    const period = Math.floor(slot / paths.count);
    if (subject.instrument.expires(period - 1)) continue;
    const what = `the contract does not expire in period ${period - 1}, but its begin in period ${period}`;
    demandNear(what, begin[slot], end[slot - paths.count], ROUNDING * (1 + Math.abs(begin[slot])));
  }
}

/** A running contract has its terms fixed, so its delta is the slope of its quote in that date's price. */
function checkRunningDeltas(subject: Subject, paths: Paths): void {
  const { instrument, schedule } = subject;
  const { delta } = quoteOn(subject, paths);
  for (const period of someRows(schedule.periods - 1)) {
    if (period === 0 || instrument.expires(period - 1)) continue;
    const slot = period * paths.count;
    const x = paths.prices[0][slot * schedule.stride];
    const beginAt = (price: number): number => {
      const moved = copyOf(paths);
      moved.prices[0][slot * schedule.stride] = price;
      return quoteOn(subject, moved).begin[slot];
    };
    demandSlope(`delta in period ${period}`, delta[slot], beginAt, { x, bump: 1e-4 * x, tolerance: 1e-3 });
  }
}

/** A new contract's terms move with the price. Under Black-Scholes its delta is E[discounted end × z] / (S σ √t). */
function checkOpeningDelta(
  { schedule }: Subject,
  paths: Paths,
  { begin, end, delta }: Required<Omit<Quotes, 'rho'>>,
): void {
  const {
    count,
    prices: [price],
  } = paths;
  const years = 1 / schedule.rebalancesPerYear;
  const spread = VOLATILITY * Math.sqrt(years);
  demandMean('the delta that the first period implies', delta[0], { count, scale: 1 }, (path) => {
    const z = (Math.log(price[schedule.stride * count + path] / price[path]) - RATE * years) / spread + spread / 2;
    return ((MARKET.discount(years) * end[path] - begin[path]) * z) / (price[path] * spread);
  });
}

function checkFairPrices({ schedule }: Subject, market: Market, count: number, { begin, end }: Quotes): void {
  for (const period of someRows(schedule.periods - 1)) {
    const [from, to] = [period, period + 1].map((n) => market.discount(n / schedule.rebalancesPerYear));
    demandMean(
      `under the pricing measure, the mean discounted gain of period ${period}`,
      0,
      { count, scale: market.spot },
      (path) => to * end[period * count + path] - from * begin[period * count + path],
    );
  }
}

function checkReduced(subject: Subject, paths: Paths): void {
  const { instrument, schedule } = subject;
  const {
    count,
    prices: [price],
  } = paths;
  const quotes = quoteOn(subject, paths);
  quotes.begin.forEach((_, slot) => {
    const period = Math.floor(slot / count);
    const now = period * schedule.stride * count + (slot % count);
    const reduced = instrument.reduced?.(period);
    demand(reduced, `reduced(${period}) gives nothing`);
    const growth = price[now + schedule.stride * count] / price[now];
    const what = `of reduced(${period}), for a price of 1,`;
    demandNear(`the begin ${what}`, reduced.begin, quotes.begin[slot] / price[now], 1e-7);
    demandNear(`the end ${what}`, reduced.end(growth), quotes.end[slot] / price[now], 1e-7);
    demandNear(`the delta ${what}`, reduced.delta, quotes.delta[slot], 1e-7);
  });
}

/** Holds an instrument to its contract. Throws a `ConformanceError`, or returns the names of the checks that applied. */
export function checkInstrument(
  plugin: Plugin<'instrument'>,
  parameters: Values = {},
  options: InstrumentOptions = {},
): string[] {
  const { market = MARKET, schedule = createSchedule(1, 4, [8, market.frequency ?? 1]) } = options;
  const suite = new Suite('instrument', plugin, parameters, options, { market, schedule });
  const subject = { instrument: suite.product, schedule };
  const paths = simulate(market, market, schedule, FEW_PATHS);
  const work = (block: Paths): Table => asTable(block, quoteOn(subject, block));
  suite.stage({
    members: () => checkMembers(subject),
    shapes: () => checkShapes(subject, copyOf(paths)),
    'input kept': () => demandPathsKept(paths, work),
  });
  suite.stage({
    determinism: () =>
      demandRepeatable(suite.product, suite.create(), (instrument, stale) =>
        asTable(paths, quoteOn({ instrument, schedule }, paths, stale)),
      ),
  });

  const priced = market.pricing && simulate(market, market.pricing, schedule, SAMPLE_PATHS);
  let quotes: Required<Omit<Quotes, 'rho'>> | undefined;
  const quotesOf = (sample: Paths): Required<Omit<Quotes, 'rho'>> => (quotes ??= quoteOn(subject, sample));
  return suite.stage({
    'paths apart': () => demandPathsApart(paths, work),
    'no look ahead': () => checkPast(subject, paths),
    continuity: () => checkContinuity(subject, paths),
    deltas: () => {
      checkRunningDeltas(subject, paths);
      if (priced && market === MARKET) checkOpeningDelta(subject, priced, quotesOf(priced));
    },
    martingale: priced && (() => checkFairPrices(subject, market, SAMPLE_PATHS, quotesOf(priced))),
    reduced: subject.instrument.reduced && (() => checkReduced(subject, paths)),
  });
}
