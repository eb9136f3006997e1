import { adaptedKnots, amplitudesOf, rangeOf, rankShapes, varying, type Rows, type Shape } from './shapes.js';
import { addFitted, SplineFit, type Tents } from './spline-fit.js';
import { distinctKnots, evaluateTerm, indexValues, locate, quantileKnots, rounded } from './splines.js';
import type { Index, Places, Spline, Term } from './splines.js';
import { isMoney, type Variable } from './variables.js';

const LEADING = { knots: 22, ridge: 1e-7, shapes: 2 };
const CORRECTION = { knots: 8, ridge: 1e-4, tail: 0.01, most: 7 };
const CONTROL_RIDGE = 1e-2;
/** A correction must explain this many times what its knots would explain of pure noise. */
const SIGNIFICANCE = 5;
/** The shape of the date after is kept unless another explains more by this many times the variance of the noise. */
const LOYALTY = 20;

/** A term whose last spline is yet to be fitted. */
interface Candidate {
  readonly level: number | null;
  readonly factors: readonly Spline[];
  readonly index: Index;
  readonly tents: Tents;
}

interface Model {
  readonly leading: Candidate;
  /** Its sets are the leading term's, the controls' and then the corrections'. */
  readonly fit: SplineFit;
  readonly values: number[][];
  readonly explained: number;
}

/** Quantities whose mean is 0 whatever is seen. As regressors they soak up noise, and leave the fit unbiased. */
interface Noises {
  /** The discounted return over the coming period. */
  readonly returns: Float32Array;
  /** The next date's slope less its fit, times the row's weight. */
  readonly surprises?: Float64Array;
}

export interface DateFit {
  readonly shape: Shape;
  readonly terms: readonly Term[];
  /** On each row, with its weight: the sum of the terms, and the part of the target that the noises explain. */
  readonly fitted: Float64Array;
  readonly control: Float64Array;
}

function times(a: Float64Array, b: Float64Array | Float32Array): Float64Array {
  const product = a.slice();
  for (let row = 0; row < a.length; row++) product[row] *= b[row];
  return product;
}

function scaled(amplitudes: Float64Array, factors: readonly Spline[], rows: Rows): Float64Array {
  if (factors.length === 0) return amplitudes;
  const values = new Float64Array(amplitudes.length);
  evaluateTerm({ level: null, splines: factors }, rows.variables, values);
  return times(amplitudes, values);
}

/** Some of the knots of a term, evenly spread among them. */
function coarsePlaces({ index, tents }: Candidate, rows: Rows): Places {
  const { knots } = tents.places;
  const step = (knots.length - 1) / (CORRECTION.knots - 1);
  const few = Array.from({ length: CORRECTION.knots }, (_, k) => knots[Math.round(k * step)]);
  return locate(distinctKnots(few), indexValues(index, rows.variables));
}

function lead(leading: Candidate, rows: Rows, { returns, surprises }: Noises): Model {
  const { places, amplitudes } = leading.tents;
  const control = { places, amplitudes: times(amplitudes, returns), ridge: CONTROL_RIDGE };
  let fit = SplineFit.of(rows.targets).with(leading.tents).with(control);
  if (surprises) fit = fit.with({ places: coarsePlaces(leading, rows), amplitudes: surprises, ridge: CONTROL_RIDGE });
  return { leading, fit, ...fit.solve() };
}

function leadingTerm({ level, index }: Shape, rows: Rows, ridge = LEADING.ridge): Candidate {
  const amplitudes = amplitudesOf(level, rows);
  const values = indexValues(index, rows.variables);
  const count = Math.min(LEADING.knots, Math.ceil(Math.sqrt(values.length) / 3));
  const places = locate(adaptedKnots(values, amplitudes, rows.targets, count), values);
  return { level, factors: [], index, tents: { places, amplitudes, ridge } };
}

/** The leading term in proportion to a ratio that is never negative, such as the share of contracts in force. */
function inProportion(leading: Candidate, ratio: number, rows: Rows): Candidate | undefined {
  const knots = distinctKnots(rangeOf(rows.variables[ratio]));
  if (knots[0] < 0) return undefined;
  const factor = { index: [ratio], knots, values: knots };
  const tents = { ...leading.tents, amplitudes: scaled(leading.tents.amplitudes, [factor], rows) };
  return { ...leading, factors: [...leading.factors, factor], tents };
}

/** For each variable: its product with a coarse spline in the leading index, and a coarse spline in it alone. */
function corrections(leading: Candidate, kinds: readonly Variable[], live: readonly number[], rows: Rows): Candidate[] {
  const { level, factors, index, tents } = leading;
  const { ridge, tail } = CORRECTION;
  const along = coarsePlaces(leading, rows);
  return live.flatMap((i) => {
    const own = isMoney(kinds[i]) && level !== null && level !== i ? [i, level] : [i];
    if (own.length === index.length && own.every((each) => index.includes(each))) return [];
    const values = indexValues(own, rows.variables);
    const knots = quantileKnots(values, CORRECTION.knots, tail);
    const middle = knots[knots.length >> 1];
    const ends = [knots[0], knots[knots.length - 1]];
    const factor = { index: own, knots: ends, values: ends.map((end) => rounded(end - middle)) };
    const amplitudes = scaled(tents.amplitudes, [factor], rows);
    return [
      { level, factors: [...factors, factor], index, tents: { places: along, amplitudes, ridge } },
      { level, factors, index: own, tents: { places: locate(knots, values), amplitudes: tents.amplitudes, ridge } },
    ];
  });
}

/** Regresses one date's targets on a leading term and on those corrections that stand out from the noise. */
export function fitDate(kinds: readonly Variable[], rows: Rows, noises: Noises, later?: Shape): DateFit {
  const count = rows.targets.length;
  const total = rows.targets.reduce((sum, target) => sum + target * target, 0);
  const noise = ({ explained }: Model): number => Math.max(total - explained, 1e-6 * total) / count;
  const live = varying(rows.variables);
  const ranked = rankShapes(kinds, live, rows).slice(0, LEADING.shapes);
  const shapes = later ? [later, ...ranked.filter((shape) => JSON.stringify(shape) !== JSON.stringify(later))] : ranked;

  let model = lead(leadingTerm(shapes[0], rows), rows, noises);
  const challenge = (leading?: Candidate): void => {
    const rival = leading && lead(leading, rows, noises);
    if (rival && rival.explained > model.explained + LOYALTY * noise(rival)) model = rival;
  };
  for (const shape of shapes.slice(1)) challenge(leadingTerm(shape, rows));
  for (const i of live) if (kinds[i].source === 'ratio') challenge(inProportion(model.leading, i, rows));

  const controls = model.fit.sets.slice(1);
  const chosen = [model.leading];
  const extend = ({ tents }: Candidate): Model => {
    const fit = model.fit.with(tents);
    return { ...model, fit, ...fit.solve() };
  };
  const admit = (candidates: readonly Candidate[]): void => {
    const tried = candidates.map((candidate) => ({ ...extend(candidate), candidate }));
    const before = model;
    for (const trial of tried.sort((a, b) => b.explained - a.explained)) {
      const needed = SIGNIFICANCE * trial.candidate.tents.places.knots.length * noise(model);
      if (trial.explained - before.explained <= needed || chosen.length > CORRECTION.most) continue;
      const larger = model === before ? trial : extend(trial.candidate);
      if (larger.explained - model.explained <= needed) continue;
      model = larger;
      chosen.push(trial.candidate);
    }
  };
  // A claim with several states may be a sum of unlike contracts, each with a kink in a variable of its own.
  const summands = live.length > 2 ? live.filter((i) => kinds[i].source !== 'market') : [];
  admit(summands.map((i) => leadingTerm({ level: null, index: [i] }, rows, CORRECTION.ridge)));
  admit(corrections(model.leading, kinds, live, rows));

  const [fitted, control] = [new Float64Array(count), new Float64Array(count)];
  model.fit.sets.forEach((tents, i) => addFitted(tents, model.values[i], controls.includes(tents) ? control : fitted));
  const values = model.values.filter((_, i) => !controls.includes(model.fit.sets[i]));
  const terms = chosen.map(({ level, factors, index, tents }, i) => ({
    level,
    splines: [...factors, { index, knots: tents.places.knots, values: values[i].map(rounded) }],
  }));
  return { shape: { level: model.leading.level, index: model.leading.index }, terms, fitted, control };
}
