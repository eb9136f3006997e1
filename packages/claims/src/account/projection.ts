import type { ClaimPart, ClaimPaths, Paths } from '@longhedge/core';
import { primaryBase, type Contract } from './contract.js';
import type { Lapse } from './lapse.js';
import { Field, type RunOff } from './run-off.js';

const PARTS = {
  maturities: { name: 'maturity-benefits' },
  deaths: { name: 'death-benefits' },
  withdrawals: { name: 'withdrawal-benefits' },
  fees: { name: 'account-fees', income: true },
  charges: { name: 'surrender-charges', income: true },
} as const;

export function partsOf(contracts: readonly Contract[], lapse?: Lapse): ClaimPart[] {
  return [
    ...(contracts.some(({ maturity }) => maturity) ? [PARTS.maturities] : []),
    ...(contracts.some(({ death }) => death) ? [PARTS.deaths] : []),
    ...(contracts.some(({ withdrawals }) => withdrawals) ? [PARTS.withdrawals] : []),
    PARTS.fees,
    ...(lapse?.surrenderCharges ? [PARTS.charges] : []),
  ];
}

/** The state of the contract being projected, on each path. Amounts are multiples of today's account. */
export interface AccountState {
  /** Fund units after withdrawals, as a share of today's. Negative once the account is exhausted. */
  readonly units: Float64Array;
  /** The highest account on an anniversary, less the withdrawals since. */
  readonly highWaterMark: Float64Array;
  /** Policies in force under dynamic lapses, divided by those in force under the base lapse rates. */
  readonly persistency: Float64Array;
}

/** Receives the account state and the in-force weight that hold from grid date `from` up to, but not on, `to`. */
export type StateObserver = (from: number, to: number, inForce: number, accountState: AccountState) => void;

const STATIC_LAPSE = { sensitivity: 0, threshold: 0, floor: 1, cap: 1 };
/** Keeps a quotient finite when an account is empty. */
const TINY = 1e-100;
/** An account counts as exhausted below this share of the remaining withdrawals. */
const EMPTY = 1e-9;

/** max(x, 0) without a branch, since a sign that varies at random across paths defeats branch prediction. */
export const positive = (x: number): number => 0.5 * (x + Math.abs(x));

/** Adds up the cash flows of contracts on one block of paths. */
export class Projection {
  private readonly flows: Readonly<Record<keyof typeof PARTS, Float64Array>>;
  /** Income goes into its parts as a positive number, and into the cash flows as a negative one. */
  private readonly incomeSign: number;

  constructor(
    private readonly paths: Paths,
    private readonly fund: Float64Array,
    private readonly accountState: AccountState,
    private readonly into: Pick<ClaimPaths, 'cashFlows' | 'parts'>,
    private readonly dynamic?: Lapse['dynamic'],
  ) {
    const target = (part: keyof typeof PARTS): Float64Array => into.parts?.[PARTS[part].name] ?? into.cashFlows;
    this.flows = {
      maturities: target('maturities'),
      deaths: target('deaths'),
      withdrawals: target('withdrawals'),
      fees: target('fees'),
      charges: target('charges'),
    };
    this.incomeSign = into.parts ? 1 : -1;
  }

  add({ contract, dates }: RunOff, observe?: StateObserver): void {
    const { accountState, paths } = this;
    const primaryRatchets = Number(primaryBase(contract).ratchets);
    accountState.units.fill(1);
    accountState.highWaterMark.fill(0);
    accountState.persistency.fill(1);
    let [last, inForce] = [0, contract.account];
    for (let at = 0; at < dates.length; at += Field.Size) {
      const date = Math.round((dates[at + Field.Month] * paths.grid.stepsPerYear) / 12);
      observe?.(last, date, inForce, accountState);
      this.settle(contract, primaryRatchets, dates, at, date * paths.count);
      last = date;
      inForce = dates[at + Field.InForce];
    }
    observe?.(last, last + 1, inForce, accountState);
  }

  /** Sums the parts into the net cash flows, if parts were requested. */
  finish(): void {
    const { cashFlows, parts } = this.into;
    for (const part of Object.values<ClaimPart>(PARTS)) {
      const [amounts, sign] = [parts?.[part.name], part.income ? -1 : 1];
      for (let i = 0; amounts && i < amounts.length; i++) cashFlows[i] += sign * amounts[i];
    }
  }

  /** The events of one date, in their order: fees, deaths, the withdrawal, maturity, lapses, the ratchet. */
  private settle(contract: Contract, primaryRatchets: number, dates: Float64Array, at: number, row: number): void {
    const { fund, incomeSign } = this;
    const { units, highWaterMark, persistency } = this.accountState;
    const { maturities, deaths, withdrawals, fees, charges } = this.flows;
    const feeFactor = dates[at + Field.FeeFactor];
    const feeWeight = incomeSign * dates[at + Field.FeeWeight];
    const deathWeight = dates[at + Field.DeathWeight];
    const deathBase = dates[at + Field.DeathBase];
    const deathRatchets = dates[at + Field.DeathRatchets];
    const withdrawal = dates[at + Field.Withdrawal];
    const withdrawalWeight = dates[at + Field.WithdrawalWeight];
    const accountOffset = dates[at + Field.AccountOffset];
    const deduction = dates[at + Field.Deduction];
    const maturityWeight = dates[at + Field.MaturityWeight];
    const maturityBase = dates[at + Field.MaturityBase];
    const lapseBase = dates[at + Field.LapseBase];
    const chargeWeight = incomeSign * dates[at + Field.ChargeWeight];
    const ratchets = dates[at + Field.Ratchets] > 0;
    const lapseOdds = dates[at + Field.LapseWeight] / (dates[at + Field.InForce] + TINY);
    const canEmpty = contract.withdrawals !== undefined;
    const lapsesVary = lapseOdds > 0 && (canEmpty || this.dynamic !== undefined);
    const { sensitivity, threshold, floor, cap } = this.dynamic ?? STATIC_LAPSE;
    // Caps the multiplier so that lapses never exceed the policies in force.
    const maxMultiplier = Math.min(cap, 1 + 1 / lapseOdds);

    for (let path = 0, i = row, count = this.paths.count; path < count; path++, i++) {
      const unitValue = feeFactor * fund[i];
      const share = persistency[path];
      const balance = units[path] * unitValue;
      let account = positive(balance);
      fees[i] += feeWeight * share * account;
      if (deathWeight > 0) {
        const base = deathBase + deathRatchets * positive(highWaterMark[path] - deathBase);
        deaths[i] += deathWeight * share * positive(base - account);
      }
      if (canEmpty) {
        withdrawals[i] += withdrawalWeight * share * positive(withdrawal - positive(balance + accountOffset));
        account = positive(balance - deduction);
        units[path] -= deduction / (unitValue + TINY);
        highWaterMark[path] -= deduction;
      }
      if (maturityWeight > 0) {
        const base = maturityBase + primaryRatchets * positive(highWaterMark[path] - maturityBase);
        maturities[i] += maturityWeight * share * positive(base - account);
      }
      let multiplier = 1;
      if (lapsesVary) {
        const base = lapseBase + primaryRatchets * positive(highWaterMark[path] - lapseBase);
        const unbounded = 1 - sensitivity * (base / (account + TINY) - threshold);
        multiplier =
          canEmpty && account <= EMPTY * Math.abs(base)
            ? 0
            : maxMultiplier - positive(maxMultiplier - floor - positive(unbounded - floor));
        persistency[path] = share * (1 + (1 - multiplier) * lapseOdds);
      }
      if (chargeWeight !== 0) charges[i] += chargeWeight * multiplier * share * account;
      if (ratchets) highWaterMark[path] += positive(account - highWaterMark[path]);
    }
  }
}
