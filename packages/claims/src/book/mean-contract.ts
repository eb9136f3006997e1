import { lowestRatchet, type Base, type Contract, type Holding } from '../account/contract.js';

/** Weighted means by name, each over those that have such a value. */
class Means<Name> {
  readonly sums = new Map<Name, { sum: number; weight: number }>();

  add(name: Name, value: number | undefined, weight: number): void {
    if (value === undefined) return;
    const each = this.sums.get(name) ?? { sum: 0, weight: 0 };
    each.sum += weight * value;
    each.weight += weight;
    this.sums.set(name, each);
  }

  of(name: Name): number | undefined {
    const each = this.sums.get(name);
    return each && each.sum / each.weight;
  }
}

const NUMBERS = ['fee', 'otherFee', 'baseFee', 'balance', 'indexGrowth'] as const;
const BASE_NUMBERS = ['level', 'cap', 'lastYears'] as const;

/** The members' accounts together, on their mean terms. Its dates are multiples of `spacing` months away. */
export function meanContract(members: Iterable<Contract>, spacing: number): Contract {
  const [terms, own, fundFees] = [new Means<string>(), new Means<string>(), new Means<number>()];
  const bases = { base: new Means<keyof Base>(), death: new Means<keyof Base>() };
  let [account, months] = [0, 0];
  let model: Contract | undefined;
  for (const member of members) {
    const weight = member.account;
    if (!model || (!model.base && member.base)) model = member;
    account += weight;
    months = Math.max(months, member.months);
    for (const name of NUMBERS) terms.add(name, member[name], weight);
    terms.add('anniversary', lowestRatchet(member) && member.monthsToAnniversary, weight);
    terms.add('first', member.dates?.first, weight);
    terms.add('monthsApart', member.dates?.monthsApart, weight);
    for (const name in member.own) own.add(name, member.own[name], weight);
    for (const { fund, share, fee } of member.holdings ?? []) fundFees.add(fund, fee, share * weight);
    for (const which of ['base', 'death'] as const) {
      for (const name of BASE_NUMBERS) bases[which].add(name, member[which]?.[name], weight);
      if (member[which]?.ratchets) bases[which].add('ratchets', 1, weight);
    }
  }
  const meanBase = (means: Means<keyof Base>): Base | undefined => {
    const [level, cap, lastYears] = BASE_NUMBERS.map((name) => means.of(name));
    return level === undefined ? undefined : { level, growth: 0, ratchets: means.sums.has('ratchets'), cap, lastYears };
  };
  const onGrid = (name: string): number | undefined =>
    terms.of(name) && spacing * Math.round((terms.of(name) as number) / spacing);
  const holdings = [...fundFees.sums].map(([fund, { sum, weight }]): Holding => ({
    fund,
    share: weight / account,
    fee: sum / weight,
  }));
  return {
    ...(model as Contract),
    ...Object.fromEntries(NUMBERS.map((name) => [name, terms.of(name)])),
    account,
    months,
    monthsToAnniversary: onGrid('anniversary') ?? 12,
    dates: model?.dates && { first: onGrid('first') as number, monthsApart: onGrid('monthsApart') as number },
    base: meanBase(bases.base),
    death: meanBase(bases.death),
    own: Object.fromEntries([...own.sums.keys()].map((name) => [name, own.of(name) as number])),
    holdings: holdings.length > 0 ? holdings : undefined,
  };
}
