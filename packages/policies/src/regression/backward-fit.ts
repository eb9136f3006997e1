import type { Dynamics, Problem } from '@longhedge/core';
import { fitDate, type DateFit } from './date-fit.js';
import type { RegressedDelta } from './regressed-delta.js';
import { PATHS_PER_BLOCK } from './sample-plan.js';
import type { Shape } from './shapes.js';
import { sampleSlopes, type SampleDate } from './slope-sample.js';
import { sumTerms, type Term } from './splines.js';
import { notFinite } from '../recursion/table.js';
import { variablesOf, type Variable } from './variables.js';

/**
 * The time constant, in years, at which later dates' unexplained residuals fade from the regression's target. They are
 * mostly noise, but they also hold the bias of the later fits, which would build up from date to date if dropped.
 */
const RESIDUAL_DECAY_YEARS = 0.25;

/** The residuals of the next date's regression, for each path, in money today. */
interface Residuals {
  /** The pathwise slope less the fitted slope. */
  readonly nextResiduals: Float64Array;
  /** The residual after the control variates, including the decayed residuals of later dates. */
  readonly unexplained: Float64Array;
  shape?: Shape;
}

const pathOf = ({ blocks }: SampleDate, row: number): number =>
  blocks[(row / PATHS_PER_BLOCK) | 0] * PATHS_PER_BLOCK + (row % PATHS_PER_BLOCK);

function allFinite(values: Float32Array): boolean {
  for (let row = 0; row < values.length; row++) if (!Number.isFinite(values[row])) return false;
  return true;
}

/**
 * Fits one date by weighted least squares, and replaces `residuals` with this date's. For each path,
 *
 *    target = slope − nextResidual + decay × unexplained,   weight = 1 / (1 + price / unit),
 *
 * where `unit` is the forward price of the underlying for that date.
 */
function stepBack(
  kinds: readonly Variable[],
  date: SampleDate,
  residuals: Residuals,
  unit: number,
  decay: number,
): DateFit {
  const { slopes, returns } = date;
  if (![slopes, returns, ...date.variables].every(allFinite)) throw notFinite();
  const count = PATHS_PER_BLOCK * date.regressed;
  const variables = date.variables.map((values) => values.subarray(0, count));
  const [weights, targets, nextResiduals] = [0, 1, 2].map(() => new Float64Array(count));
  for (let row = 0; row < count; row++) {
    const path = pathOf(date, row);
    // Slopes and their noise grow with the price, and a few high prices must not decide the fit.
    weights[row] = 1 / (1 + Math.exp(variables[0][row]) / unit);
    nextResiduals[row] = weights[row] * residuals.nextResiduals[path];
    targets[row] = weights[row] * (slopes[row] + decay * residuals.unexplained[path]) - nextResiduals[row];
  }
  const controlVariates = { returns, nextResiduals: date.hasFixing ? nextResiduals : undefined };
  const fit = fitDate(kinds, { variables, weights, targets }, controlVariates, residuals.shape);

  const others = new Float64Array(slopes.length - count);
  sumTerms(
    fit.terms,
    date.variables.map((values) => values.subarray(count)),
    others,
    others.slice(),
  );
  for (let row = 0; row < slopes.length; row++) {
    const path = pathOf(date, row);
    const regressed = row < count;
    residuals.nextResiduals[path] = slopes[row] - (regressed ? fit.fitted[row] / weights[row] : others[row - count]);
    residuals.unexplained[path] = regressed ? (targets[row] - fit.fitted[row] - fit.control[row]) / weights[row] : 0;
  }
  residuals.shape = fit.shape;
  return fit;
}

/**
 * Least-squares Monte Carlo for the delta: regresses pathwise slopes on the observed variables, from the last trading
 * date to the first. A date's slope is the next date's plus the effect of the prices between them, so subtracting the
 * next date's residual, whose mean is 0, removes most of its variance.
 */
export function solveByRegression(problem: Problem, pricing: Dynamics, paths?: number): RegressedDelta {
  const { market, schedule, claim } = problem;
  const variables = variablesOf(problem);
  const sample = sampleSlopes({ ...problem, claim: claim.approximation ?? claim }, pricing, paths);
  const count = sample[sample.length - 1].slopes.length;
  const residuals = { nextResiduals: new Float64Array(count), unexplained: new Float64Array(count) };
  const decay = Math.exp(-1 / (RESIDUAL_DECAY_YEARS * schedule.rebalancesPerYear));
  const periods: (readonly Term[])[] = [];
  for (let date = sample.pop(), later = date; date; later = date, date = sample.pop()) {
    const unit = market.spot / market.discount(sample.length / schedule.rebalancesPerYear);
    // A fixing date's residuals average to 0 over all paths, but not over the few that another date uses: drop them.
    periods.push(stepBack(variables, date, residuals, unit, later?.hasFixing && !date.hasFixing ? 0 : decay).terms);
  }
  return { version: 1, method: 'regression', variables, periods: periods.reverse() };
}
