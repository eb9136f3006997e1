import type { ClaimState, Paths, Series } from '@longhedge/core';
import { primaryBase, lowestRatchet, type Base, type Contract } from './contract.js';
import type { Lapse } from './lapse.js';
import { positive, type StateObserver } from './projection.js';

/** A fund that has lost everything still needs a finite strike. */
const LEAST_ACCOUNT = 1e-9;

const ratio = (name: string): ClaimState => ({ name, scale: 'ratio' });
const sum = (name: string): ClaimState => ({ ...ratio(name), amount: Math.expm1 });

/** The base whose place against the account tells where every base of a contract without withdrawals stands. */
export function strikeBase(contract: Contract): Base {
  return lowestRatchet(contract) ?? primaryBase(contract);
}

/** At most four sums, for any number of contracts. */
export function summedStates(contracts: readonly Contract[], lapse?: Lapse): ClaimState[] {
  const withdrawing = contracts.filter(({ withdrawals }) => withdrawals).length;
  return [
    sum('account'),
    ...(withdrawing > 0 && withdrawing < contracts.length ? [sum('withdrawal-account')] : []),
    ...(contracts.some(lowestRatchet) ? [sum('ratchet')] : []),
    ...(lapse && (lapse.dynamic || withdrawing > 0) ? [ratio('in-force')] : []),
  ];
}

/** Without withdrawals, one contract is described by its strike; its account too only where the index is not its fund. */
export function contractStates(contract: Contract, hasFund: boolean, lapse?: Lapse): ClaimState[] {
  const sums = summedStates([contract], lapse);
  if (contract.withdrawals) return sums;
  const needed = sums.filter(({ name }) => name === 'in-force' || (name === 'account' && hasFund));
  return [{ name: 'strike', scale: 'level' }, ...needed];
}

/** Marks contracts to market on every date of the grid, and writes whichever of the states there is room for. */
export class Marking {
  constructor(
    private readonly paths: Paths,
    private readonly fund: Float64Array,
    private readonly states: Partial<Series>,
    private readonly notional: number,
    private readonly asset: number,
  ) {
    for (const values of Object.values(states)) values?.fill(0);
  }

  observer(contract: Contract): StateObserver {
    const { fund, notional } = this;
    const { grid, count, prices } = this.paths;
    const { strike, ratchet, 'in-force': inForce, account, 'withdrawal-account': withdrawing } = this.states;
    const accounts = (contract.withdrawals && withdrawing) ?? account;
    const base = strikeBase(contract);
    // Withdrawals wear a base down, so that any peak may come to matter.
    const least = contract.withdrawals ? 0 : base.level;
    return (from, to, weight, { units, highWaterMark, persistency }) => {
      const [share, first] = [weight / notional, from * count];
      for (let date = from, row = first; date < to; date++, row += count) {
        const time = date / grid.stepsPerYear;
        const feeFactor = Math.exp(-contract.fee * time);
        if (accounts)
          for (let p = 0; p < count; p++) accounts[row + p] += share * feeFactor * persistency[p] * positive(units[p]);
        if (inForce) for (let p = 0; p < count; p++) inForce[row + p] += share * persistency[p];
        if (ratchet && base.ratchets) {
          for (let p = 0; p < count; p++) {
            ratchet[row + p] +=
              0.5 * share * persistency[p] * (highWaterMark[p] + least + Math.abs(highWaterMark[p] - least));
          }
        }
        if (!strike) continue;
        const [level, price] = [base.level * Math.exp(base.growth * time), prices[this.asset]];
        for (let p = 0, i = row; p < count; p++, i++) {
          strike[i] = (price[i] * Math.max(level, highWaterMark[p])) / (feeFactor * Math.max(fund[i], LEAST_ACCOUNT));
        }
      }
    };
  }

  /** Sums of money become log(1 + sum): as they are near an empty account, and without the long tail of a price. */
  finish(): void {
    const { fund, states } = this;
    for (const units of [states.account, states['withdrawal-account']]) {
      for (let i = 0; units && i < units.length; i++) units[i] = Math.log(1 + units[i] * fund[i]);
    }
    const { ratchet } = states;
    for (let i = 0; ratchet && i < ratchet.length; i++) ratchet[i] = Math.log(1 + ratchet[i]);
  }
}
