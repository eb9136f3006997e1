import { allocateClaimPaths, type Claim, type ClaimContracts, type ClaimPaths, type ReducedClaim } from '../claim.js';
import { wholeSteps, type Grid } from '../grid.js';
import { discountFactors, type Market, type Paths } from '../market.js';
import type { Plugin } from '../plugin.js';
import { copyOf, demandFinite, demandPathsApart, demandPathsKept, demandRepeatable, demandSame } from './arrays.js';
import {
  FEW_PATHS,
  mapPaths,
  randomStream,
  simulate,
  someRows,
  stateSeries,
  withOtherFuture,
  type Table,
} from './arrays.js';
import { demand, demandAsset, demandFrequency, demandNames, demandNear, ROUNDING, shown } from './demand.js';
import { MARKET } from './reference.js';
import type { Values } from './schema.js';
import { Suite, type SuiteOptions } from './suite.js';
import { checkSupports } from './supports.js';

export interface ClaimOptions extends SuiteOptions {
  /** When left out: Black-Scholes with a spot of 100, and then an economy with all that the plug-in `supports`. */
  readonly market?: Market;
}

const MOST_STEPS_A_YEAR = 10_000;
const REFINEMENT = 3;

/** The coarsest grid that the claim and the market allow. */
function gridOf({ years, frequency = 1 }: Claim, market: Market): Grid {
  for (let stepsPerYear = frequency; stepsPerYear <= MOST_STEPS_A_YEAR; stepsPerYear += frequency) {
    const steps = wholeSteps(years, stepsPerYear);
    if (steps !== undefined && stepsPerYear % (market.frequency ?? 1) === 0) return { stepsPerYear, steps };
  }
  throw new Error(`no grid has a whole number of steps in a term of ${shown(years)} years`);
}

function checkMembers(claim: Claim, market: Market): void {
  const { years, states = [], notional = 1 } = claim;
  demand(years > 0 && Number.isFinite(years), `years must be a positive number, not ${shown(years)}`);
  demandFrequency(claim.frequency);
  demandAsset(claim.asset, market.assets);
  demandNames(
    'states',
    states.map(({ name }) => name),
  );
  for (const { name, scale } of states) {
    demand(scale === 'level' || scale === 'ratio', `the scale of ${name} must be level or ratio, not ${shown(scale)}`);
  }
  demandNames(
    'parts',
    (claim.parts ?? []).map(({ name }) => name),
  );
  demand(notional > 0 && Number.isFinite(notional), `notional must be a positive number, not ${shown(notional)}`);
  gridOf(claim, market);
}

export function evaluateClaim(claim: Claim, paths: Paths, stale = 0): ClaimPaths {
  const into = allocateClaimPaths(claim, paths);
  for (const values of Object.values(into.states)) values.fill(stale);
  claim.evaluate(paths, into);
  return into;
}

function tabulate(claim: Claim, paths: Paths, stale = 0): Table {
  const { cashFlows, states } = evaluateClaim(claim, paths, stale);
  return { count: paths.count, row: 'date', series: { 'the cash flow': cashFlows, ...stateSeries(states) } };
}

function checkShapes(claim: Claim, paths: Paths): void {
  const table = tabulate(claim, paths, NaN);
  demandFinite(table);
  for (const { name, scale } of claim.states ?? []) {
    const key = `the state ${name}`;
    if (scale === 'level') demandFinite({ ...table, series: { [key]: table.series[key] } }, 'positive and finite');
  }
}

function checkPast(claim: Claim, paths: Paths): void {
  for (const date of someRows(paths.grid.steps - 1)) {
    const other = tabulate(claim, withOtherFuture(paths, date));
    demandSame(`with other prices after date ${date}`, other, tabulate(claim, paths), { rows: date + 1 });
  }
}

function checkParts(claim: Claim, paths: Paths): void {
  const into = allocateClaimPaths(claim, paths, { parts: true });
  claim.evaluate(paths, into);
  const { cashFlows } = evaluateClaim(claim, paths);
  cashFlows.forEach((flow, i) => {
    const signed = (claim.parts ?? []).map(({ name, income }) => (income ? -1 : 1) * (into.parts?.[name][i] ?? NaN));
    const sum = signed.reduce((total, amount) => total + amount, 0);
    const tolerance = ROUNDING * (1 + Math.hypot(...signed));
    const place = `on date ${Math.floor(i / paths.count)} of path ${i % paths.count}`;
    demandNear(`the sum of the parts, income negative, ${place}`, sum, flow, tolerance);
    demandNear(`with parts asked for, the cash flow ${place}`, into.cashFlows[i], flow, tolerance);
  });
}

/** The claim as it is on simulated paths, where it draws its own risk. */
function checkOwnRisk(claim: Claim, paths: Paths, grid: Grid): void {
  const drawing: Claim = {
    years: claim.years,
    states: claim.states,
    evaluate: (...given) => claim.evaluate(given[0], given[1], randomStream(1)),
  };
  checkShapes(drawing, paths);
  demandSame('on a second call with the same random numbers', tabulate(drawing, paths), tabulate(drawing, paths));
  checkPast(drawing, paths);
  checkFinerGrid(drawing, paths, grid);
}

/** A claim that stands in for another must fit the same grid, arrays and policy. */
function checkTwin(claim: Claim, twin: Claim, paths: Paths): void {
  for (const key of ['years', 'frequency', 'states', 'parts'] as const) {
    demand(shown(twin[key]) === shown(claim[key]), `its ${key} must be the claim's, not ${shown(twin[key])}`);
  }
  const { notional = 1 } = claim;
  demandNear('its notional', twin.notional ?? 1, notional, ROUNDING * notional);
  checkShapes(twin, paths);
  checkPast(twin, paths);
  if (twin.parts) checkParts(twin, paths);
}

/** A shock of nothing changes nothing, and a real one leaves a sound claim. */
function checkShock(claim: Claim, paths: Paths): void {
  const shocked = (factor: number): Claim => claim.afterShock?.(paths.prices.map(() => factor)) as Claim;
  demandSame('after factors of 1', tabulate(shocked(1), paths), tabulate(claim, paths), { tolerance: ROUNDING });
  const fall = 0.8;
  checkTwin(claim, shocked(fall), {
    ...paths,
    prices: paths.prices.map((price) => price.map((value) => fall * value)),
  });
}

function checkContracts(claim: Claim, contracts: ClaimContracts, paths: Paths, market: Market): void {
  const { count, deflators } = paths;
  const into = { benefits: new Float64Array(count), fees: new Float64Array(count) };
  const add = contracts.prepare(paths, randomStream(1));
  for (let index = 0; index < contracts.count; index++) add(index, into.benefits, into.fees);
  const owed = allocateClaimPaths(claim, paths);
  claim.evaluate(paths, owed, randomStream(1));
  const [discounts, values] = [discountFactors(market, paths.grid), new Float64Array(count)];
  owed.cashFlows.forEach(
    (flow, i) => (values[i % count] += flow * (deflators?.[i] ?? discounts[Math.floor(i / count)])),
  );
  values.forEach((value, path) => {
    const [benefits, fees] = [into.benefits[path], into.fees[path]];
    const tolerance = ROUNDING * (1 + Math.abs(benefits) + fees);
    demandNear(`the contracts' benefits less fees on path ${path}`, benefits - fees, value, tolerance);
  });
}

function checkFinerGrid(claim: Claim, fine: Paths, grid: Grid): void {
  const { count } = fine;
  const isShared = (index: number): boolean => Math.floor(index / count) % REFINEMENT === 0;
  const coarse = { ...mapPaths(fine, (values) => values.filter((_, i) => isShared(i))), grid };
  const flows = evaluateClaim(claim, coarse).cashFlows;
  let next = 0;
  const spread = fine.prices[0].map((_, i) => (isShared(i) ? flows[next++] : 0));
  const table = (values: Float64Array): Table => ({ count, row: 'date', series: { 'the cash flow': values } });
  const when = `with ${fine.grid.stepsPerYear} dates a year in place of ${grid.stepsPerYear} (is frequency right?)`;
  demandSame(when, table(evaluateClaim(claim, fine).cashFlows), table(spread), { tolerance: ROUNDING });
}

function checkReduced(claim: Claim, reduced: ReducedClaim, paths: Paths): void {
  const isLevel = claim.states?.some(({ name, scale }) => name === reduced.state && scale === 'level');
  demand(isLevel, `reduced.state must name a level state, and is ${shown(reduced.state)}`);
  const { count, grid } = paths;
  const price = paths.prices[claim.asset ?? 0];
  const { cashFlows, states } = evaluateClaim(claim, paths);
  for (let path = 0; path < count; path++) {
    let x = reduced.initial;
    for (let date = 0, i = path; date <= grid.steps; date++, i += count) {
      if (date > 0) x = reduced.advance(x, Math.log(price[i] / price[i - count]), date, grid);
      const place = `on date ${date} of path ${path}`;
      demandNear(`x ${place}`, x, Math.log(states[reduced.state][i] / price[i]), 1e-7);
      const flow = price[i] * reduced.cashFlow(x, date, grid);
      demandNear(`the reduced cash flow ${place}`, flow, cashFlows[i], 1e-7 * (price[i] + Math.abs(cashFlows[i])));
    }
  }
}

function checkIn(market: Market, plugin: Plugin<'claim'>, parameters: Values, options: ClaimOptions): string[] {
  const suite = new Suite('claim', plugin, parameters, options, { market });
  const claim = suite.product;
  const { reduced, approximation, contracts } = claim;
  suite.stage({ members: () => checkMembers(claim, market) });

  const grid = gridOf(claim, market);
  const fine = { stepsPerYear: REFINEMENT * grid.stepsPerYear, steps: REFINEMENT * grid.steps };
  const paths = simulate(market, market, fine, FEW_PATHS);
  const work = (block: Paths): Table => tabulate(claim, block);
  suite.stage({
    shapes: () => checkShapes(claim, copyOf(paths)),
    'input kept': () => demandPathsKept(paths, work),
  });
  suite.stage({
    determinism: () => demandRepeatable(claim, suite.create(), (instance, stale) => tabulate(instance, paths, stale)),
  });
  return suite.stage({
    'paths apart': () => demandPathsApart(paths, work),
    'no look ahead': () => checkPast(claim, paths),
    'finer grid': () => checkFinerGrid(claim, paths, grid),
    reduced: reduced && (() => checkReduced(claim, reduced, paths)),
    parts: claim.parts && (() => checkParts(claim, paths)),
    'own risk': claim.stochastic && (() => checkOwnRisk(claim, paths, grid)),
    withFee: claim.withFee && (() => checkTwin(claim, claim.withFee?.(0.02) as Claim, paths)),
    contracts: contracts && (() => checkContracts(claim, contracts, paths, market)),
    afterShock: claim.afterShock && (() => checkShock(claim, paths)),
    approximation: approximation && (() => checkTwin(claim, approximation, paths)),
  });
}

/** Holds a claim to its contract. Throws a `ConformanceError`, or returns the names of the checks that applied. */
export function checkClaim(plugin: Plugin<'claim'>, parameters: Values = {}, options: ClaimOptions = {}): string[] {
  const run = (market: Market): string[] => checkIn(market, plugin, parameters, options);
  return options.market ? run(options.market) : [...run(MARKET), ...checkSupports(plugin, run)];
}
