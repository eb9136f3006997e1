import type { OptionQuote } from '@longhedge/core';
import { QuoteTable } from './quote-table.js';
import { memoize } from '../shared/memoize.js';
import type { Smile } from './smile.js';

/** The total variance to expiry is roughly `fixed` + `perVariance` × the state. It only shapes the table's cells. */
export interface TotalVariance {
  readonly fixed: number;
  /** Left out when the market has no variance among its states. */
  readonly perVariance?: number;
}

const CELLS_PER_VOLATILITY = 16;
/** Cells start about half a standard deviation wide at the forward, and widen away from it. */
const CELLS_PER_ROOT = 4;
const FARTHEST_LOG_STRIKE = 50;

/** A variance's position on the table's axis, which is linear in the volatility. */
export const varianceCoordinate = (variance: number): number => CELLS_PER_VOLATILITY * Math.sqrt(variance);
const varianceAt = (coordinate: number): number => (coordinate / CELLS_PER_VOLATILITY) ** 2;

/** Quick quotes of one expiry, for a spot of 1 and a strike that is given as a multiple of the forward. */
export class SmileTable {
  private readonly smileAt: (coordinate: number) => Smile;
  private readonly fixed: number;
  private readonly perVariance: number;
  /** Options out of the money. The others follow by parity. */
  private readonly calls: QuoteTable;
  private readonly puts: QuoteTable;
  private readonly lines = new Map<number, QuoteTable>();
  private readonly answer = { price: 0.5, delta: 0.5 };

  constructor(smileOf: (variance: number) => Smile, { fixed, perVariance }: TotalVariance) {
    this.smileAt = memoize((coordinate: number) => smileOf(varianceAt(coordinate)), 256);
    this.fixed = Math.max(fixed, 1e-10);
    this.perVariance = perVariance ?? 0;
    const side = (sign: number): QuoteTable =>
      new QuoteTable(
        (x, y) => {
          const distance = ((x / CELLS_PER_ROOT + 1) ** 2 - 1) * this.deviation(varianceAt(y));
          return this.smileAt(y)(sign * Math.min(distance, 2 * FARTHEST_LOG_STRIKE), sign);
        },
        perVariance === undefined ? 1 : 2,
      );
    this.calls = side(1);
    this.puts = side(-1);
  }

  private deviation(variance: number): number {
    return Math.sqrt(this.fixed + this.perVariance * variance);
  }

  /** The answer is overwritten by the next call. `variance` is 0 in a market without that state. */
  quote(strike: number, sign: number, variance: number): OptionQuote {
    const side = strike < 1 ? -1 : 1;
    const distance = Math.min(side * Math.log(strike), FARTHEST_LOG_STRIKE);
    const x = CELLS_PER_ROOT * (Math.sqrt(1 + distance / this.deviation(variance)) - 1);
    const { price, delta } = (side > 0 ? this.calls : this.puts).at(x, varianceCoordinate(variance));
    const forwards = (sign - side) / 2;
    this.answer.price = price + forwards * (1 - strike);
    this.answer.delta = delta + forwards;
    return this.answer;
  }

  /** A quicker table for one fixed strike, indexed by `varianceCoordinate`. */
  atStrike(strike: number, sign: number): QuoteTable {
    const line =
      this.lines.get(sign * strike) ??
      new QuoteTable((coordinate) => this.smileAt(coordinate)(Math.log(strike), sign), 1);
    this.lines.set(sign * strike, line);
    return line;
  }
}
