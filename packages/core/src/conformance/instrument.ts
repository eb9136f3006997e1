import { findAsset } from '../asset.js';
import { createSchedule, type Schedule } from '../grid.js';
import type { Market, Paths } from '../market.js';
import type { Plugin } from '../plugin.js';
import { copyOf, demandFinite, demandPathsApart, demandPathsKept, demandRepeatable, demandSame } from './arrays.js';
import { FEW_PATHS, simulate, someRows, withOtherFuture, type Table } from './arrays.js';
import { demand, demandAsset, demandNear, ROUNDING, shown } from './demand.js';
import {
  checkFairPrices,
  checkOpeningDelta,
  checkOpeningRho,
  checkRunningDeltas,
  quoteOn,
  type Subject,
} from './quotes.js';
import { MARKET } from './reference.js';
import type { Values } from './schema.js';
import { Suite, type SuiteOptions } from './suite.js';
import { checkSupports } from './supports.js';

export interface InstrumentOptions extends SuiteOptions {
  /** When left out: Black-Scholes with a spot of 100, and then an economy with all that the plug-in `supports`. */
  readonly market?: Market;
  /** When left out: a year of quarterly trades, on a grid that also has dates between them. */
  readonly schedule?: Schedule;
}

const SAMPLE_PATHS = 10_000;

const asTable = ({ count }: Paths, series: Table['series']): Table => ({ count, row: 'period', series });

function checkMembers({ instrument, schedule }: Subject, market: Market): void {
  const { label, cost = 0, limits = [0, 0] } = instrument;
  demand(typeof label === 'string' && label !== '', `label must be a short name, not ${shown(label)}`);
  demand(cost >= 0 && cost < 1, `cost must be a share of the value traded, from 0 to below 1, not ${shown(cost)}`);
  demand(limits.length === 2 && limits[0] <= limits[1], `limits must be [least, most], not ${shown(limits)}`);
  demandAsset(instrument.asset, market.assets);
  for (const key of ['size', 'notional'] as const) {
    const { [key]: value = 1 } = instrument;
    demand(value > 0 && Number.isFinite(value), `${key} must be a positive number, not ${shown(value)}`);
  }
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
    const { begin, end, delta, rho } = quoteOn(subject, withOtherFuture(paths, date));
    const when = `with other prices after date ${date}`;
    demandSame(when, asTable(paths, { begin, delta, rho }), whole, { rows: period + 1 });
    demandSame(when, asTable(paths, { end }), whole, { rows: period });
  }
}

/** A period's end may hold the dividends on the shares that the contract stands for, which the next one starts without. */
function checkContinuity(subject: Subject, market: Market, paths: Paths): void {
  const { instrument, schedule } = subject;
  const { count } = paths;
  const { begin, end, delta } = quoteOn(subject, paths);
  const { index, dividendYield } = findAsset(market, instrument.asset);
  const paidOut = Math.expm1(dividendYield / schedule.rebalancesPerYear);
  for (let slot = count; slot < begin.length; slot++) {
    const period = Math.floor(slot / count);
    if (instrument.expires(period - 1)) continue;
    const dividends = paidOut * delta[slot] * paths.prices[index][period * schedule.stride * count + (slot % count)];
    const what = `the contract does not expire in period ${period - 1}, but its begin in period ${period}`;
    demandNear(what, begin[slot], end[slot - count], Math.abs(dividends) + ROUNDING * (1 + Math.abs(begin[slot])));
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

/** `isReference` says that the market is one of the suite's own, whose law is known. */
function checkIn(
  market: Market,
  isReference: boolean,
  plugin: Plugin<'instrument'>,
  parameters: Values,
  options: InstrumentOptions,
): string[] {
  const { schedule = createSchedule(1, 4, [8, market.frequency ?? 1]) } = options;
  const suite = new Suite('instrument', plugin, parameters, options, { market, schedule });
  const subject = { instrument: suite.product, schedule };
  const paths = simulate(market, market, schedule, FEW_PATHS);
  const work = (block: Paths): Table => asTable(block, quoteOn(subject, block));
  suite.stage({
    members: () => checkMembers(subject, market),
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
  let quotes: ReturnType<typeof quoteOn> | undefined;
  const quotesOf = (sample: Paths): ReturnType<typeof quoteOn> => (quotes ??= quoteOn(subject, sample));
  const hasRho = isReference && market.curve && quoteOn(subject, paths).rho.some((slope) => slope !== 0);
  // Under random rates, what a future pays may allow for its convexity.
  const isContinuous = !(subject.instrument.margined && market.curve);
  return suite.stage({
    'paths apart': () => demandPathsApart(paths, work),
    'no look ahead': () => checkPast(subject, paths),
    continuity: isContinuous && (() => checkContinuity(subject, market, paths)),
    deltas: () => {
      checkRunningDeltas(subject, market, paths);
      if (priced && market === MARKET) checkOpeningDelta(subject, priced, quotesOf(priced));
    },
    rho: hasRho && priced && (() => checkOpeningRho(subject, market, priced, quotesOf(priced))),
    martingale: priced && (() => checkFairPrices(subject, market, priced, quotesOf(priced))),
    reduced: subject.instrument.reduced && (() => checkReduced(subject, paths)),
  });
}

/** Holds an instrument to its contract. Throws a `ConformanceError`, or returns the names of the checks that applied. */
export function checkInstrument(
  plugin: Plugin<'instrument'>,
  parameters: Values = {},
  options: InstrumentOptions = {},
): string[] {
  if (options.market) return checkIn(options.market, false, plugin, parameters, options);
  const run = (market: Market): string[] => checkIn(market, true, plugin, parameters, options);
  return [...run(MARKET), ...checkSupports(plugin, run)];
}
