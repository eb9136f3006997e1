import { dot } from '../recursion/recursion.js';
import { adaptedKnots, multipliersOf, rangeOf, rankShapes, varying, type Rows, type Shape } from './shapes.js';
import { addFitted, SplineFit, type HatBasis } from './spline-fit.js';
import { distinctKnots, evaluateTerm, indexValues, locate, quantileKnots, rounded } from './splines.js';
import type { Index, KnotPositions, Spline, Term } from './splines.js';
import { isMoney, type Variable } from './variables.js';

const LEADING = { knots: 22, ridge: 1e-7, shapes: 2 };
const CORRECTION = { knots: 8, ridge: 1e-4, tail: 0.01, most: 7 };
const CONTROL_RIDGE = 1e-2;
/** The F statistic that a correction needs: its gain in the sum of squares, per knot, over the residual variance. */
const SIGNIFICANCE = 5;
/** The later date's leading term is kept unless another lowers the sum of squares by this many residual variances. */
const SWITCH_THRESHOLD = 20;

/** A term whose last spline is yet to be fitted. */
interface Candidate {
  readonly level: number | null;
  readonly factors: readonly Spline[];
  readonly index: Index;
  readonly basis: HatBasis;
}

interface Model {
  readonly leading: Candidate;
  /** Its bases are the leading term's, then the control variates', then the corrections'. */
  readonly fit: SplineFit;
  readonly values: number[][];
  readonly explained: number;
}

/** Regressors whose conditional mean is 0. They lower the variance of the fit and leave it unbiased. */
interface ControlVariates {
  /** The discounted return over the coming period. */
  readonly returns: Float32Array;
  /** The next date's slope less its fit, times the row's weight. */
  readonly nextResiduals?: Float64Array;
}

export interface DateFit {
  readonly shape: Shape;
  readonly terms: readonly Term[];
  /** On each row, with its weight: the sum of the terms, and the part of the target that the controls explain. */
  readonly fitted: Float64Array;
  readonly control: Float64Array;
}

function times(a: Float64Array, b: Float64Array | Float32Array): Float64Array {
  const product = a.slice();
  for (let row = 0; row < a.length; row++) product[row] *= b[row];
  return product;
}

function scaled(multipliers: Float64Array, factors: readonly Spline[], rows: Rows): Float64Array {
  if (factors.length === 0) return multipliers;
  const values = new Float64Array(multipliers.length);
  evaluateTerm({ level: null, splines: factors }, rows.variables, values);
  return times(multipliers, values);
}

/** Some of the knots of a term, evenly spread among them. */
function coarsePositions({ index, basis }: Candidate, rows: Rows): KnotPositions {
  const { knots } = basis.positions;
  const step = (knots.length - 1) / (CORRECTION.knots - 1);
  const few = Array.from({ length: CORRECTION.knots }, (_, k) => knots[Math.round(k * step)]);
  return locate(distinctKnots(few), indexValues(index, rows.variables));
}

function fitLeading(leading: Candidate, rows: Rows, { returns, nextResiduals }: ControlVariates): Model {
  const { positions, multipliers } = leading.basis;
  const control = { positions, multipliers: times(multipliers, returns), ridge: CONTROL_RIDGE };
  let fit = SplineFit.of(rows.targets).with(leading.basis).with(control);
  if (nextResiduals)
    fit = fit.with({ positions: coarsePositions(leading, rows), multipliers: nextResiduals, ridge: CONTROL_RIDGE });
  return { leading, fit, ...fit.solve() };
}

function leadingTerm({ level, index }: Shape, rows: Rows, ridge = LEADING.ridge): Candidate {
  const multipliers = multipliersOf(level, rows);
  const values = indexValues(index, rows.variables);
  const count = Math.min(LEADING.knots, Math.ceil(Math.sqrt(values.length) / 3));
  const positions = locate(adaptedKnots(values, multipliers, rows.targets, count), values);
  return { level, factors: [], index, basis: { positions, multipliers, ridge } };
}

/** The leading term in proportion to a ratio that is never negative, such as the share of contracts in force. */
function inProportion(leading: Candidate, ratio: number, rows: Rows): Candidate | undefined {
  const knots = distinctKnots(rangeOf(rows.variables[ratio]));
  if (knots[0] < 0) return undefined;
  const factor = { index: [ratio], knots, values: knots };
  const basis = { ...leading.basis, multipliers: scaled(leading.basis.multipliers, [factor], rows) };
  return { ...leading, factors: [...leading.factors, factor], basis };
}

/** For each variable: its product with a coarse spline in the leading index, and a coarse spline in it alone. */
function corrections(
  leading: Candidate,
  kinds: readonly Variable[],
  active: readonly number[],
  rows: Rows,
): Candidate[] {
  const { level, factors, index, basis } = leading;
  const { ridge, tail } = CORRECTION;
  const along = coarsePositions(leading, rows);
  return active.flatMap((i) => {
    const own = isMoney(kinds[i]) && level !== null && level !== i ? [i, level] : [i];
    if (own.length === index.length && own.every((each) => index.includes(each))) return [];
    const values = indexValues(own, rows.variables);
    const knots = quantileKnots(values, CORRECTION.knots, tail);
    const middle = knots[knots.length >> 1];
    const ends = [knots[0], knots[knots.length - 1]];
    const factor = { index: own, knots: ends, values: ends.map((end) => rounded(end - middle)) };
    const multipliers = scaled(basis.multipliers, [factor], rows);
    return [
      { level, factors: [...factors, factor], index, basis: { positions: along, multipliers, ridge } },
      {
        level,
        factors,
        index: own,
        basis: { positions: locate(knots, values), multipliers: basis.multipliers, ridge },
      },
    ];
  });
}

/** Regresses one date's targets on a leading term, and adds significant corrections by forward selection. */
export function fitDate(
  kinds: readonly Variable[],
  rows: Rows,
  controlVariates: ControlVariates,
  later?: Shape,
): DateFit {
  const count = rows.targets.length;
  const total = dot(rows.targets, rows.targets);
  const noise = ({ explained }: Model): number => Math.max(total - explained, 1e-6 * total) / count;
  const active = varying(rows.variables);
  const ranked = rankShapes(kinds, active, rows).slice(0, LEADING.shapes);
  const shapes = later ? [later, ...ranked.filter((shape) => JSON.stringify(shape) !== JSON.stringify(later))] : ranked;

  let model = fitLeading(leadingTerm(shapes[0], rows), rows, controlVariates);
  const tryLeading = (leading?: Candidate): void => {
    const alternative = leading && fitLeading(leading, rows, controlVariates);
    if (alternative && alternative.explained > model.explained + SWITCH_THRESHOLD * noise(alternative))
      model = alternative;
  };
  for (const shape of shapes.slice(1)) tryLeading(leadingTerm(shape, rows));
  for (const i of active) if (kinds[i].source === 'ratio') tryLeading(inProportion(model.leading, i, rows));

  const controls = model.fit.bases.slice(1);
  const chosen = [model.leading];
  const extend = ({ basis }: Candidate): Model => {
    const fit = model.fit.with(basis);
    return { ...model, fit, ...fit.solve() };
  };
  const selectForward = (candidates: readonly Candidate[]): void => {
    const tried = candidates.map((candidate) => ({ ...extend(candidate), candidate }));
    const before = model;
    for (const trial of tried.sort((a, b) => b.explained - a.explained)) {
      const needed = SIGNIFICANCE * trial.candidate.basis.positions.knots.length * noise(model);
      if (trial.explained - before.explained <= needed || chosen.length > CORRECTION.most) continue;
      const larger = model === before ? trial : extend(trial.candidate);
      if (larger.explained - model.explained <= needed) continue;
      model = larger;
      chosen.push(trial.candidate);
    }
  };
  // A claim with several states may be a sum of unlike contracts, each with a kink in a variable of its own.
  const summands = active.length > 2 ? active.filter((i) => kinds[i].source !== 'market') : [];
  selectForward(summands.map((i) => leadingTerm({ level: null, index: [i] }, rows, CORRECTION.ridge)));
  selectForward(corrections(model.leading, kinds, active, rows));

  const [fitted, control] = [new Float64Array(count), new Float64Array(count)];
  model.fit.bases.forEach((basis, i) => addFitted(basis, model.values[i], controls.includes(basis) ? control : fitted));
  const values = model.values.filter((_, i) => !controls.includes(model.fit.bases[i]));
  const terms = chosen.map(({ level, factors, index, basis }, i) => ({
    level,
    splines: [...factors, { index, knots: basis.positions.knots, values: values[i].map(rounded) }],
  }));
  return { shape: { level: model.leading.level, index: model.leading.index }, terms, fitted, control };
}
