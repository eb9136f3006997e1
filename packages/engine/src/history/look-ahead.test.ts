import { createRandom } from '@longhedge/core';
import { findWindows } from '@longhedge/data';
import fc from 'fast-check';
import { HESTON, HULL_WHITE, opened, STOCKS } from './replay.fixture.js';
import { windowsOf } from './sources.js';

const DAYS = 400;
const dateOf = (day) => new Date(Date.UTC(2001, 0, 1 + day)).toISOString().slice(0, 10);
const KINDS = ['prices', 'otherPrices', 'curves', 'dividends', 'volatilities'];

/** Files on calendars of their own. From the day after `cut`, those of the `changed` kinds hold other numbers. */
function historyOf(seed, cut, changed) {
  const series = (kind, block, spacing, level, size) => {
    const random = createRandom({ seed, purpose: 'test', block });
    const days = Array.from({ length: DAYS }, (_, day) => day).filter((day) => day % spacing === 0);
    const bump = (day) => (day > cut && changed.includes(kind) ? 1.2 : 1);
    const values = Float64Array.from(days, (day) => level * Math.exp(size * random.normal()) * bump(day));
    return { file: kind, column: kind, dates: days.map(dateOf), values };
  };
  const { values: prices, ...first } = series('prices', 0, 1, 1000, 0.03);
  const { dates, values: rates } = series('curves', 1, 4, 0.03, 0.03);
  return {
    history: { ...first, prices },
    starts: [dateOf(9)],
    otherAssets: [series('otherPrices', 2, 3, 50, 0.03)],
    curves: {
      file: 'curves',
      dates,
      tenors: [1, 10],
      zeroRates: Array.from(rates, (r) => Float64Array.of(r, 1.2 * r)),
    },
    dividends: [3, 4].map((block) => series('dividends', block, 20, 0.02, 0.2)),
    volatilities: [5, 6].map((block) => series('volatilities', block, 5, 0.2, 0.1)),
  };
}

const RUN = {
  market: { type: 'economy', curve: 0.03, rates: HULL_WHITE, assets: { stocks: HESTON, abroad: STOCKS } },
  claim: { type: 'gmmb', years: 1, fund: { beta: 1, trackingError: 0, weights: { stocks: 0.5, abroad: 0.4 } } },
  instruments: [
    { type: 'future', tenor: 0.25, cost: 0.001 },
    { type: 'put', asset: 'abroad', tenor: 0.25 },
    { type: 'swap', tenor: 5 },
  ],
};

test.each([
  ['a network that corrects greeks', { type: 'lstm', units: [4] }],
  ['greeks', { type: 'greeks', paths: 2048 }],
])('no later price, curve, dividend or volatility changes an earlier trade of %s', async (_, policy) => {
  const { replay, context } = await opened({ ...RUN, policy });
  const { market, schedule } = context.run.problem;
  const trades = (request) => {
    const { windows } = findWindows(request, schedule);
    const { dates, error } = replay(windowsOf(request, windows, market));
    return { error, dates: dates.map((each, n) => ({ ...each, date: request.history.dates[windows[0].rows[n]] })) };
  };
  const cuts = fc.oneof(fc.integer({ min: 9, max: 300 }), fc.constantFrom(9, 40, 68, 99));
  const property = fc.property(fc.nat(1000), cuts, fc.subarray(KINDS, { minLength: 1 }), (seed, cut, changed) => {
    const [before, after] = [[], changed].map((kinds) => trades(historyOf(seed, cut, kinds)));
    const early = ({ dates }) => dates.filter(({ date }) => date <= dateOf(cut));
    expect(early(before).length).toBeGreaterThan(0);
    expect(early(after)).toEqual(early(before));
    expect(after.dates.at(-1)).not.toEqual(before.dates.at(-1));
  });
  fc.assert(property, { seed: 17, numRuns: 9, examples: KINDS.map((kind) => [1, 99, [kind]]) });
});
