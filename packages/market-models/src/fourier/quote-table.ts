import type { OptionQuote } from '@longhedge/core';

const PRICE_TOLERANCE = 1e-6;
const DELTA_TOLERANCE = 2e-5;
/** A cheap option is held to 1% of its price, down to this error, so that a policy cannot exploit a mispricing. */
const LEAST_TOLERANCE = 2e-8;
const DEEPEST = 7;
const MOST_CELLS = 1024;
/** Chebyshev's four extreme points on a cell. The error of a cubic through them peaks in the middle. */
const NODES = [0, 0.25, 0.75, 1];
const CHECKS = [
  [0.5, 0],
  [0.5, 0.5],
  [0.5, 1],
  [0, 0.5],
  [1, 0.5],
];

/** Polynomials that passed their checks; or else the cell's halves or quarters, each built when first needed. */
interface Cell {
  readonly coefficients: Float64Array | undefined;
  readonly parts: (Cell | undefined)[];
}

/** Turns four values at `NODES`, `stride` apart, into the coefficients of the cubic through them. */
function fitCubic(values: Float64Array, at: number, stride: number): void {
  const [a, b, c, d] = NODES.map((_, i) => values[at + i * stride]);
  values[at + stride] = (-19 * a + 24 * b - 8 * c + 3 * d) / 3;
  values[at + 2 * stride] = (32 * a - 56 * b + 40 * c - 16 * d) / 3;
  values[at + 3 * stride] = (-16 * a + 32 * b - 32 * c + 16 * d) / 3;
}

/**
 * A costly quote, as piecewise cubics in x ≥ 0, or in x and y ≥ 0. Cells start with sides of 1, are built on first
 * use, and split until they match `exact` between their nodes; where the smallest still fails, `exact` is called.
 * A cell depends on its place alone, so no answer depends on the order of the calls.
 */
export class QuoteTable {
  /** Indexed by row, then by column. */
  private readonly roots: ((Cell | undefined)[] | undefined)[] = [];
  private readonly answer = { price: 0.5, delta: 0.5 };

  constructor(
    private readonly exact: (x: number, y: number) => OptionQuote,
    private readonly dimensions: 1 | 2,
  ) {}

  /** The answer is overwritten by the next call. In one dimension, `y` is 0. */
  at(x: number, y: number): OptionQuote {
    if (!(x < MOST_CELLS && y < MOST_CELLS)) return this.exact(x, y);
    let column = x | 0;
    let row = y | 0;
    let cell = ((this.roots[row] ??= [])[column] ??= this.build(column, row, 1));
    let scale = 1;
    while (cell.coefficients === undefined) {
      if (scale === 1 << DEEPEST) return this.exact(x, y);
      scale *= 2;
      column = (x * scale) | 0;
      row = (y * scale) | 0;
      cell = cell.parts[(column & 1) + 2 * (row & 1)] ??= this.build(column, row, scale);
    }
    return this.evaluate(cell.coefficients, x * scale - column, y * scale - row);
  }

  /** Each power of y has eight coefficients: four of the price in x, then four of the delta. */
  private evaluate(c: Float64Array, x: number, y: number): OptionQuote {
    let price = 0;
    let delta = 0;
    for (let i = c.length - 8; i >= 0; i -= 8) {
      price = price * y + c[i] + x * (c[i + 1] + x * (c[i + 2] + x * c[i + 3]));
      delta = delta * y + c[i + 4] + x * (c[i + 5] + x * (c[i + 6] + x * c[i + 7]));
    }
    this.answer.price = price > 0 ? price : 0;
    this.answer.delta = delta;
    return this.answer;
  }

  private build(column: number, row: number, scale: number): Cell {
    const exact = (x: number, y: number): OptionQuote => this.exact((column + x) / scale, (row + y) / scale);
    const flat = this.dimensions === 1;
    const coefficients = new Float64Array(flat ? 8 : 32);
    for (let at = 0; at < coefficients.length; at += 8) {
      NODES.forEach((x, i) => {
        const { price, delta } = exact(x, NODES[at / 8]);
        coefficients[at + i] = price;
        coefficients[at + 4 + i] = delta;
      });
      fitCubic(coefficients, at, 1);
      fitCubic(coefficients, at + 4, 1);
    }
    for (let i = 0; !flat && i < 8; i++) fitCubic(coefficients, i, 8);
    const passes = (flat ? CHECKS.slice(0, 1) : CHECKS).every(([x, y]) => {
      const { price, delta } = exact(x, y);
      const fitted = this.evaluate(coefficients, x, y);
      const tolerance = Math.min(PRICE_TOLERANCE, LEAST_TOLERANCE + price / 100);
      return Math.abs(fitted.price - price) <= tolerance && Math.abs(fitted.delta - delta) <= DELTA_TOLERANCE;
    });
    return { coefficients: passes ? coefficients : undefined, parts: [] };
  }
}
