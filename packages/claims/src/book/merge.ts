import type { Payment } from '@longhedge/core';
import { followsFund, primaryBase, type Contract } from '../account/contract.js';
import { Field, ratchetsOn, type RunOff } from '../account/run-off.js';
import { riderOf } from '../riders/index.js';

const WEIGHTS = [
  Field.FeeWeight,
  Field.BaseFeeWeight,
  Field.DeathWeight,
  Field.RiderWeight,
  Field.MaturityWeight,
  Field.LapseWeight,
  Field.ChargeWeight,
];
/** Each amount, and the weight of those whom it concerns. */
const AMOUNTS = [
  [Field.FeeBase, Field.BaseFeeWeight],
  [Field.DeathBase, Field.DeathWeight],
  [Field.DeathRatchets, Field.DeathWeight],
  [Field.RiderBase, Field.RiderWeight],
  [Field.RiderShare, Field.InForce],
  [Field.Withdrawal, Field.RiderWeight],
  [Field.MaturityBase, Field.MaturityWeight],
  [Field.LapseBase, Field.LapseWeight],
];
/** A group's annuities have one payment for so many years, at their mean time, since each costs a bond's price. */
const YEARS_A_PAYMENT = 4;

/** Sums over the members of a group, for each month. */
interface Sums {
  /** Laid out like a run-off. An amount is times its weight, and the account offset holds earlier withdrawals. */
  readonly dates: Float64Array;
  /** The weight in force times its level withdrawals to date. */
  readonly drawn: Float64Array;
  readonly used: Uint8Array;
  /** The payments of the annuities that start in a month, in money. Their years are times their amounts. */
  readonly annuities: Map<number, { years: number; amount: number }[]>;
}

function addMember({ dates: sums, drawn, used }: Sums, { contract, dates }: RunOff, feeFactor: Float64Array): void {
  const isScaled = followsFund(contract);
  let [inForce, withdrawn] = [contract.account, 0];
  for (let at = 0, month = 1; at < dates.length; month++) {
    const to = month * Field.Size;
    if (month === dates[at + Field.Month]) {
      // An account that only follows its fund, with another fee, is a known multiple of the group's.
      const scale = isScaled ? dates[at + Field.FeeFactor] / feeFactor[month] : 1;
      for (const field of WEIGHTS) sums[to + field] += scale * dates[at + field];
      for (const pair of AMOUNTS) sums[to + pair[0]] += dates[at + pair[0]] * dates[at + pair[1]];
      sums[to + Field.AccountOffset] += withdrawn * dates[at + Field.RiderWeight];
      withdrawn += dates[at + Field.Deduction];
      inForce = scale * dates[at + Field.InForce];
      used[month] = 1;
      at += Field.Size;
    }
    sums[to + Field.InForce] += inForce;
    drawn[month] += inForce * withdrawn;
  }
}

function addAnnuity({ annuities: sums }: Sums, { annuities = new Map(), dates }: RunOff): void {
  const last = dates.length - Field.Size;
  const base = dates[last + Field.MaturityWeight] * dates[last + Field.MaturityBase];
  for (const [month, payments] of annuities) {
    const lumps = sums.get(month) ?? [];
    sums.set(month, lumps);
    for (const { years, amount } of payments as readonly Payment[]) {
      const lump = (lumps[Math.floor((years - 1) / YEARS_A_PAYMENT)] ??= { years: 0, amount: 0 });
      lump.years += base * amount * years;
      lump.amount += base * amount;
    }
  }
}

/**
 * One account, on the terms of `contract`, that stands for those of `members`, whose dates are whole months. Each
 * member's fees, deaths, withdrawals, benefits and lapses keep their own month and weight. The account has paid the
 * mean withdrawals of those still in force. What is lost is the spread of the accounts, of
 * the bases within a month, and of the anniversaries.
 */
export function merge(contract: Contract, members: Iterable<RunOff>): RunOff {
  const { months, fee, otherFee, monthsToAnniversary } = contract;
  const feeFactor = Float64Array.from({ length: months + 1 }, (_, month) => Math.exp((-(fee + otherFee) * month) / 12));
  const sums: Sums = {
    dates: new Float64Array((months + 1) * Field.Size),
    drawn: new Float64Array(months + 1),
    used: new Uint8Array(months + 1),
    annuities: new Map(),
  };
  for (const member of members) {
    addMember(sums, member, feeFactor);
    addAnnuity(sums, member);
  }

  const dates: number[] = [];
  const annuities = new Map<number, Payment[]>();
  for (let month = 1, withdrawn = 0; month <= months; month++) {
    const isAnniversary = month % 12 === monthsToAnniversary % 12 && month < months;
    const ratchets = [primaryBase(contract), contract.death].map((base) => isAnniversary && ratchetsOn(base, month));
    if (!sums.used[month] && !ratchets.includes(true)) continue;
    const date = sums.dates.subarray(month * Field.Size, (month + 1) * Field.Size);
    const lumps = sums.annuities.get(month)?.filter(({ amount }) => amount > 0);
    const bases = date[Field.MaturityBase];
    if (lumps)
      annuities.set(
        month,
        lumps.map(({ years, amount }) => ({ years: years / amount, amount: amount / bases })),
      );
    const mean = (sum: number, weight: Field): number => (date[weight] > 0 ? sum / date[weight] : 0);
    date[Field.Month] = month;
    date[Field.FeeFactor] = feeFactor[month];
    [date[Field.Ratchet], date[Field.DeathRatchet]] = ratchets.map(Number);
    for (const [amount, weight] of AMOUNTS) date[amount] = mean(date[amount], weight);
    date[Field.AccountOffset] = withdrawn - mean(date[Field.AccountOffset], Field.RiderWeight);
    date[Field.Deduction] = date[Field.InForce] > 0 ? mean(sums.drawn[month], Field.InForce) - withdrawn : 0;
    withdrawn += date[Field.Deduction];
    dates.push(...date);
  }
  return { contract, rider: riderOf(contract), dates: Float64Array.from(dates), annuities };
}
