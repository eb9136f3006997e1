import { primaryBase, type Contract } from '../account/contract.js';

interface Member {
  readonly index: number;
  readonly weight: number;
  readonly features: readonly number[];
}

/** A cluster, and its best split: at the mean of the feature with the largest variance. */
interface Group {
  readonly members: readonly Member[];
  /** The weighted sum of squares of the feature that varies most. */
  readonly spread: number;
  readonly feature: number;
  readonly mean: number;
}

/** The weight of each feature in the clustering distance, relative to the log of the yearly withdrawal. */
const FEATURE_WEIGHTS = {
  /** In the log of a base. Small, since each month's benefits have their own mean base. */
  base: 0.1,
  /** The same where it drives lapses, which compound. */
  dynamicBase: 0.3,
  fee: 3,
  /** In the month of the anniversary, where the primary base ratchets. */
  anniversary: 0.05,
};
/** Beyond this, a guarantee is as good as sure to be paid, or not to be. */
const MAX_LOG_MONEYNESS = 3;

const bounded = (value: number): number => Math.min(Math.max(Math.log(value), -MAX_LOG_MONEYNESS), MAX_LOG_MONEYNESS);

/** What the members of a group must have alike. Terms, ages and policy years may differ, as the run-off keeps them. */
function featuresOf(contract: Contract, dynamicLapse: boolean): number[] {
  const { months, fee, withdrawals, monthsToAnniversary } = contract;
  const { level, growth, ratchets } = primaryBase(contract);
  if (withdrawals) {
    const years = (Math.ceil(months / withdrawals.monthsApart) * withdrawals.monthsApart) / 12;
    return [bounded(level / years), FEATURE_WEIGHTS.fee * fee, FEATURE_WEIGHTS.base * bounded(level)];
  }
  const baseWeight = dynamicLapse ? FEATURE_WEIGHTS.dynamicBase : FEATURE_WEIGHTS.base;
  const anniversary = ratchets ? FEATURE_WEIGHTS.anniversary * monthsToAnniversary : 0;
  return [
    baseWeight * bounded(level),
    (baseWeight * growth * months) / 24,
    FEATURE_WEIGHTS.fee * fee * baseWeight,
    anniversary,
  ];
}

function groupOf(members: readonly Member[]): Group {
  const sum = (of: (features: readonly number[]) => number): number =>
    members.reduce((total, { weight, features }) => total + weight * of(features), 0);
  const weight = sum(() => 1);
  const cuts = members[0].features.map((_, feature) => {
    const mean = sum((features) => features[feature]) / weight;
    const divides =
      members.some(({ features }) => features[feature] < mean) &&
      members.some(({ features }) => features[feature] >= mean);
    return { members, feature, mean, spread: divides ? sum((features) => (features[feature] - mean) ** 2) : 0 };
  });
  return cuts.reduce((a, b) => (b.spread > a.spread ? b : a));
}

/**
 * The places of the members of at most `most` groups. Withdrawals, ratchets and fixed bases start in a group each.
 * Then the group that varies most is cut at its mean, again and again.
 */
export function groupsOf(contracts: readonly Contract[], most: number, dynamicLapse: boolean): number[][] {
  const kinds = new Map<string, Member[]>();
  contracts.forEach((contract, index) => {
    const { level, ratchets } = primaryBase(contract);
    const kind = contract.withdrawals ? 'withdrawals' : ratchets ? 'ratchet' : 'fixed';
    const members = kinds.get(kind) ?? [];
    members.push({
      index,
      weight: contract.account * Math.max(level, 1),
      features: featuresOf(contract, dynamicLapse),
    });
    kinds.set(kind, members);
  });
  const groups = [...kinds.values()].map(groupOf);
  while (groups.length < most) {
    const widest = groups.reduce((best, { spread }, index) => (spread > groups[best].spread ? index : best), 0);
    const { members, spread, feature, mean } = groups[widest];
    if (spread === 0) break;
    groups[widest] = groupOf(members.filter(({ features }) => features[feature] < mean));
    groups.push(groupOf(members.filter(({ features }) => features[feature] >= mean)));
  }
  return groups.map(({ members }) => members.map(({ index }) => index));
}
