import { clamp, TINY } from './reader.js';
import { isMoney, type Quantity } from './quantities.js';

/** The moneyness x: the sum of some moving quantities over a fixed one, by their places. */
export type Moneyness = { readonly above: readonly number[]; readonly below: number };

/** Another quantity, as (value − mean) / deviation. Money is first divided by the two sides of the moneyness together. */
export type Factor = {
  readonly quantity: number;
  readonly mean: number;
  readonly deviation: number;
  /** The range of the sample without its outliers, beyond which the value counts as its nearest end. */
  readonly least: number;
  readonly most: number;
};

/**
 * The functions in which one date's value and exposures are written: the fixed quantity, times a quadratic B-spline in
 * the moneyness, times 1, a factor or a product of two. The splines are in x and not in its logarithm, so that cash and
 * shares, which a claim comes to far from the money, are among them.
 */
export type Basis = Moneyness & {
  readonly knots: readonly number[];
  readonly factors: readonly Factor[];
};

/** Squares and then products of the factors are taken while there are fewer terms than this. */
export const MOST_TERMS = 12;

export const termCount = (factors: number): number => Math.min(((factors + 1) * (factors + 2)) / 2, MOST_TERMS);

/** A basis on some rows. */
export class Design {
  /** The moneyness, and the fixed quantity. */
  readonly x: Float64Array;
  readonly scales: Float64Array;
  /** The first of the three splines that are not 0, and the values of the first and the third. The three sum to 1. */
  readonly cells: Int32Array;
  readonly firsts: Float64Array;
  readonly thirds: Float64Array;
  /** x over the nearest x within the knots. */
  readonly excess: Float64Array;
  /** Laid out `[row * width + term]`. */
  readonly terms: Float64Array;
  /** The greatest size that each term can have. */
  readonly reaches = new Float64Array(MOST_TERMS);
  width = 1;
  private readonly column: Float64Array;

  constructor(
    private readonly quantities: readonly Quantity[],
    readonly count: number,
  ) {
    const column = (): Float64Array => new Float64Array(count);
    [this.x, this.scales, this.firsts, this.thirds] = [column(), column(), column(), column()];
    [this.excess, this.column] = [column(), column()];
    this.cells = new Int32Array(count);
    this.terms = new Float64Array(count * MOST_TERMS);
  }

  /** `values` has an array for each quantity. */
  setMoneyness({ above, below }: Moneyness, values: readonly Float64Array[], shift = 1): void {
    const { x, scales, count } = this;
    const fixed = values[below];
    for (let row = 0; row < count; row++) {
      let sum = 0;
      for (let k = 0; k < above.length; k++) sum += values[above[k]][row];
      scales[row] = Math.max(fixed[row], TINY);
      x[row] = (shift * Math.max(sum, 0)) / scales[row];
    }
  }

  /** A factor before it is standardised. The array may be reused. */
  rawFactor(quantity: number, values: readonly Float64Array[], shift = 1): Float64Array {
    const { x, scales, count, column } = this;
    const own = values[quantity];
    if (!isMoney(this.quantities[quantity])) return own;
    const moved = this.quantities[quantity].kind === 'moving' ? shift : 1;
    for (let row = 0; row < count; row++) column[row] = (moved * own[row]) / (scales[row] * (1 + x[row]));
    return column;
  }

  set(basis: Basis, values: readonly Float64Array[], shift = 1): void {
    const { terms, count, reaches } = this;
    const { factors } = basis;
    this.setMoneyness(basis, values, shift);
    this.locate(basis.knots);
    const width = (this.width = termCount(factors.length));
    for (let row = 0; row < count; row++) terms[row * width] = 1;
    let term = 1;
    for (const { quantity, mean, deviation, least, most } of factors) {
      const [raw, scale] = [this.rawFactor(quantity, values, shift), 1 / deviation];
      for (let row = 0; row < count; row++) terms[row * width + term] = (clamp(raw[row], least, most) - mean) * scale;
      reaches[term++] = Math.max(most - mean, mean - least) * scale;
    }
    for (let gap = 0; term < width; gap++) {
      for (let j = 1; j + gap <= factors.length && term < width; j++, term++) {
        reaches[term] = reaches[j] * reaches[j + gap];
        for (let at = 0; at < count * width; at += width) terms[at + term] = terms[at + j] * terms[at + j + gap];
      }
    }
  }

  /** Writes one of `outputs` functions, whose coefficients are laid out `[(spline * outputs + output) * width + term]`. */
  evaluate(coefficients: Float64Array, outputs: number, output: number, into: Float64Array): void {
    const { cells, firsts, thirds, scales, terms, width, count } = this;
    const step = outputs * width;
    for (let row = 0; row < count; row++) {
      let first = 0;
      let second = 0;
      let third = 0;
      for (let j = 0, at = cells[row] * step + output * width; j < width; j++, at++) {
        const term = terms[row * width + j];
        first += term * coefficients[at];
        second += term * coefficients[at + step];
        third += term * coefficients[at + 2 * step];
      }
      into[row] = scales[row] * (second + firsts[row] * (first - second) + thirds[row] * (third - second));
    }
  }

  private locate(knots: readonly number[]): void {
    const { x, cells, firsts, thirds, excess, count } = this;
    const last = knots.length - 1;
    for (let row = 0; row < count; row++) {
      const within = clamp(x[row], knots[0], knots[last]);
      let cell = 0;
      for (let left = last; left > 1;) {
        const half = left >> 1;
        cell += half & -+(knots[cell + half] <= within);
        left -= half;
      }
      const low = knots[cell];
      const high = knots[cell + 1];
      cells[row] = cell;
      firsts[row] = ((high - within) * (high - within)) / ((high - low) * (high - knots[cell > 0 ? cell - 1 : 0]));
      thirds[row] = ((within - low) * (within - low)) / ((high - low) * (knots[Math.min(cell + 2, last)] - low));
      excess[row] = within === x[row] ? 1 : x[row] / within;
    }
  }
}
