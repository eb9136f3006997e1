import { lowestRatchet, type Base, type Contract } from '../account/contract.js';
import { Field, type RunOff } from '../account/run-off.js';

const WEIGHTS = [
  Field.FeeWeight,
  Field.DeathWeight,
  Field.WithdrawalWeight,
  Field.MaturityWeight,
  Field.LapseWeight,
  Field.ChargeWeight,
];
/** Each amount, and the weight of those whom it concerns. */
const AMOUNTS = [
  [Field.DeathBase, Field.DeathWeight],
  [Field.DeathRatchets, Field.DeathWeight],
  [Field.MaturityBase, Field.MaturityWeight],
  [Field.LapseBase, Field.LapseWeight],
  [Field.Withdrawal, Field.WithdrawalWeight],
];

/** The mean by account, over the members that have such a thing. */
function meanOf(members: readonly Contract[], of: (member: Contract) => number | undefined): number | undefined {
  let [sum, weight] = [0, 0];
  for (const member of members) {
    const value = of(member);
    if (value !== undefined) [sum, weight] = [sum + member.account * value, weight + member.account];
  }
  return weight > 0 ? sum / weight : undefined;
}

/** The members' accounts together, on their mean terms. Its anniversary is a multiple of `spacing` months away. */
function meanContract(members: readonly Contract[], spacing: number): Contract {
  const meanBase = (rider: 'maturity' | 'death'): Base | undefined => {
    const level = meanOf(members, (member) => member[rider]?.level);
    return level === undefined
      ? undefined
      : { level, growth: 0, ratchets: members.some((member) => member[rider]?.ratchets) };
  };
  const anniversary = meanOf(members, (member) => lowestRatchet(member) && member.monthsToAnniversary) ?? 12;
  return {
    ...members[0],
    account: members.reduce((sum, { account }) => sum + account, 0),
    months: members.reduce((most, { months }) => Math.max(most, months), 0),
    fee: meanOf(members, ({ fee }) => fee) ?? 0,
    monthsToAnniversary: spacing * Math.round(anniversary / spacing),
    maturity: meanBase('maturity'),
    death: meanBase('death'),
  };
}

/** Sums over the members of a group, for each month. */
interface Sums {
  /** Laid out like a run-off. An amount is times its weight, and the account offset holds earlier withdrawals. */
  readonly dates: Float64Array;
  /** The weight in force times its withdrawals to date. */
  readonly drawn: Float64Array;
  readonly used: Uint8Array;
}

function addMember({ dates: sums, drawn, used }: Sums, { contract, dates }: RunOff, feeFactor: Float64Array): void {
  let [inForce, withdrawn] = [contract.account, 0];
  for (let at = 0, month = 1; at < dates.length; month++) {
    const to = month * Field.Size;
    if (month === dates[at + Field.Month]) {
      // Without withdrawals, an account with another fee is a known multiple of the group's.
      const scale = contract.withdrawals ? 1 : dates[at + Field.FeeFactor] / feeFactor[month];
      for (const field of WEIGHTS) sums[to + field] += scale * dates[at + field];
      for (const [amount, weight] of AMOUNTS) sums[to + amount] += dates[at + amount] * dates[at + weight];
      sums[to + Field.AccountOffset] += withdrawn * dates[at + Field.WithdrawalWeight];
      withdrawn += dates[at + Field.Withdrawal];
      inForce = scale * dates[at + Field.InForce];
      used[month] = 1;
      at += Field.Size;
    }
    sums[to + Field.InForce] += inForce;
    drawn[month] += inForce * withdrawn;
  }
}

/**
 * One account that stands for those of `members`, whose dates are whole months. Each member's fees, deaths, withdrawals,
 * maturity and lapses keep their own month and weight. The account has paid the mean withdrawals of those still in
 * force, so a member who leaves takes its own along. What is lost is the spread of the bases and of the withdrawals
 * within a month, and that of the anniversaries.
 */
export function merge(members: readonly Contract[], runOffOf: (index: number) => RunOff, spacing: number): RunOff {
  if (members.length === 1) return runOffOf(0);
  const contract = meanContract(members, spacing);
  const { months, fee, monthsToAnniversary } = contract;
  const feeFactor = Float64Array.from({ length: months + 1 }, (_, month) => Math.exp((-fee * month) / 12));
  const sums = {
    dates: new Float64Array((months + 1) * Field.Size),
    drawn: new Float64Array(months + 1),
    used: new Uint8Array(months + 1),
  };
  members.forEach((_, index) => addMember(sums, runOffOf(index), feeFactor));

  const dates: number[] = [];
  for (let month = 1, withdrawn = 0; month <= months; month++) {
    const ratchets = lowestRatchet(contract) && month % 12 === monthsToAnniversary % 12 && month < months;
    if (!sums.used[month] && !ratchets) continue;
    const date = sums.dates.subarray(month * Field.Size, (month + 1) * Field.Size);
    const mean = (sum: number, weight: Field): number => (date[weight] > 0 ? sum / date[weight] : 0);
    date[Field.Month] = month;
    date[Field.FeeFactor] = feeFactor[month];
    date[Field.Ratchets] = ratchets ? 1 : 0;
    for (const [amount, weight] of AMOUNTS) date[amount] = mean(date[amount], weight);
    date[Field.AccountOffset] = withdrawn - mean(date[Field.AccountOffset], Field.WithdrawalWeight);
    date[Field.Deduction] = date[Field.InForce] > 0 ? mean(sums.drawn[month], Field.InForce) - withdrawn : 0;
    withdrawn += date[Field.Deduction];
    dates.push(...date);
  }
  return { contract, dates: Float64Array.from(dates) };
}
