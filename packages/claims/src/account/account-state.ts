import type { Contract } from './contract.js';
import { positive } from './rider.js';

/** The contract that is being projected, on each path of a block. Amounts are multiples of today's account. */
export class AccountState {
  /** Fund units, as a share of today's. Level withdrawals make them negative once the account is exhausted. */
  readonly units: Float64Array;
  /** The account as the events of the date in hand have left it. */
  readonly account: Float64Array;
  /** Policies in force under dynamic lapses, divided by those in force under the base lapse rates. */
  readonly persistency: Float64Array;
  /** What renewals have multiplied the primary base by. */
  readonly baseScale: Float64Array;
  /** The highest account on an anniversary on which the primary base ratchets. */
  readonly peak: Float64Array;
  /** What withdrawals that depend on the path have left of the death base, as a share. */
  readonly deathScale: Float64Array;
  /** The same as `peak` for the death base, less the withdrawals since. */
  readonly deathPeak: Float64Array;
  /** The most that can still be withdrawn. */
  readonly balance: Float64Array;
  /** The index's price on the rider's last date. */
  readonly lastPrice: Float64Array;

  constructor(readonly count: number) {
    const column = (): Float64Array => new Float64Array(count);
    [this.units, this.account, this.persistency] = [column(), column(), column()];
    [this.baseScale, this.peak, this.deathScale, this.deathPeak] = [column(), column(), column(), column()];
    [this.balance, this.lastPrice] = [column(), column()];
  }

  /** `price` has the index's prices, which on date 0 have jumped by the factor `shock`. */
  start({ balance = Infinity, indexGrowth }: Contract, price: Float64Array, shock: number): void {
    for (const ones of [this.units, this.persistency, this.baseScale, this.deathScale]) ones.fill(1);
    this.peak.fill(0);
    this.deathPeak.fill(0);
    this.balance.fill(balance);
    if (indexGrowth) for (let p = 0; p < this.count; p++) this.lastPrice[p] = price[p] / (shock * indexGrowth);
  }

  /** Writes the primary base, which would be `scheduled` without renewals and ratchets. */
  baseFrom(scheduled: number, into: Float64Array): Float64Array {
    const { baseScale, peak, count } = this;
    for (let p = 0; p < count; p++) {
      const base = scheduled * baseScale[p];
      into[p] = base + positive(peak[p] - base);
    }
    return into;
  }

  /** Raises `peak` to the account, or to `cap` if that is lower. */
  ratchet(peak: Float64Array, cap?: number): void {
    const { account, count } = this;
    if (cap === undefined) for (let p = 0; p < count; p++) peak[p] += positive(account[p] - peak[p]);
    else for (let p = 0; p < count; p++) peak[p] += positive(Math.min(account[p], cap) - peak[p]);
  }
}
