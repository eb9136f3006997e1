import { basesOf, followsFund, primaryBase, type Contract } from '../account/contract.js';
import { riderOf } from '../riders/index.js';
import type { FundColumn } from './funds.js';
import { sharedIndices } from './packed.js';

/** The contracts of one kind. For each, `rows` has its place in the book, its weight and its features. */
interface Kind {
  readonly width: number;
  readonly rows: number[];
}

const [PLACE, WEIGHT, FEATURES] = [0, 1, 2];

/** A cluster, and its best split: at the mean of the feature with the largest variance. */
interface Group {
  readonly kind: Kind;
  /** Where each member starts in the kind's rows. */
  readonly members: Uint32Array;
  /** The weighted sum of squares of the feature that varies most. */
  readonly spread: number;
  readonly feature: number;
  readonly mean: number;
}

/** The weight of each feature in the clustering distance, relative to the log of the yearly withdrawal. */
const FEATURE_WEIGHTS = {
  /** In the log of a base. Small, since each month's benefits have their own mean base. */
  base: 0.1,
  /** The same where it drives lapses, which compound, or where a rider feeds it back into the account. */
  dynamicBase: 0.3,
  fee: 3,
  /** In the month of the anniversary, where the primary base ratchets. */
  anniversary: 0.05,
  /** In the years until withdrawals start. */
  waiting: 0.05,
  /** In the share of the account that is in an asset. */
  asset: 1,
};
/** Beyond this, a guarantee is as good as sure to be paid, or not to be. */
const MAX_LOG_MONEYNESS = 3;

const bounded = (value: number): number => Math.min(Math.max(Math.log(value), -MAX_LOG_MONEYNESS), MAX_LOG_MONEYNESS);

/** Contracts of different kinds never share a group, since no mean account could stand for both. */
function kindOf(contract: Contract): string {
  const { withdrawal, withdrawalRate, death, baseFee, lastAge } = contract;
  const rider = riderOf(contract);
  const limits = basesOf(contract).some(({ cap, lastYears }) => (cap ?? lastYears) !== undefined);
  const isPlain = withdrawal === undefined && !contract.dates && lastAge === undefined;
  return [
    isPlain ? '' : rider.type,
    withdrawal !== undefined || primaryBase(contract).ratchets,
    withdrawalRate !== undefined && (death ? 'death' : 'life'),
    baseFee > 0,
    limits,
    rider.kind?.(contract),
  ].join();
}

/** What the members of a group must have alike. Terms, ages and policy years may differ, as the run-off keeps them. */
function featuresOf(contract: Contract, dynamicLapse: boolean): number[] {
  const { months, dates, withdrawalRate, balance, monthsToAnniversary } = contract;
  const { level, growth, ratchets } = primaryBase(contract);
  const fee = FEATURE_WEIGHTS.fee * (contract.fee + contract.otherFee + contract.baseFee * Math.min(level, 3));
  if (dates && contract.withdrawal !== undefined) {
    const years = (Math.ceil(months / dates.monthsApart) * dates.monthsApart) / 12;
    return [bounded(level / years), fee, FEATURE_WEIGHTS.base * bounded(level)];
  }
  if (dates && withdrawalRate !== undefined) {
    const yearly = (12 * withdrawalRate * level) / dates.monthsApart;
    // Against the allowance, since both are huge beside an empty account.
    const years = balance === undefined || yearly === 0 ? 0 : Math.log1p(balance / yearly);
    return [bounded(yearly), fee, years, (growth * months) / 48, (FEATURE_WEIGHTS.waiting * dates.first) / 12];
  }
  const baseWeight = dynamicLapse || !followsFund(contract) ? FEATURE_WEIGHTS.dynamicBase : FEATURE_WEIGHTS.base;
  return [
    baseWeight * bounded(level),
    (baseWeight * growth * months) / 24,
    fee * baseWeight,
    ratchets ? FEATURE_WEIGHTS.anniversary * monthsToAnniversary : 0,
    ...(riderOf(contract).features?.(contract, contract.own ?? {}) ?? []),
  ];
}

function groupOf(kind: Kind, members: Uint32Array): Group {
  const { rows, width } = kind;
  let best: Group | undefined;
  for (let feature = FEATURES; feature < width; feature++) {
    let [weight, sum, squares, below] = [0, 0, 0, 0];
    for (const at of members) {
      weight += rows[at + WEIGHT];
      sum += rows[at + WEIGHT] * rows[at + feature];
    }
    const mean = sum / weight;
    for (const at of members) {
      squares += rows[at + WEIGHT] * (rows[at + feature] - mean) ** 2;
      if (rows[at + feature] < mean) below++;
    }
    const spread = below > 0 && below < members.length ? squares : 0;
    if (!best || spread > best.spread) best = { kind, members, feature, mean, spread };
  }
  return best as Group;
}

/** Takes the contracts of a book one by one, and then cuts them into groups. */
export class Grouping {
  private readonly kinds = new Map<string, Kind>();
  /** For each asset that a fund names, and for the claim's own: each fund's share in it. */
  private readonly stakes: readonly (readonly number[])[];
  private count = 0;

  constructor(
    private readonly dynamicLapse: boolean,
    funds: readonly FundColumn[],
  ) {
    const weights = funds.map(({ fund }) => (fund.weights ?? { '': fund.beta ?? 1 }) as Record<string, number>);
    const assets = new Set(weights.flatMap(Object.keys));
    this.stakes = [...assets].map((asset) => weights.map((each) => (Object.hasOwn(each, asset) ? each[asset] : 0)));
  }

  add(contract: Contract): void {
    const { account, holdings = [] } = contract;
    const mix = this.stakes.map(
      (stakes) => FEATURE_WEIGHTS.asset * holdings.reduce((sum, { fund, share }) => sum + share * stakes[fund], 0),
    );
    const weight = account * Math.max(primaryBase(contract).level, 1);
    const row = [this.count++, weight, ...featuresOf(contract, this.dynamicLapse), ...mix];
    const name = kindOf(contract);
    const kind = this.kinds.get(name) ?? { width: row.length, rows: [] };
    this.kinds.set(name, kind);
    kind.rows.push(...row);
  }

  /**
   * The places of the members of `most` groups, or of one for each kind if there are more kinds. The group that varies
   * most is cut at its mean, again and again.
   */
  groups(most: number): Uint32Array[] {
    const groups = [...this.kinds.values()].map((kind) =>
      groupOf(
        kind,
        new Uint32Array(kind.rows.length / kind.width).map((_, member) => member * kind.width),
      ),
    );
    while (groups.length < most) {
      const widest = groups.reduce((best, { spread }, index) => (spread > groups[best].spread ? index : best), 0);
      const { kind, members, spread, feature, mean } = groups[widest];
      if (spread === 0) break;
      const side = (below: boolean): Uint32Array => members.filter((at) => kind.rows[at + feature] < mean === below);
      groups[widest] = groupOf(kind, side(true));
      groups.push(groupOf(kind, side(false)));
    }
    return groups.map(({ kind, members }) => sharedIndices(members.map((at) => kind.rows[at + PLACE])));
  }
}
