import type { Paths } from '@longhedge/core';
import type { Holding } from './contract.js';
import type { RunOff } from './run-off.js';

/** A pass over the paths costs more than a term in it, and so does each further array that it reads. */
const FUNDS_A_PASS = 5;

/**
 * What 1 in a contract's account today has grown to, before the contract's own fees and withdrawals. Those are taken
 * from all its funds in proportion, so the funds can be added up first.
 */
export class UnitValues {
  /** The values on the date of the last `seek` start at the offset that it gave. */
  values: Float64Array;
  private readonly mixed: Float64Array;
  private readonly zeros: Float64Array;
  private readonly ones: Float64Array;
  private holdings: readonly Holding[] = [];
  /** For each holding: its share times what its fee has left by `date`, and what the fee leaves over one step. */
  private readonly weights: Float64Array;
  private readonly stepFactors: Float64Array;
  /** Where each holding's fund starts. */
  private readonly starts: Int32Array;
  private date = 0;
  private isMixed = false;

  /** `funds` has each fund's growth, laid out like the prices, one fund after another. */
  constructor(
    private readonly paths: Paths,
    private readonly funds: Float64Array,
  ) {
    this.values = funds;
    const room = funds.length / paths.prices[0].length + FUNDS_A_PASS;
    this.mixed = new Float64Array(paths.count);
    this.zeros = new Float64Array(paths.count);
    this.ones = new Float64Array(paths.count).fill(1);
    this.weights = new Float64Array(room);
    this.starts = new Int32Array(room);
    this.stepFactors = new Float64Array(room);
  }

  start({ contract: { holdings }, rider }: RunOff): void {
    this.values = rider.isCredited ? this.ones : holdings ? this.mixed : this.funds;
    this.holdings = holdings ?? [];
    [this.date, this.isMixed] = [0, false];
    this.weights.fill(0);
    this.holdings.forEach(({ fund, share, fee }, k) => {
      this.starts[k] = fund * this.paths.prices[0].length;
      this.weights[k] = share;
      this.stepFactors[k] = Math.exp(-fee / this.paths.grid.stepsPerYear);
    });
  }

  /** Moves on to a grid date, which must not lie before the last. */
  seek(date: number): number {
    const { values, weights, stepFactors, holdings } = this;
    if (values !== this.mixed) return values === this.ones ? 0 : date * this.paths.count;
    if (this.isMixed && date === this.date) return 0;
    for (; this.date < date; this.date++) for (let k = 0; k < holdings.length; k++) weights[k] *= stepFactors[k];
    this.mix((date * this.paths.count) | 0);
    this.isMixed = true;
    return 0;
  }

  /** The last pass is filled up with weights of 0. */
  private mix(row: number): void {
    const { mixed, zeros, weights, starts, funds } = this;
    const { count } = this.paths;
    for (let k = 0; k === 0 || k < this.holdings.length; k += FUNDS_A_PASS) {
      const a = row + starts[k];
      const b = row + starts[k + 1];
      const c = row + starts[k + 2];
      const d = row + starts[k + 3];
      const e = row + starts[k + 4];
      const wa = weights[k];
      const wb = weights[k + 1];
      const wc = weights[k + 2];
      const wd = weights[k + 3];
      const we = weights[k + 4];
      const before = k === 0 ? zeros : mixed;
      // `| 0` spares each index its check for overflow.
      for (let p = 0; p < count; p++) {
        mixed[p] =
          before[p] +
          (wa * funds[(a + p) | 0] +
            wb * funds[(b + p) | 0] +
            wc * funds[(c + p) | 0] +
            wd * funds[(d + p) | 0] +
            we * funds[(e + p) | 0]);
      }
    }
  }
}
