import { wholeSteps, type Grid } from '../grid.js';
import type { Dynamics, Market, Paths } from '../market.js';
import type { Plugin } from '../plugin.js';
import {
  copyOf,
  demandFinite,
  demandRepeatable,
  demandSame,
  demandStart,
  FEW_PATHS,
  rowOf,
  simulate,
} from './arrays.js';
import { logReturns, someRows, stateSeries, tableOf, withOtherFuture } from './arrays.js';
import { bondChecks } from './bonds.js';
import { demand, demandFrequency, demandNames, demandNear, isCount, ROUNDING } from './demand.js';
import { shown, STANDARD_ERRORS, standardised } from './demand.js';
import { checkClosedForms, checkDeltas, checkParity, checkPrepared, type AssetPaths } from './pricing.js';
import { checkMartingale } from './martingales.js';
import { creators, type NestedPlugins } from './nested.js';
import { checkQuadrature } from './quadrature.js';
import type { Values } from './schema.js';
import { checkDrive } from './shocks.js';
import { refusalOf, Suite, underBoth, type SuiteOptions } from './suite.js';

export interface MarketOptions extends SuiteOptions, NestedPlugins {
  /** The horizon; 1 when left out. */
  readonly years?: number;
  /** Paths for the statistical checks, whose tolerance falls with the root of it. At most 40,000 when left out. */
  readonly paths?: number;
}

const MOST_PATHS = 40_000;
const MOST_PATH_STEPS = 1e6;

/** No real signal earns this yearly Sharpe ratio, so a state that does has seen the returns that it foretells. */
const CLAIRVOYANT_SHARPE = 2;

/** The least multiple of the market's frequency that is at least `least`. */
const ratePast = ({ frequency = 1 }: Market, least: number): number => frequency * Math.ceil(least / frequency);

function checkMembers(market: Market, years: number): void {
  const { spot, assets = 1, states = [] } = market;
  demand(spot > 0 && Number.isFinite(spot), `spot must be a positive number, not ${shown(spot)}`);
  demand(isCount(assets), `assets must be a whole number from 1, not ${shown(assets)}`);
  for (const key of ['assetNames', 'spots', 'dividendYields'] as const) {
    demand((market[key]?.length ?? assets) === assets, `${key} must have one entry for each of the ${assets} assets`);
  }
  demandNames('assets', market.assetNames ?? []);
  const hasNodes = market.quadrature ?? market.pricing?.quadrature;
  demand(!market.curve || !hasNodes, 'a market with random rates must offer no quadrature');
  demandFrequency(market.frequency);
  demandNames('states', states);
  demandNear('discount(0)', market.discount(0), 1, ROUNDING);
  const factor = market.discount(years);
  demand(factor > 0 && Number.isFinite(factor), `discount(${years}) must be a positive number, not ${shown(factor)}`);
}

function checkShapes(market: Market, dynamics: Dynamics, grid: Grid): void {
  for (const count of [FEW_PATHS, 1]) {
    const paths = simulate(market, dynamics, grid, count, NaN);
    demandFinite(tableOf({ ...paths, states: {} }), 'positive and finite');
    demandFinite(tableOf(paths));
    demandStart('the price', paths.prices[0], count, market.spot);
    market.spots?.forEach((spot, asset) =>
      demandStart(`the price of asset ${asset}`, paths.prices[asset], count, spot),
    );
    demandStart('the deflator', paths.deflators, count, 1);
  }
}

function observed(market: Market, paths: Paths): Paths {
  const copy = copyOf(paths);
  for (const values of Object.values(copy.states)) values.fill(NaN);
  market.observe?.(copy);
  return copy;
}

function checkObservedPast(market: Market, paths: Paths): void {
  const whole = tableOf(observed(market, paths));
  demandFinite(whole);
  for (const date of someRows(paths.grid.steps - 1)) {
    const other = tableOf(observed(market, withOtherFuture(paths, date)));
    demandSame(`when observe is given other prices after date ${date}`, other, whole, { rows: date + 1 });
  }
}

/** The order of a simulation's draws is its own affair, so a look ahead can only show in the statistics. */
function checkSimulatedPast(market: Market): void {
  const count = 4000;
  const grid = { stepsPerYear: ratePast(market, 48), steps: 6 };
  if (refusalOf(() => market.checkGrid?.(grid))) grid.stepsPerYear = ratePast(market, 12);
  const paths = simulate(market, market, grid, count);
  for (const [name, values] of Object.entries(stateSeries(paths.states))) {
    for (let date = 0; date < grid.steps; date++) {
      const signal = standardised(rowOf(values, count, date));
      for (const later of [date + 1, grid.steps]) {
        const returns = standardised(logReturns(paths, date, later));
        const correlation = signal.reduce((sum, value, path) => sum + value * returns[path], 0) / count;
        const sharpe = CLAIRVOYANT_SHARPE * Math.sqrt((later - date) / grid.stepsPerYear);
        demand(
          Math.abs(correlation) <= sharpe / Math.hypot(1, sharpe) + STANDARD_ERRORS / Math.sqrt(count),
          `${name} on date ${date} foretells the return up to date ${later}: their correlation is ${shown(correlation)}`,
        );
      }
    }
  }
}

/** Holds a market to its contract. Throws a `ConformanceError`, or returns the names of the checks that applied. */
export function checkMarket(plugin: Plugin<'market'>, parameters: Values = {}, options: MarketOptions = {}): string[] {
  const { years = 1 } = options;
  const suite = new Suite('market', plugin, parameters, options, creators(plugin, options));
  const market = suite.product;
  const { pricing } = market;
  suite.stage({ members: () => checkMembers(market, years) });

  const stepsPerYear = ratePast(market, 12);
  const steps = wholeSteps(years, stepsPerYear) ?? 0;
  demand(steps >= 2, `the option years must be a whole number of at least two steps of 1/${stepsPerYear}`);
  const grid = { stepsPerYear, steps };
  const refusal = refusalOf(() => market.checkGrid?.(grid));
  demand(
    refusal === undefined,
    `the market refuses ${steps} steps of 1/${stepsPerYear} (${refusal}); set the option years`,
  );
  const count = options.paths ?? Math.max(2000, Math.min(MOST_PATHS, Math.floor(MOST_PATH_STEPS / steps)));
  demand(isCount(count) && count >= 1000, `the option paths must be a whole number from 1000, not ${shown(count)}`);
  suite.stage({ shapes: () => underBoth<Dynamics>(market, (dynamics) => checkShapes(market, dynamics, grid)) });
  const finer = { stepsPerYear: 2 * stepsPerYear, steps };
  const second = refusalOf(() => market.checkGrid?.(finer)) ? { stepsPerYear, steps: steps - 1 } : finer;
  suite.stage({
    determinism: () =>
      underBoth<Dynamics>(market, (_, priced) =>
        // A second grid shows up whatever the used instance has kept from the first.
        demandRepeatable(market, suite.create(), (instance, stale) => {
          return tableOf(simulate(instance, (priced && instance.pricing) || instance, second, FEW_PATHS, stale));
        }),
      ),
  });

  const samples = new Map<Dynamics, Paths>();
  const sample = (dynamics: Dynamics): Paths => {
    const paths = samples.get(dynamics) ?? simulate(market, dynamics, grid, count);
    samples.set(dynamics, paths);
    return paths;
  };
  const few = simulate(market, market, grid, FEW_PATHS);
  // Only a market that names its assets prices options on any but the first.
  const onEachAsset = (paths: Paths, check: (paths: AssetPaths) => void): void =>
    (market.assetNames ?? ['']).forEach((_, asset) => check({ ...paths, asset }));
  return suite.stage({
    'no look ahead': () => {
      if (market.observe) checkObservedPast(market, few);
      if (market.states?.length) checkSimulatedPast(market);
    },
    observe:
      market.observe &&
      (() => demandSame('from simulated prices', tableOf(observed(market, few)), tableOf(few), { tolerance: 1e-6 })),
    quadrature:
      (market.quadrature ?? pricing?.quadrature) &&
      (() =>
        underBoth<Dynamics>(market, (dynamics) => dynamics.quadrature && checkQuadrature(dynamics, sample(dynamics)))),
    drive:
      (market.drive ?? pricing?.drive) &&
      (() =>
        underBoth<Dynamics>(market, (dynamics) => dynamics.drive && checkDrive(market, dynamics, sample(dynamics)))),
    ...(market.curve && bondChecks(market, few, pricing && (() => sample(pricing)))),
    martingale: pricing && (() => checkMartingale(market, sample(pricing))),
    parity: pricing && (() => onEachAsset(few, (paths) => checkParity(market, pricing, paths))),
    deltas: pricing && (() => onEachAsset(few, (paths) => checkDeltas(pricing, paths))),
    prepare:
      pricing?.prepare && (() => onEachAsset(few, (paths) => checkPrepared(pricing, suite.create().pricing, paths))),
    'closed forms':
      pricing && (() => onEachAsset(sample(pricing), (paths) => checkClosedForms(market, pricing, paths))),
    riskNeutral:
      market.riskNeutral &&
      (() => {
        checkMartingale(market, sample(market));
        if (pricing) onEachAsset(sample(market), (paths) => checkClosedForms(market, pricing, paths));
      }),
  });
}
