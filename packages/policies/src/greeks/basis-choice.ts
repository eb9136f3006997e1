import { rounded } from '../regression/splines.js';
import { MOST_TERMS, termCount, type Basis, type Design, type Factor, type Moneyness } from './design.js';
import { isMoney, type Quantity } from './quantities.js';
import { clamp, columns } from './reader.js';

function rangeOf(count: number, valueOf: (row: number) => number): { least: number; most: number; varies: boolean } {
  let [least, most] = [Infinity, -Infinity];
  for (let row = 0; row < count; row++) {
    const value = valueOf(row);
    if (value < least) least = value;
    if (value > most) most = value;
  }
  // The sample is kept in single precision.
  return { least, most, varies: most - least > 1e-5 * Math.max(-least, most) };
}

/** Each moving quantity, and their sum, over each fixed quantity or positive ratio. Constants count as one. */
export function candidatesOf(quantities: readonly Quantity[], values: readonly Float64Array[]): Moneyness[] {
  const ofKind = (...kinds: string[]): number[] =>
    [...quantities.keys()].filter((i) => kinds.includes(quantities[i].kind));
  const ranges = values.map((own) => rangeOf(own.length, (row) => own[row]));
  const positive = ofKind('fixed', 'ratio').filter((i) => ranges[i].least > 0);
  const constant = positive.find((i) => !ranges[i].varies);
  const moving = ofKind('moving');
  const sums = moving.length > 1 ? [moving, ...moving.map((i) => [i])] : [moving];
  return positive
    .filter((i) => ranges[i].varies || i === constant)
    .flatMap((below) => sums.map((above) => ({ above, below })));
}

/** A fence lies `reach` times as far from the median as the quantile that leaves out `tail`: 3.9 normal deviations. */
const FENCE = { rows: 2048, tail: 0.005, reach: 1.5 };

/** Bounds for a factor. A polynomial would pass through the few rows of a long tail, and swing wildly between them. */
function fencesOf(values: Float64Array): number[] {
  const sorted = values.slice(0, FENCE.rows).sort();
  const quantile = (share: number): number => sorted[Math.round(share * (sorted.length - 1))];
  const median = quantile(0.5);
  return [FENCE.tail, 1 - FENCE.tail].map((share) => median + FENCE.reach * (quantile(share) - median));
}

/** The quantities that tell something beside the moneyness: the market's states first, as they are the most curved. */
function factorsOf(
  quantities: readonly Quantity[],
  { above, below }: Moneyness,
  design: Design,
  values: readonly Float64Array[],
): Factor[] {
  const { count, scales } = design;
  const factors = quantities.flatMap((each, quantity): Factor[] => {
    const own = values[quantity];
    if (quantity === below || quantity === above[0]) return [];
    if (isMoney(each) && !rangeOf(count, (row) => own[row] / scales[row]).varies) return [];
    const raw = design.rawFactor(quantity, values);
    const [low, high] = fencesOf(raw);
    const valueOf = (row: number): number => clamp(raw[row], low, high);
    const { least, most, varies } = rangeOf(count, valueOf);
    if (!varies) return [];
    let [mean, variance] = [0, 0];
    for (let row = 0; row < count; row++) mean += valueOf(row) / count;
    for (let row = 0; row < count; row++) variance += (valueOf(row) - mean) ** 2 / count;
    const numbers = [mean, Math.sqrt(variance), least, most].map(rounded);
    return [{ quantity, mean: numbers[0], deviation: numbers[1], least: numbers[2], most: numbers[3] }];
  });
  const isState = ({ quantity }: Factor): number => Number(quantities[quantity].kind === 'state');
  return factors.slice(0, MOST_TERMS - 1).sort((a, b) => isState(b) - isState(a));
}

const BINS = 256;
/** Knots are spread in log(x + OFFSET), since an account can be empty. */
const OFFSET = 0.03;
const MOST_CELLS = 12;
const ROWS_PER_COEFFICIENT = 20;
/** The width given to a moneyness that is the same on all paths. */
const LEAST_WIDTH = 1e-3;

/** Half of the knots follow the paths, and half the `residuals`, which are largest where the value is most curved. */
function knotsOf(x: Float64Array, rows: Int32Array, residuals: Float64Array, leastRows: number): number[] {
  const { least, most } = rangeOf(rows.length, (i) => x[rows[i]]);
  const [from, to] = [least, most].map((end) => Math.log(end + OFFSET));
  if (!(to - from > LEAST_WIDTH)) return [least, most + LEAST_WIDTH * (most + OFFSET)].map(rounded);
  const [counts, squares] = columns(2, BINS);
  for (let i = 0; i < rows.length; i++) {
    const bin = Math.min(Math.floor((BINS * (Math.log(x[rows[i]] + OFFSET) - from)) / (to - from)), BINS - 1);
    counts[bin]++;
    squares[bin] += residuals[rows[i]] ** 2;
  }
  const [byCount, byResidual] = [counts, squares].map((sums) => {
    const roots = sums.map(Math.cbrt);
    const total = roots.reduce((sum, root) => sum + root, 0);
    return total > 0 ? roots.map((root) => root / total) : undefined;
  }) as [Float64Array, Float64Array | undefined];
  const knots = [least];
  for (let bin = 0, share = 0, inCell = 0, left = rows.length; bin < BINS - 1; bin++) {
    share += (MOST_CELLS * (byCount[bin] + (byResidual ?? byCount)[bin])) / 2;
    inCell += counts[bin];
    left -= counts[bin];
    if (share < 1 || inCell < leastRows || left < leastRows) continue;
    knots.push(Math.exp(from + ((bin + 1) * (to - from)) / BINS) - OFFSET);
    [share, inCell] = [Math.min(share - 1, 0.5), 0];
  }
  return [...knots, most].map(rounded);
}

/** Chooses the factors and the knots for a moneyness and `outputs` functions, and sets the design to them. */
export function chooseBasis(
  quantities: readonly Quantity[],
  moneyness: Moneyness,
  design: Design,
  sample: { readonly values: readonly Float64Array[]; readonly rows: Int32Array; readonly residuals: Float64Array },
  outputs: number,
): Basis {
  design.setMoneyness(moneyness, sample.values);
  const factors = factorsOf(quantities, moneyness, design, sample.values);
  const leastRows = ROWS_PER_COEFFICIENT * outputs * termCount(factors.length);
  const knots = knotsOf(design.x, sample.rows, sample.residuals, leastRows);
  const basis = { above: moneyness.above, below: moneyness.below, knots, factors };
  design.set(basis, sample.values);
  return basis;
}
