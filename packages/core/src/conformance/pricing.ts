import { findAsset } from '../asset.js';
import type { Market, OptionRequest, Paths, PreparedOption, Pricing } from '../market.js';
import { mapPaths, rowOf } from './arrays.js';
import { zeroCoupons } from './bonds.js';
import { demand, demandMean, demandNear, demandSlope, shown } from './demand.js';
import { demandFair, discountsBetween } from './martingales.js';
import { payoff } from './reference.js';

const RIGHTS = ['call', 'put'] as const;
const MONEYNESS = [0.9, 1, 1.1];

/** As a share of the spot. It leaves room for prices that are read from a table. */
const PRICE_TOLERANCE = 1e-6;
const DELTA_TOLERANCE = 1e-3;

/** What `prepare` may lose by interpolating, as a share of the spot. */
const PREPARED_TOLERANCE = 1e-5;

/** Each of these paths costs a call of `option`. */
const MOST_REPRICED_PATHS = 4000;

/** Paths, and the index of the asset whose options are tried on them. */
export type AssetPaths = Paths & { readonly asset: number };

/** An option that expires on the last date, as one path sees it on `date`. */
function requestAt(
  paths: AssetPaths,
  date: number,
  path: number,
  right: 'call' | 'put',
  moneyness: number,
): OptionRequest {
  const { steps, stepsPerYear } = paths.grid;
  const index = date * paths.count + path;
  const spot = paths.prices[paths.asset][index];
  const state = Object.fromEntries(Object.entries(paths.states).map(([name, values]) => [name, values[index]]));
  return {
    right,
    strike: moneyness * spot,
    years: (steps - date) / stepsPerYear,
    time: date / stepsPerYear,
    spot,
    state,
    ...(paths.asset > 0 && { asset: paths.asset }),
  };
}

/** Calls today, half-way, just before expiry and at expiry, on a few paths. */
function someCalls(paths: AssetPaths): OptionRequest[] {
  const { steps } = paths.grid;
  return [0, steps >> 1, steps - 1, steps].flatMap((date) =>
    MONEYNESS.map((moneyness, path) => requestAt(paths, date, path, 'call', moneyness)),
  );
}

const termsOf = ({ strike, spot, years }: OptionRequest): string =>
  `(strike ${shown(strike)}, spot ${shown(spot)}, ${shown(years)} years left)`;

export function checkParity(market: Market, pricing: Pricing, paths: AssetPaths): void {
  const { dividendYield } = findAsset(market, paths.asset);
  for (const [index, request] of someCalls(paths).entries()) {
    const { spot, strike, years, time } = request;
    const [call, put] = RIGHTS.map((right) => pricing.option({ ...request, right }));
    const tolerance = PRICE_TOLERANCE * spot;
    const terms = termsOf(request);
    const bond = zeroCoupons(market, paths, Math.round(time * paths.grid.stepsPerYear), years)[
      index % MONEYNESS.length
    ];
    const forward = spot * Math.exp(-dividendYield * years) - strike * bond;
    demandNear(`call less put ${terms}`, call.price - put.price, forward, tolerance);
    demand(Math.min(call.price, put.price) >= -tolerance, `an option ${terms} has a negative price`);
    if (years === 0) demandNear(`a call at expiry ${terms}`, call.price, payoff('call', spot, strike), tolerance);
  }
}

export function checkDeltas(pricing: Pricing, paths: AssetPaths): void {
  for (const request of someCalls(paths).flatMap((call) => RIGHTS.map((right) => ({ ...call, right })))) {
    demandSlope(
      `the delta of a ${request.right} ${termsOf(request)}`,
      pricing.option(request).delta,
      (spot) => pricing.option({ ...request, spot }).price,
      { x: request.spot, bump: 1e-4 * request.spot, tolerance: DELTA_TOLERANCE },
    );
  }
}

/** Holds `prepare` to `option`, and to itself on a `fresh` instance that meets the paths in the opposite order. */
export function checkPrepared(pricing: Pricing, fresh: Pricing | undefined, paths: AssetPaths): void {
  const { count, grid } = paths;
  const mirrored = mapPaths(paths, (values) => values.map((_, i) => values[i + count - 1 - 2 * (i % count)]));
  const cases = [
    { date: 0, right: 'call', moneyness: 1.1 },
    { date: grid.steps >> 1, right: 'put', moneyness: 1 },
    { date: grid.steps - 1, right: 'call', moneyness: undefined },
    { date: grid.steps >> 1, right: 'put', moneyness: undefined },
  ] as const;
  for (const { date, right, moneyness } of cases) {
    const requests = Array.from({ length: count }, (_, path) =>
      requestAt(paths, date, path, right, moneyness ?? MONEYNESS[path % MONEYNESS.length]),
    );
    const quote = (
      source: Pricing | undefined,
      block: Paths,
      order: OptionRequest[],
    ): Parameters<PreparedOption>[3] => {
      const strikes = Float64Array.from(order, ({ strike }) => strike);
      const into = { price: strikes.map(() => NaN), delta: strikes.map(() => NaN) };
      const [{ years, time, asset }] = order;
      source?.prepare?.({ right, moneyness, years, time, ...(asset && { asset }) })(block, date, strikes, into);
      return into;
    };
    const quick = quote(pricing, paths, requests);
    const other = quote(fresh, mirrored, requests.toReversed());
    requests.forEach((request, path) => {
      const exact = pricing.option(request);
      const tolerances = { price: PREPARED_TOLERANCE * request.spot, delta: DELTA_TOLERANCE };
      for (const key of ['price', 'delta'] as const) {
        const what = `the prepared ${key} of a ${right} ${termsOf(request)}`;
        demandNear(what, quick[key][path], exact[key], tolerances[key]);
        demandNear(
          `when quotes are asked for in another order, ${what}`,
          other[key][count - 1 - path],
          quick[key][path],
          0,
        );
      }
    });
  }
}

/** Puts are bounded, so their standard errors can be trusted whatever the tails. Parity then gives the calls. */
export function checkClosedForms(market: Market, pricing: Pricing, paths: AssetPaths): void {
  const { count, grid } = paths;
  const last = rowOf(paths.prices[paths.asset], count, grid.steps);
  const toToday = discountsBetween(market, paths, 0, grid.steps);
  for (const moneyness of MONEYNESS) {
    const request = requestAt(paths, 0, 0, 'put', moneyness);
    demandMean(
      `the discounted payoff of a put ${termsOf(request)}`,
      pricing.option(request).price,
      { count, scale: request.spot },
      (path) => toToday[path] * payoff('put', last[path], request.strike),
    );
  }
  const date = grid.steps >> 1;
  const toDate = discountsBetween(market, paths, date, grid.steps);
  const gains = last.subarray(0, MOST_REPRICED_PATHS).map((price, path) => {
    const request = requestAt(paths, date, path, 'put', 1);
    return (toDate[path] * payoff('put', price, request.strike) - pricing.option(request).price) / request.spot;
  });
  demandFair(`the discounted gain on a put bought on date ${date}, as a share of the spot,`, paths, date, gains, 1);
}
