import type { Dynamics, Problem } from '@longhedge/core';
import { fitDate, type DateFit } from './date-fit.js';
import type { RegressedDelta } from './regressed-delta.js';
import { BLOCK } from './sample-plan.js';
import type { Shape } from './shapes.js';
import { sampleSlopes, type SampleDate } from './slope-sample.js';
import { sumTerms, type Term } from './splines.js';
import { notFinite } from '../recursion/table.js';
import { variablesOf, type Variable } from './variables.js';

/**
 * The years over which a target forgets what later fits left unexplained. That is mostly noise, but it also holds what
 * those fits missed, which would otherwise build up from date to date.
 */
const MEMORY = 0.25;

/** What each path carries back from the next date, in money today. */
interface Carried {
  /** Its slope less the fitted one. */
  readonly surprises: Float64Array;
  /** The part of that which no control explained, and which is not yet forgotten. */
  readonly remembered: Float64Array;
  shape?: Shape;
}

const pathOf = ({ blocks }: SampleDate, row: number): number => blocks[(row / BLOCK) | 0] * BLOCK + (row % BLOCK);

function allFinite(values: Float32Array): boolean {
  for (let row = 0; row < values.length; row++) if (!Number.isFinite(values[row])) return false;
  return true;
}

/** `unit` is the price that is worth the spot today, and `kept` the share of what is remembered that still counts. */
function stepBack(kinds: readonly Variable[], date: SampleDate, carried: Carried, unit: number, kept: number): DateFit {
  const { slopes, returns } = date;
  if (![slopes, returns, ...date.variables].every(allFinite)) throw notFinite();
  const count = BLOCK * date.regressed;
  const variables = date.variables.map((values) => values.subarray(0, count));
  const [weights, targets, surprises] = [0, 1, 2].map(() => new Float64Array(count));
  for (let row = 0; row < count; row++) {
    const path = pathOf(date, row);
    // Slopes and their noise grow with the price, and a few high prices must not decide the fit.
    weights[row] = 1 / (1 + Math.exp(variables[0][row]) / unit);
    surprises[row] = weights[row] * carried.surprises[path];
    targets[row] = weights[row] * (slopes[row] + kept * carried.remembered[path]) - surprises[row];
  }
  const noises = { returns, surprises: date.eventful ? surprises : undefined };
  const fit = fitDate(kinds, { variables, weights, targets }, noises, carried.shape);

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
    carried.surprises[path] = slopes[row] - (regressed ? fit.fitted[row] / weights[row] : others[row - count]);
    carried.remembered[path] = regressed ? (targets[row] - fit.fitted[row] - fit.control[row]) / weights[row] : 0;
  }
  carried.shape = fit.shape;
  return fit;
}

/**
 * Regresses pathwise slopes on what is seen, from the last trading date to the first. The slope on one date is that on
 * the next plus the effect of the prices between, so the next date's fit stands in for most of its noise.
 */
export function solveByRegression(problem: Problem, pricing: Dynamics, paths?: number): RegressedDelta {
  const { market, schedule, claim } = problem;
  const variables = variablesOf(problem);
  const sample = sampleSlopes({ ...problem, claim: claim.approximation ?? claim }, pricing, paths);
  const count = sample[sample.length - 1].slopes.length;
  const carried = { surprises: new Float64Array(count), remembered: new Float64Array(count) };
  const kept = Math.exp(-1 / (MEMORY * schedule.rebalancesPerYear));
  const periods: (readonly Term[])[] = [];
  for (let date = sample.pop(), later = date; date; later = date, date = sample.pop()) {
    const unit = market.spot / market.discount(sample.length / schedule.rebalancesPerYear);
    // What an eventful date left unexplained averages out over all its paths, and would not over a quiet date's few.
    periods.push(stepBack(variables, date, carried, unit, later?.eventful && !date.eventful ? 0 : kept).terms);
  }
  return { version: 1, method: 'regression', variables, periods: periods.reverse() };
}
