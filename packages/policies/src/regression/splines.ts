/** One variable, or the first of two less the second, by their positions in the list of variables. */
export type Index = readonly number[];

/** A linear spline in an index, flat beyond its first and last knots. */
export type Spline = { readonly index: Index; readonly knots: readonly number[]; readonly values: readonly number[] };

/** An amount of money: the exponential of the variable `level`, if there is one, times each of the splines. */
export type Term = { readonly level: number | null; readonly splines: readonly Spline[] };

/** Where each row lies among some knots: past the knot `cells[row]`, by the share `shares[row]` of the way to the next. */
export interface KnotPositions {
  readonly knots: readonly number[];
  readonly cells: Uint8Array;
  readonly shares: Float64Array;
}

export function indexValues([first, second]: Index, variables: readonly Float32Array[]): Float32Array {
  if (second === undefined) return variables[first];
  const [values, less] = [variables[first].slice(), variables[second]];
  for (let row = 0; row < values.length; row++) values[row] -= less[row];
  return values;
}

/** The last of two or more knots that is at most `value`, leaving out the very last. */
function cellOf(knots: readonly number[], value: number): number {
  let cell = 0;
  for (let left = knots.length - 1; left > 1;) {
    const half = left >> 1;
    cell += half & -+(knots[cell + half] <= value);
    left -= half;
  }
  return cell;
}

const shareOf = (knots: readonly number[], cell: number, value: number): number =>
  Math.min(Math.max((value - knots[cell]) / (knots[cell + 1] - knots[cell]), 0), 1);

/** A linear spline's value at the share `share` of the way from knot `cell` to the next. */
export const interpolate = (values: readonly number[], cell: number, share: number): number =>
  values[cell] + share * (values[cell + 1] - values[cell]);

export function locate(knots: readonly number[], values: Float32Array): KnotPositions {
  const cells = new Uint8Array(values.length);
  const shares = new Float64Array(values.length);
  for (let row = 0; row < values.length; row++) {
    cells[row] = cellOf(knots, values[row]);
    shares[row] = shareOf(knots, cells[row], values[row]);
  }
  return { knots, cells, shares };
}

/** Writes a term's value on each row of `into`. */
export function evaluateTerm({ level, splines }: Term, variables: readonly Float32Array[], into: Float64Array): void {
  if (level === null) into.fill(1);
  else for (let row = 0; row < into.length; row++) into[row] = Math.exp(variables[level][row]);
  for (const { index, knots, values } of splines) {
    const first = variables[index[0]];
    const second = index.length > 1 ? variables[index[1]] : undefined;
    for (let row = 0; row < into.length; row++) {
      const value = second ? first[row] - second[row] : first[row];
      const cell = cellOf(knots, value);
      into[row] *= interpolate(values, cell, shareOf(knots, cell, value));
    }
  }
}

/** Writes the sum of the terms to `into`. `scratch` is working space, and its length is the number of rows. */
export function sumTerms(
  terms: readonly Term[],
  variables: readonly Float32Array[],
  into: Float64Array,
  scratch: Float64Array,
): void {
  into.fill(0, 0, scratch.length);
  for (const term of terms) {
    evaluateTerm(term, variables, scratch);
    for (let row = 0; row < scratch.length; row++) into[row] += scratch[row];
  }
}

/** Values nearer than this, as a share of 1 plus their size, differ by little more than float32's rounding. */
const LEAST_GAP = 1e-5;

export const apart = (low: number, high: number): boolean => high - low > LEAST_GAP * (1 + Math.abs(low));

/** Seven digits, to keep the stored solution short. */
export const rounded = (value: number): number => Number(value.toPrecision(7)) + 0;

/** Knots that every value lies below, for an index that does not vary: a spline on them is a constant. */
const CONSTANT_KNOTS = [1e30, 2e30];

/** Two or more rising knots from sorted candidates, some of which may be equal. */
export function distinctKnots(candidates: readonly number[]): number[] {
  const knots = [rounded(candidates[0])];
  for (const value of candidates) if (apart(knots[knots.length - 1], value)) knots.push(rounded(value));
  return knots.length > 1 ? knots : [...CONSTANT_KNOTS];
}

const MOST_SORTED = 2048;

/** An evenly spaced subsample of at most `most` values. */
export function thinned<Values extends Float32Array | Float64Array>(values: Values, most: number): Values {
  const skip = Math.ceil(values.length / most);
  const kept = values.slice(0, Math.floor(values.length / skip)) as Values;
  for (let row = 0; row < kept.length; row++) kept[row] = values[row * skip];
  return kept;
}

/** Up to `count` knots at quantiles, closer in rank towards the tails. The share `tail` lies beyond each end. */
export function quantileKnots(values: Float32Array, count: number, tail: number): number[] {
  const sorted = thinned(values, MOST_SORTED).sort();
  return distinctKnots(
    Array.from({ length: count }, (_, k) => {
      const rank = tail + (1 - 2 * tail) * Math.sin((Math.PI * k) / (2 * (count - 1))) ** 2;
      return sorted[Math.round(rank * (sorted.length - 1))];
    }),
  );
}
