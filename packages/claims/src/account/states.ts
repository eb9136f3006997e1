import type { ClaimState, Paths, Series } from '@longhedge/core';
import { basesOf, followsFund, lowestRatchet, primaryBase, withdraws, type Base, type Contract } from './contract.js';
import type { Lapse } from './lapse.js';
import type { Projection, StateObserver } from './projection.js';
import { positive } from './rider.js';
import type { RunOff } from './run-off.js';

/** A fund that has lost everything still needs a finite strike. */
const LEAST_ACCOUNT = 1e-9;

const ratio = (name: string): ClaimState => ({ name, scale: 'ratio' });
const sum = (name: string): ClaimState => ({ ...ratio(name), amount: Math.expm1 });
const SUMS = ['account', 'withdrawal-account', 'ratchet', 'credited-account', 'indexed-account'];

/** A contract with its rider. */
export type Insured = Pick<RunOff, 'contract' | 'rider'>;

/** The base whose place against the account tells where every base of a contract that `hasStrike` stands. */
export function strikeBase(contract: Contract): Base {
  return lowestRatchet(contract) ?? primaryBase(contract);
}

export const hasStrike = (contract: Contract): boolean =>
  followsFund(contract) && basesOf(contract).every(({ cap, lastYears }) => (cap ?? lastYears) === undefined);

const hasPathBase = ({ contract, rider }: Insured): boolean => Boolean(rider.resetsBase ?? lowestRatchet(contract));

/** At most six sums, for any number of contracts. `all` has at least one of each sort. */
export function summedStates(all: readonly Insured[], lapse?: Lapse): ClaimState[] {
  const invested = all.filter(({ rider }) => !rider.isCredited);
  const withdrawing = invested.filter(({ contract }) => withdraws(contract)).length;
  const canEmpty = withdrawing > 0 || all.some(({ contract }) => contract.baseFee > 0);
  return [
    ...(invested.length > 0 ? [sum('account')] : []),
    ...(withdrawing > 0 && withdrawing < invested.length ? [sum('withdrawal-account')] : []),
    ...(invested.length < all.length ? [sum('credited-account'), sum('indexed-account')] : []),
    ...(all.some(hasPathBase) ? [sum('ratchet')] : []),
    ...(lapse && (lapse.dynamic || canEmpty) ? [ratio('in-force')] : []),
  ];
}

/** One contract is described by its strike where it has one; its account too only where the index is not its fund. */
export function contractStates(insured: Insured, hasFund: boolean, lapse?: Lapse): ClaimState[] {
  const sums = summedStates([insured], lapse);
  if (!hasStrike(insured.contract)) return sums;
  const needed = sums.filter(({ name }) => name === 'in-force' || (name === 'account' && hasFund));
  return [{ name: 'strike', scale: 'level' }, ...needed];
}

/** Marks contracts to market on the dates of the grid, and writes whichever of the states there is room for. */
export class Marking {
  constructor(
    private readonly paths: Paths,
    private readonly projection: Projection,
    private readonly states: Partial<Series>,
    private readonly notional: number,
    private readonly asset: number,
    /** Only every so many dates are marked. */
    private readonly stride = 1,
  ) {
    for (const values of Object.values(states)) values?.fill(0);
  }

  observer(insured: Insured): StateObserver {
    const { contract, rider } = insured;
    const { states, projection, paths, stride } = this;
    const { state, unitValues } = projection;
    const invested = (withdraws(contract) ? states['withdrawal-account'] : undefined) ?? states.account;
    const accounts = rider.isCredited ? states['credited-account'] : invested;
    const indexed = rider.isCredited ? states['indexed-account'] : undefined;
    const ratchet = hasPathBase(insured) ? states.ratchet : undefined;
    const { strike, 'in-force': inForce } = states;
    const [base, primary] = [strikeBase(contract), primaryBase(contract)];
    const followsPrimary = primary.ratchets || rider.resetsBase;
    const peak = followsPrimary ? state.peak : state.deathPeak;
    // Withdrawals wear a death base down, so that any peak may come to matter.
    const least = !withdraws(contract) ? base.level : followsPrimary ? primary.level : 0;
    return (from, to, weight) => {
      const share = weight / this.notional;
      for (let date = stride * Math.ceil(from / stride); date < to; date += stride) {
        const time = date / paths.grid.stepsPerYear;
        const feeFactor = Math.exp(-(contract.fee + contract.otherFee) * time);
        const row = date * paths.count;
        const at = unitValues.seek(date);
        if (accounts) this.addAccounts(accounts, row, at, share * feeFactor);
        if (indexed) this.addIndexed(indexed, row, share * feeFactor);
        if (inForce) this.addInForce(inForce, row, share);
        if (ratchet) this.addBases(ratchet, row, share, peak, least);
        if (strike) this.setStrikes(strike, row, at, feeFactor, peak, base.level * Math.exp(base.growth * time));
      }
    };
  }

  /** Sums of money become log(1 + sum): as they are near an empty account, and without the long tail of a price. */
  finish(): void {
    const [{ count }, { stride }] = [this.paths, this];
    for (const sums of SUMS.map((name) => this.states[name])) {
      for (let row = 0; sums && row < sums.length; row += stride * count) {
        for (let i = row; i < row + count; i++) sums[i] = Math.log(1 + sums[i]);
      }
    }
  }

  private addAccounts(sums: Float64Array, row: number, at: number, share: number): void {
    const { count, units, persistency } = this.projection.state;
    const { values } = this.projection.unitValues;
    for (let p = 0; p < count; p++) sums[row + p] += share * persistency[p] * positive(units[p]) * values[at + p];
  }

  private addIndexed(sums: Float64Array, row: number, share: number): void {
    const { count, units, persistency, lastPrice } = this.projection.state;
    const price = this.paths.prices[this.asset];
    for (let p = 0; p < count; p++) {
      sums[row + p] += (share * persistency[p] * units[p] * price[row + p]) / (lastPrice[p] + LEAST_ACCOUNT);
    }
  }

  private addInForce(sums: Float64Array, row: number, share: number): void {
    const { count, persistency } = this.projection.state;
    for (let p = 0; p < count; p++) sums[row + p] += share * persistency[p];
  }

  private addBases(sums: Float64Array, row: number, share: number, peak: Float64Array, least: number): void {
    const { count, persistency, baseScale } = this.projection.state;
    for (let p = 0; p < count; p++) {
      const level = least * baseScale[p];
      sums[row + p] += share * persistency[p] * (level + positive(peak[p] - level));
    }
  }

  private setStrikes(
    into: Float64Array,
    row: number,
    at: number,
    feeFactor: number,
    peak: Float64Array,
    level: number,
  ): void {
    const { values } = this.projection.unitValues;
    const price = this.paths.prices[this.asset];
    for (let p = 0; p < this.paths.count; p++) {
      into[row + p] =
        (price[row + p] * Math.max(level, peak[p])) / (feeFactor * Math.max(values[at + p], LEAST_ACCOUNT));
    }
  }
}
