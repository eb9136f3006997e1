import { primaryBase, lowestRatchet, type Contract } from './contract.js';
import { lapseShare, type Lapse } from './lapse.js';
import type { Mortality } from './mortality.js';
import { survival } from './survival.js';

/**
 * The columns of a run-off, which has a row for each contract date. Bases and the withdrawal are multiples of today's
 * account, before ratchets. A weight is today's account, in money, times the event's probability at base lapse rates.
 */
export enum Field {
  Month,
  /** exp(−fee × years since today). */
  FeeFactor,
  /** The fees since the date before, for each 1 of account after them. */
  FeeWeight,
  DeathWeight,
  DeathBase,
  /** The share of the deaths whose base ratchets. */
  DeathRatchets,
  Withdrawal,
  WithdrawalWeight,
  /** In a group: the account of the members who withdraw on this date, less the group's account. */
  AccountOffset,
  /** What the date takes from the account: the withdrawal, or the change in a group's mean withdrawals to date. */
  Deduction,
  MaturityWeight,
  MaturityBase,
  LapseWeight,
  LapseBase,
  /** The lapses times their surrender charge. */
  ChargeWeight,
  /** 1 on an anniversary that ratchets. */
  Ratchets,
  /** The weight that is left after the date. */
  InForce,
  Size,
}

/** The deterministic projection of a contract or a group: decrements, fees and bases, which no price changes. */
export interface RunOff {
  /** Gives today's account, the fee, and which riders there are and ratchet. */
  readonly contract: Contract;
  /** `[date * Field.Size + field]`, for its own dates alone. */
  readonly dates: Float64Array;
}

/** What the contracts of a claim share. */
export interface Assumptions {
  readonly settlementsPerYear: number;
  readonly lapse?: Lapse;
}

export function runOffOf(contract: Contract, mortality: Mortality | undefined, assumptions: Assumptions): RunOff {
  const { months, fee, monthsToAnniversary, maturity, death, withdrawals } = contract;
  const { lapse, settlementsPerYear } = assumptions;
  const settles = (month: number): boolean => (month - monthsToAnniversary) % (12 / settlementsPerYear) === 0;
  const withdraws = (month: number): boolean => !!withdrawals && (months - month) % withdrawals.monthsApart === 0;
  const own: number[] = [];
  for (let month = 1; month < months; month++) if (settles(month) || withdraws(month)) own.push(month);
  own.push(months);

  const amount = withdrawals ? withdrawals.total / Math.ceil(months / withdrawals.monthsApart) : 0;
  const [primary, ratchets] = [primaryBase(contract), lowestRatchet(contract) !== undefined];
  const dates = new Float64Array(own.length * Field.Size);
  let { account: inForce, policyYear } = contract;
  let [deathBase, base] = [death?.level ?? 0, primary.level];
  own.forEach((month, index) => {
    const [at, from, to] = [index * Field.Size, (own[index - 1] ?? 0) / 12, month / 12];
    const withdrawal = withdraws(month) ? amount : 0;
    const survivors = inForce * (mortality ? survival(mortality, contract, policyYear, from, to) : 1);
    const lapses = lapse && month < months ? survivors * lapseShare(lapse, policyYear, to - from) : 0;
    const anniversary = (month - monthsToAnniversary) % 12 === 0;
    deathBase *= Math.exp((death?.growth ?? 0) * (to - from));
    base = base * Math.exp(primary.growth * (to - from)) - withdrawal;
    dates[at + Field.Month] = month;
    dates[at + Field.FeeFactor] = Math.exp(-fee * to);
    dates[at + Field.FeeWeight] = inForce * Math.expm1(fee * (to - from));
    dates[at + Field.DeathWeight] = death ? inForce - survivors : 0;
    dates[at + Field.DeathBase] = deathBase;
    dates[at + Field.DeathRatchets] = death?.ratchets ? 1 : 0;
    dates[at + Field.Withdrawal] = withdrawal;
    dates[at + Field.WithdrawalWeight] = withdrawal > 0 ? survivors : 0;
    dates[at + Field.Deduction] = withdrawal;
    dates[at + Field.MaturityWeight] = maturity && month === months ? survivors : 0;
    dates[at + Field.MaturityBase] = base;
    dates[at + Field.LapseWeight] = lapses;
    dates[at + Field.LapseBase] = base;
    dates[at + Field.ChargeWeight] = lapses * (lapse?.surrenderCharges?.[policyYear - 1] ?? 0);
    dates[at + Field.Ratchets] = Number(ratchets && anniversary && month < months);
    inForce = month < months ? survivors - lapses : 0;
    dates[at + Field.InForce] = inForce;
    deathBase = Math.max(deathBase - withdrawal, 0);
    if (anniversary) policyYear++;
  });
  return { contract, dates };
}
