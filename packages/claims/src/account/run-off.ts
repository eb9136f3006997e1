import type { Payment } from '@longhedge/core';
import { primaryBase, type Base, type Contract } from './contract.js';
import { lapseShare, type Lapse } from './lapse.js';
import type { Mortality } from './mortality.js';
import type { AnyRider } from './rider.js';
import { survival, yearlySurvival } from './survival.js';

/**
 * The columns of a run-off, which has a row for each contract date. Bases and the withdrawal are multiples of today's
 * account, before ratchets. A weight is today's account, in money, times the event's probability at base lapse rates.
 */
export enum Field {
  Month,
  /** exp(−all continuous fees × years since today). */
  FeeFactor,
  /** The hedger's fees since the date before, for each 1 of account after them. */
  FeeWeight,
  /** The same for each 1 of base. */
  BaseFeeWeight,
  FeeBase,
  DeathWeight,
  DeathBase,
  /** The share of the deaths whose base ratchets. */
  DeathRatchets,
  /** Those who are alive on one of the rider's regular dates. */
  RiderWeight,
  RiderBase,
  /** The share of those who stay in force for whom this is such a date: 1 or 0 for a single contract. */
  RiderShare,
  Withdrawal,
  /** In a group: the account of the members who take a level withdrawal on this date, less the group's account. */
  AccountOffset,
  /** What level withdrawals take from the account. In a group, it is the change in their mean to date. */
  Deduction,
  MaturityWeight,
  MaturityBase,
  LapseWeight,
  LapseBase,
  /** The lapses times their surrender charge. */
  ChargeWeight,
  /** 1 on an anniversary on which the primary base ratchets. */
  Ratchet,
  DeathRatchet,
  /** The weight that is left after the date. */
  InForce,
  Size,
}

/** The deterministic projection of a contract or a group: decrements, fees and bases, which no price changes. */
export interface RunOff {
  /** Gives today's account, the fees, and which bases there are. */
  readonly contract: Contract;
  readonly rider: AnyRider;
  /** `[date * Field.Size + field]`, for its own dates alone. */
  readonly dates: Float64Array;
  /** The life annuity for each 1 of base, by the month of the maturity that it starts from. */
  readonly annuities?: ReadonlyMap<number, readonly Payment[]>;
}

/** What the contracts of a claim share. */
export interface Assumptions {
  readonly settlementsPerYear: number;
  readonly lapse?: Lapse;
}

/** An anniversary within three days of the last age still ratchets, since ages are rounded. */
const GRACE_MONTHS = 0.11;

export const ratchetsOn = (base: Base | undefined, month: number): boolean =>
  base !== undefined && base.ratchets && month <= 12 * (base.lastYears ?? Infinity) + GRACE_MONTHS;

/** The factor by which a base rolls up between two times. It stops at its last age, or when it would reach its cap. */
function rollUpOf(base?: Base): (from: number, to: number) => number {
  if (!base?.growth) return () => 1;
  const { level, growth, cap, lastYears = Infinity } = base;
  const end = cap === undefined ? lastYears : Math.min(lastYears, Math.log(cap / level) / growth);
  return (from, to) => Math.exp(growth * (Math.min(to, end) - Math.min(from, end)));
}

function annuitiesOf(contract: Contract, rider: AnyRider, mortality?: Mortality): RunOff['annuities'] {
  const amounts = mortality && rider.annuity?.(yearlySurvival(mortality, contract), contract.own ?? {});
  return amounts && new Map([[contract.months, amounts.map((amount, index) => ({ years: index + 1, amount }))]]);
}

export function runOffOf(
  contract: Contract,
  rider: AnyRider,
  mortality: Mortality | undefined,
  { lapse, settlementsPerYear }: Assumptions,
): RunOff {
  const { months, fee, baseFee, monthsToAnniversary, death, dates: regular, withdrawalRate = 0 } = contract;
  const settles = (month: number): boolean => (month - monthsToAnniversary) % (12 / settlementsPerYear) === 0;
  const isRiderDate = (month: number): boolean =>
    !!regular && (month === months || (month >= regular.first && (month - regular.first) % regular.monthsApart === 0));
  const own: number[] = [];
  for (let month = 1; month < months; month++) if (settles(month) || isRiderDate(month)) own.push(month);
  own.push(months);

  const primary = primaryBase(contract);
  const [rollUp, deathRollUp] = [rollUpOf(primary), rollUpOf(death)];
  // Level withdrawals leave nothing to pay.
  const paysAtMaturity = rider.atMaturity && contract.withdrawal === undefined;
  const allFees = fee + contract.otherFee;
  const ownShare = allFees > 0 ? fee / allFees : 0;
  const dates = new Float64Array(own.length * Field.Size);
  let { account: inForce, policyYear } = contract;
  let [deathBase, base] = [death?.level ?? 0, primary.level];
  for (let index = 0, from = 0; index < own.length; index++) {
    const month = own[index];
    const at = index * Field.Size;
    const to = month / 12;
    const riderShare = Number(isRiderDate(month));
    const deduction = riderShare * (contract.withdrawal ?? 0);
    const survivors = inForce * (mortality ? survival(mortality, contract, policyYear, from, to) : 1);
    const lapses = lapse && month < months ? survivors * lapseShare(lapse, policyYear, to - from) : 0;
    const anniversary = (month - monthsToAnniversary) % 12 === 0;
    deathBase *= deathRollUp(from, to);
    base *= rollUp(from, to);
    dates[at + Field.Month] = month;
    dates[at + Field.FeeFactor] = Math.exp(-allFees * to);
    dates[at + Field.FeeWeight] = ownShare * inForce * Math.expm1(allFees * (to - from));
    dates[at + Field.BaseFeeWeight] = inForce * baseFee * (to - from);
    dates[at + Field.FeeBase] = base;
    dates[at + Field.DeathWeight] = death ? inForce - survivors : 0;
    dates[at + Field.DeathBase] = deathBase;
    dates[at + Field.DeathRatchets] = death?.ratchets ? 1 : 0;
    dates[at + Field.RiderWeight] = riderShare * survivors;
    dates[at + Field.RiderBase] = base;
    dates[at + Field.RiderShare] = riderShare;
    dates[at + Field.Withdrawal] = deduction + riderShare * withdrawalRate * base;
    dates[at + Field.Deduction] = deduction;
    base -= deduction;
    dates[at + Field.MaturityWeight] = paysAtMaturity && month === months ? survivors : 0;
    dates[at + Field.MaturityBase] = base;
    dates[at + Field.LapseWeight] = lapses;
    dates[at + Field.LapseBase] = base;
    dates[at + Field.ChargeWeight] = lapses * (lapse?.surrenderCharges?.[policyYear - 1] ?? 0);
    dates[at + Field.Ratchet] = Number(anniversary && month < months && ratchetsOn(primary, month));
    dates[at + Field.DeathRatchet] = Number(anniversary && month < months && ratchetsOn(death, month));
    inForce = month < months ? survivors - lapses : 0;
    dates[at + Field.InForce] = inForce;
    deathBase = Math.max(deathBase - deduction, 0);
    if (anniversary) policyYear++;
    from = to;
  }
  return { contract, rider, dates, annuities: annuitiesOf(contract, rider, mortality) };
}
