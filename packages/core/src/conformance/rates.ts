import { wholeSteps, type Grid } from '../grid.js';
import { allocateSeries, type Paths } from '../market.js';
import type { Plugin } from '../plugin.js';
import type { RateDynamics, Rates, YieldCurve } from '../rates.js';
import { demandFinite, demandRepeatable, demandStart, FEW_PATHS, randomStream, tableOf } from './arrays.js';
import { bondChecks, zeroCoupons } from './bonds.js';
import { demand, demandFrequency, demandMean, demandNames, isCount, ROUNDING, shown } from './demand.js';
import { discountsBetween, someSpans, type Money } from './martingales.js';
import { CURVE } from './reference-economy.js';
import type { Values } from './schema.js';
import { demandDriven, demandUnforeseen, shocksOn } from './shocks.js';
import { Suite, underBoth, type SuiteOptions } from './suite.js';

export interface RatesOptions extends SuiteOptions {
  /** When left out, forwards rise from 2% towards 4%. */
  readonly curve?: YieldCurve;
  /** The horizon; 5 when left out. */
  readonly years?: number;
  /** Paths for the statistical checks, whose tolerance falls with the root of it. 10,000 when left out. */
  readonly paths?: number;
}

function simulate({ states }: Rates, dynamics: RateDynamics, grid: Grid, count: number, stale = NaN): Paths {
  const length = (grid.steps + 1) * count;
  const paths = {
    grid,
    count,
    prices: [],
    states: allocateSeries(states, length),
    deflators: new Float64Array(length),
  };
  for (const values of Object.values(tableOf(paths).series)) values.fill(stale);
  dynamics.simulate(paths, shocksOn(grid, count), randomStream());
  return paths;
}

function checkMembers({ states, frequency, pricing }: Rates): void {
  demand(states?.[0] === 'rate', `states must begin with rate, the short rate, and are ${shown(states)}`);
  demandNames('states', states);
  demandFrequency(frequency);
  demand(typeof pricing?.simulate === 'function', 'it needs pricing.simulate, which may be its own simulate');
}

function checkShapes(rates: Rates, dynamics: RateDynamics, grid: Grid): void {
  for (const count of [FEW_PATHS, 1]) {
    const paths = simulate(rates, dynamics, grid, count);
    demandFinite(tableOf({ ...paths, states: {} }), 'positive and finite');
    demandFinite(tableOf(paths));
    demandStart('the deflator', paths.deflators, count, 1);
  }
}

/** In a Gaussian model, the logarithm of cash's growth over a bond's has the mean variance / 2, whatever the state. */
function checkCashRisk(rates: Rates, money: Money, paths: Paths, shocks: Float64Array): void {
  const { count, grid } = paths;
  for (const [date, later] of someSpans(paths)) {
    const [time, years] = [date / grid.stepsPerYear, (later - date) / grid.stepsPerYear];
    const { variance, covariance } = rates.cashRisk?.(time, years) ?? { variance: NaN, covariance: NaN };
    const bonds = zeroCoupons(money, paths, date, years);
    const surprises = discountsBetween(money, paths, date, later).map(
      (discount, path) => Math.log(bonds[path] / discount) - variance / 2,
    );
    const increment = (path: number): number => {
      let sum = 0;
      for (let step = date + 1; step <= later; step++) sum += shocks[step * count + path];
      return sum / Math.sqrt(grid.stepsPerYear);
    };
    const name = `against cashRisk(${shown(time)}, ${shown(years)})`;
    const size = { count, scale: ROUNDING };
    demandMean(`${name}, the variance`, variance, size, (path) => surprises[path] ** 2);
    demandMean(`${name}, the covariance`, covariance, size, (path) => surprises[path] * increment(path));
  }
}

/** Holds a model of rates to its contract. Throws a `ConformanceError`, or returns the names of the checks that applied. */
export function checkRates(plugin: Plugin<'rates'>, parameters: Values = {}, options: RatesOptions = {}): string[] {
  const { curve = CURVE, years = 5, paths: count = 10_000 } = options;
  const suite = new Suite('rates', plugin, parameters, options, { curve });
  const rates = suite.product;
  suite.stage({ members: () => checkMembers(rates) });

  const { frequency = 1 } = rates;
  const stepsPerYear = frequency * Math.ceil(2 / frequency);
  const grid = { stepsPerYear, steps: wholeSteps(years, stepsPerYear) ?? 0 };
  demand(grid.steps >= 2, `the option years must be a whole number of at least two steps of 1/${stepsPerYear}`);
  demand(isCount(count) && count >= 1000, `the option paths must be a whole number from 1000, not ${shown(count)}`);
  suite.stage({ shapes: () => underBoth<RateDynamics>(rates, (dynamics) => checkShapes(rates, dynamics, grid)) });
  // A second grid shows up whatever the used instance has kept from the first.
  const finer = { ...grid, stepsPerYear: 2 * stepsPerYear };
  suite.stage({
    determinism: () =>
      underBoth<RateDynamics>(rates, (_, priced) =>
        demandRepeatable(rates, suite.create(), (instance, stale) =>
          tableOf(simulate(instance, priced ? instance.pricing : instance, finer, FEW_PATHS, stale)),
        ),
      ),
  });

  const money = { discount: (time: number) => curve.discount(time), curve: rates };
  const shocks = shocksOn(grid, count);
  const [real, priced] = [rates, rates.pricing].map((dynamics) => simulate(rates, dynamics, grid, count));
  const onBoth = (check: (paths: Paths) => void): void =>
    underBoth<RateDynamics>(rates, (_, isPriced) => check(isPriced ? priced : real));
  return suite.stage({
    'no look ahead': () => onBoth((paths) => demandUnforeseen(paths, shocks)),
    shocks: () => onBoth(({ states }) => demandDriven('the short rate', states.rate, count, shocks)),
    ...bondChecks(money, simulate(rates, rates, grid, FEW_PATHS), () => priced),
    cashRisk: rates.cashRisk && (() => checkCashRisk(rates, money, priced, shocks)),
  });
}
