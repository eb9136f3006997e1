import { InputError, type CurveHistory, type Fit } from '@longhedge/core';
import { maximize } from '../fitting/maximize.js';
import { LOG_ROOT_TWO_PI, rounded } from '../fitting/sample.js';
import { type Change, changesOf } from './curve-changes.js';

/** Central banks hold shorter rates still, and longer ones are mostly extrapolated. */
const TENOR_RANGE = [2, 30] as const;
const MEAN_REVERSION = { least: 0.001, most: 2 } as const;
/** The search's coordinate is the mean reversion in this unit. */
const UNIT = 0.1;
const LEAST_VOLATILITY = 1e-5;
const JACKKNIFE_BLOCKS = 12;
/** A tenor's volatility that the model misses by more than this share gets a warning. */
const TOLERATED_MISFIT = 0.15;

/** How far the zero rate of a tenor moves with the short rate: (1 − e^(−aτ)) / (aτ). */
const loading = (meanReversion: number, tenor: number): number =>
  -Math.expm1(-meanReversion * tenor) / (meanReversion * tenor);

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);
const quoting = (changes: readonly Change[], column: number): Change[] =>
  changes.filter(({ moves }) => !Number.isNaN(moves[column]));

/** The yearly volatility of one tenor's zero rate, about its trend. */
function volatilityOf(changes: readonly Change[], column: number): number {
  const time = sum(changes.map(({ years }) => years));
  const trend = sum(changes.map(({ moves }) => moves[column])) / time;
  const squares = sum(changes.map(({ moves, years }) => (moves[column] - trend * years) ** 2));
  return Math.sqrt(((squares / time) * changes.length) / (changes.length - 1));
}

/** The tenors to fit, as columns of the history. The first is the one that is quoted most. */
function columnsOf({ tenors }: CurveHistory, changes: readonly Change[]): number[] {
  const counts = tenors.map((_, column) => quoting(changes, column).length);
  const usable = [...tenors.keys()].filter((column) => counts[column] >= 0.6 * changes.length);
  const preferred = usable.filter((column) => tenors[column] >= TENOR_RANGE[0] && tenors[column] <= TENOR_RANGE[1]);
  const columns = preferred.length > 1 ? preferred : usable;
  if (columns.length < 2) {
    throw new InputError('the mean reversion of hull-white needs the rates of at least two tenors on most dates');
  }
  return columns.sort((a, b) => counts[b] - counts[a]);
}

interface Estimate {
  readonly meanReversion: number;
  readonly volatility: number;
  /** For each tenor, the logarithm of its measured volatility over the model's. */
  readonly misfits: readonly number[];
}

/** Least squares on the logarithms of the tenors' volatilities. */
function estimate(changes: readonly Change[], tenors: readonly number[], columns: readonly number[]): Estimate {
  // A tenor with gaps is compared with the first on the dates that they share, since calm and wild years differ.
  const complete = quoting(changes, columns[0]);
  const logVolatilities = columns.map((column) => {
    const shared = quoting(complete, column);
    const volatility =
      volatilityOf(shared, column) * (volatilityOf(complete, columns[0]) / volatilityOf(shared, columns[0]));
    if (volatility >= LEAST_VOLATILITY) return Math.log(volatility);
    throw new InputError(
      `the zero rate of ${rounded(tenors[column])} years all but stands still, so there is nothing to fit`,
    );
  });
  const at = (meanReversion: number): Estimate => {
    const levels = columns.map((column, i) => logVolatilities[i] - Math.log(loading(meanReversion, tenors[column])));
    const level = sum(levels) / levels.length;
    // Over a step h the short rate changes with the variance σ² (1 − e^(−ah)) / a, a little under σ² h.
    const step = sum(changes.map(({ years }) => years)) / changes.length;
    const volatility = Math.exp(level) / Math.sqrt(loading(meanReversion, step));
    return { meanReversion, volatility, misfits: levels.map((each) => each - level) };
  };
  const bounds = { least: MEAN_REVERSION.least / UNIT, most: MEAN_REVERSION.most / UNIT };
  const { point } = maximize(([x]) => -1e4 * sum(at(x * UNIT).misfits.map((misfit) => misfit ** 2)), [0.5], [bounds]);
  return at(point[0] * UNIT);
}

/** The jackknife's standard error, from the estimates that each leave out one block of the history. */
function jackknifeError(values: readonly number[]): number {
  const mean = sum(values) / values.length;
  return rounded(Math.sqrt((1 - 1 / values.length) * sum(values.map((value) => (value - mean) ** 2))));
}

/**
 * Under Hull-White the zero rate of tenor τ has the volatility σ (1 − e^(−aτ)) / (aτ), under either measure. So the
 * level of the measured volatilities gives σ, and their fall with the tenor gives the mean reversion a. The drift of the
 * short rate, which would need centuries of data, is not used. The log-likelihood is that of one tenor's changes.
 */
export function fitHullWhite(history: CurveHistory): Fit {
  const { tenors } = history;
  const { changes, warnings } = changesOf(history);
  const columns = columnsOf(history, changes);
  const { meanReversion, volatility, misfits } = estimate(changes, tenors, columns);
  const partial = Array.from({ length: JACKKNIFE_BLOCKS }, (_, block) =>
    estimate(
      changes.filter((_, i) => Math.floor((i * JACKKNIFE_BLOCKS) / changes.length) !== block),
      tenors,
      columns,
    ),
  );
  const bound = Object.values(MEAN_REVERSION).find((limit) => rounded(meanReversion) === limit);
  if (bound !== undefined) {
    const cause =
      bound === MEAN_REVERSION.least ? 'long rates moved as much as short ones, or more' : 'long rates hardly moved';
    warnings.push(`${cause}, so meanReversion lies on the fit's bound, at ${bound}, and has no standard error`);
  }
  const worst = misfits.reduce((most, misfit, i) => (Math.abs(misfit) > Math.abs(misfits[most]) ? i : most), 0);
  if (Math.abs(misfits[worst]) > TOLERATED_MISFIT) {
    warnings.push(
      `the zero rate of ${rounded(tenors[columns[worst]])} years was ${Math.exp(misfits[worst]).toFixed(2)} times as volatile as in the fitted model, which has one factor`,
    );
  }
  const deviation = volatility * loading(meanReversion, tenors[columns[0]]);
  const logDensities = quoting(changes, columns[0]).map(({ moves, years }) => {
    const width = deviation * Math.sqrt(years);
    return -Math.log(width) - LOG_ROOT_TWO_PI - (moves[columns[0]] / width) ** 2 / 2;
  });
  return {
    parameters: { meanReversion: rounded(meanReversion), volatility: rounded(volatility) },
    standardErrors: {
      meanReversion: bound === undefined ? jackknifeError(partial.map((each) => each.meanReversion)) : null,
      volatility: jackknifeError(partial.map((each) => each.volatility)),
    },
    assumed: {},
    logLikelihood: sum(logDensities),
    freeParameters: 2,
    warnings,
  };
}
