import { bondPrices, type BondPrices, type Market, type Paths, type Payment } from '@longhedge/core';
import { AccountState } from './account-state.js';
import { primaryBase, withdraws, type Contract } from './contract.js';
import type { Lapse } from './lapse.js';
import { ACCOUNT_FEES, BASE_FEES, DEATH_BENEFITS, SURRENDER_CHARGES } from './parts.js';
import { positive, type RiderDate } from './rider.js';
import { Field, type RunOff } from './run-off.js';
import { UnitValues } from './unit-values.js';

/** Where cash flows are added up. */
export interface Destination {
  /** The array for one of the claim's parts. */
  amountsOf(part: string): Float64Array;
  /** 1 where income has arrays of its own, and −1 where it is set against benefits. */
  readonly incomeSign: number;
  /** Today's curve by grid date. With it, the arrays take each path's present value. Without, they are like the prices. */
  readonly discounts?: Float64Array;
}

/** What the projections of a claim share. */
export interface Surroundings {
  readonly market: Market;
  /** The index of the claim's asset, and the factor by which its price has jumped since the accounts were stated. */
  readonly asset: number;
  readonly shock: number;
  readonly dynamic?: Lapse['dynamic'];
}

/** Receives the in-force weight that holds, with the account state, from grid date `from` up to, but not on, `to`. */
export type StateObserver = (from: number, to: number, inForce: number) => void;

const STATIC_LAPSE = { sensitivity: 0, threshold: 0, floor: 1, cap: 1 };
/** Keeps a quotient finite when an account is empty. */
const TINY = 1e-100;
/** An account counts as exhausted below this share of its base. */
const EMPTY = 1e-9;

/** A run-off's annuities are prepared once for each market. */
const annuityPrices = new WeakMap<Market, WeakMap<readonly Payment[], BondPrices>>();

/** Projects contracts, one after another, on one block of paths. Each event of a date is one pass over the paths. */
export class Projection {
  readonly state: AccountState;
  readonly unitValues: UnitValues;
  private readonly count: number;
  private readonly base: Float64Array;
  private readonly benefit: Float64Array;
  private readonly scratch: Float64Array;
  private readonly deflated: Float64Array;

  // The date in hand. Its row of the run-off starts at `at`, and its unit values at `unitsAt`.
  private dates: Float64Array = new Float64Array(0);
  private at = 0;
  private date = 0;
  private unitsAt = 0;
  // An amount on path p is multiplied by `discount` and by `shares[p]`, and added at `into + p`.
  private into = 0;
  private discount = 1;
  private shares: Float64Array;

  /** `funds` has each fund's growth on `paths`, one fund after another. */
  constructor(
    private readonly paths: Paths,
    funds: Float64Array,
    private readonly surroundings: Surroundings,
  ) {
    const column = (): Float64Array => new Float64Array(paths.count);
    this.count = paths.count;
    this.state = new AccountState(paths.count);
    this.unitValues = new UnitValues(paths, funds);
    [this.base, this.benefit, this.scratch, this.deflated] = [column(), column(), column(), column()];
    this.shares = this.state.persistency;
  }

  /** Takes each date's events in their order: fees, deaths, the withdrawal, the rider, lapses, ratchets. */
  add(runOff: RunOff, destination: Destination, observe?: StateObserver): void {
    const { state, paths, surroundings } = this;
    const { contract, rider, dates } = runOff;
    const { incomeSign } = destination;
    const [fees, deaths] = [destination.amountsOf(ACCOUNT_FEES), destination.amountsOf(DEATH_BENEFITS)];
    const benefits = destination.amountsOf(rider.part ?? DEATH_BENEFITS);
    state.start(contract, paths.prices[surroundings.asset], surroundings.shock);
    this.unitValues.start(runOff);
    this.dates = dates;
    let [last, inForce] = [0, contract.account];
    for (let at = 0; at < dates.length; at += Field.Size) {
      const date = Math.round((dates[at + Field.Month] * paths.grid.stepsPerYear) / 12);
      observe?.(last, date, inForce);
      this.open(at, date, destination);
      this.takeFees(fees, incomeSign);
      if (dates[at + Field.BaseFeeWeight] > 0) this.takeBaseFee(destination.amountsOf(BASE_FEES), incomeSign, inForce);
      if (dates[at + Field.DeathWeight] > 0) this.payDeaths(deaths);
      if (contract.withdrawal !== undefined) this.withdrawLevel(benefits);
      else if (dates[at + Field.RiderWeight] > 0) {
        if (rider.onDate) this.payRider(runOff, benefits, false);
        else this.withdrawByRate(benefits);
      }
      if (dates[at + Field.MaturityWeight] > 0) this.payRider(runOff, benefits, true);
      if (dates[at + Field.LapseWeight] > 0) this.lapse(contract, destination.amountsOf(SURRENDER_CHARGES), incomeSign);
      if (dates[at + Field.Ratchet] > 0) state.ratchet(state.peak, primaryBase(contract).cap);
      if (dates[at + Field.DeathRatchet] > 0) state.ratchet(state.deathPeak, contract.death?.cap);
      last = date;
      inForce = dates[at + Field.InForce];
    }
    observe?.(last, last + 1, inForce);
  }

  private open(at: number, date: number, { discounts }: Destination): void {
    const { count, deflated } = this;
    const { persistency } = this.state;
    const deflators = discounts && this.paths.deflators;
    this.at = at;
    this.date = date;
    this.unitsAt = this.unitValues.seek(date);
    this.into = discounts ? 0 : date * count;
    this.discount = discounts && !deflators ? discounts[date] : 1;
    this.shares = deflators ? deflated : persistency;
    if (deflators) for (let p = 0, i = date * count; p < count; p++, i++) deflated[p] = persistency[p] * deflators[i];
  }

  private read(field: Field): number {
    return this.dates[this.at + field];
  }

  private takeFees(fees: Float64Array, sign: number): void {
    const { count, shares, into, unitsAt } = this;
    const { units, account } = this.state;
    const { values } = this.unitValues;
    const feeFactor = this.read(Field.FeeFactor);
    const weight = sign * this.discount * this.read(Field.FeeWeight);
    for (let p = 0; p < count; p++) {
      const value = positive(units[p] * (feeFactor * values[unitsAt + p]));
      account[p] = value;
      fees[into + p] += weight * shares[p] * value;
    }
  }

  private takeBaseFee(fees: Float64Array, sign: number, inForce: number): void {
    const { count, shares, into, unitsAt } = this;
    const { units, account } = this.state;
    const { values } = this.unitValues;
    const base = this.state.baseFrom(this.read(Field.FeeBase), this.base);
    const feeFactor = this.read(Field.FeeFactor);
    const rate = this.read(Field.BaseFeeWeight) / inForce;
    const weight = sign * this.discount * inForce;
    for (let p = 0; p < count; p++) {
      const taken = Math.min(account[p], rate * base[p]);
      account[p] -= taken;
      units[p] -= taken / (feeFactor * values[unitsAt + p] + TINY);
      fees[into + p] += weight * shares[p] * taken;
    }
  }

  private payDeaths(deaths: Float64Array): void {
    const { count, shares, into } = this;
    const { account, deathScale, deathPeak } = this.state;
    const weight = this.discount * this.read(Field.DeathWeight);
    const scheduled = this.read(Field.DeathBase);
    const ratchets = this.read(Field.DeathRatchets);
    for (let p = 0; p < count; p++) {
      const base = scheduled * deathScale[p];
      deaths[into + p] += weight * shares[p] * positive(base + ratchets * positive(deathPeak[p] - base) - account[p]);
    }
  }

  private withdrawLevel(benefits: Float64Array): void {
    const { count, shares, into, unitsAt } = this;
    const { units, account, deathPeak } = this.state;
    const { values } = this.unitValues;
    const feeFactor = this.read(Field.FeeFactor);
    const weight = this.discount * this.read(Field.RiderWeight);
    const withdrawal = this.read(Field.Withdrawal);
    const offset = this.read(Field.AccountOffset);
    const deduction = this.read(Field.Deduction);
    if (weight === 0 && deduction === 0) return;
    for (let p = 0; p < count; p++) {
      const unitValue = feeFactor * values[unitsAt + p];
      const held = units[p] * unitValue;
      benefits[into + p] += weight * shares[p] * positive(withdrawal - positive(held + offset));
      account[p] = positive(held - deduction);
      units[p] -= deduction / (unitValue + TINY);
      deathPeak[p] -= deduction;
    }
  }

  /** The withdrawal is a share of each path's base. In a group, those who withdraw draw on the account of all. */
  private withdrawByRate(benefits: Float64Array): void {
    const { count, shares, into, unitsAt } = this;
    const { units, account, balance, deathScale, deathPeak } = this.state;
    const { values } = this.unitValues;
    const base = this.state.baseFrom(this.read(Field.RiderBase), this.base);
    const feeFactor = this.read(Field.FeeFactor);
    const weight = this.discount * this.read(Field.RiderWeight);
    const rate = this.read(Field.Withdrawal) / (this.read(Field.RiderBase) + TINY);
    const share = this.read(Field.RiderShare);
    const perShare = 1 / (share || 1);
    const perDeathBase = 1 / (this.read(Field.DeathBase) + TINY);
    for (let p = 0; p < count; p++) {
      const withdrawal = Math.min(rate * base[p], perShare * balance[p]);
      const drawn = share * withdrawal;
      benefits[into + p] += weight * shares[p] * positive(withdrawal - perShare * account[p]);
      account[p] = positive(account[p] - drawn);
      units[p] = account[p] / (feeFactor * values[unitsAt + p] + TINY);
      balance[p] -= drawn;
      deathScale[p] = positive(deathScale[p] - drawn * perDeathBase);
      deathPeak[p] -= drawn;
    }
  }

  private payRider(runOff: RunOff, benefits: Float64Array, atMaturity: boolean): void {
    const { count, shares, into, unitsAt, benefit, state } = this;
    const { rider, contract } = runOff;
    const scheduled = this.read(atMaturity ? Field.MaturityBase : Field.RiderBase);
    const weight = this.discount * this.read(atMaturity ? Field.MaturityWeight : Field.RiderWeight);
    const { account, balance, units, baseScale } = state;
    const base = state.baseFrom(scheduled, this.base);
    const date: RiderDate = {
      count,
      account,
      base,
      balance,
      benefit,
      lasts: this.read(Field.RiderShare) > 0,
      indexGrowth: () => this.indexGrowth(),
      annuity: () => this.annuity(runOff),
    };
    (atMaturity ? rider.atMaturity : rider.onDate)?.(date, contract.own ?? {});
    for (let p = 0; p < count; p++) benefits[into + p] += weight * shares[p] * benefit[p];
    if (atMaturity) return;
    const [{ values }, feeFactor] = [this.unitValues, this.read(Field.FeeFactor)];
    for (let p = 0; p < count; p++) units[p] = account[p] / (feeFactor * values[unitsAt + p] + TINY);
    if (rider.resetsBase) for (let p = 0; p < count; p++) baseScale[p] = base[p] / (scheduled + TINY);
  }

  private indexGrowth(): Float64Array {
    const { count, scratch } = this;
    const { lastPrice } = this.state;
    const price = this.paths.prices[this.surroundings.asset];
    for (let p = 0, i = this.date * count; p < count; p++, i++) {
      scratch[p] = price[i] / (lastPrice[p] + TINY);
      lastPrice[p] = price[i];
    }
    return scratch;
  }

  private annuity({ annuities }: RunOff): Float64Array {
    const month = this.read(Field.Month);
    const payments = annuities?.get(month) ?? [];
    const { market } = this.surroundings;
    const known = annuityPrices.get(market) ?? new WeakMap<readonly Payment[], BondPrices>();
    const prices = known.get(payments) ?? bondPrices(market, month / 12, payments);
    annuityPrices.set(market, known.set(payments, prices));
    prices(this.paths.states, this.date * this.count, this.scratch);
    return this.scratch;
  }

  private lapse(contract: Contract, charges: Float64Array, sign: number): void {
    const { count, shares, into, state } = this;
    const { account, persistency } = state;
    const { dynamic } = this.surroundings;
    const weight = sign * this.discount * this.read(Field.ChargeWeight);
    const canEmpty = withdraws(contract) || contract.baseFee > 0;
    if (!canEmpty && !dynamic) {
      if (weight !== 0) for (let p = 0; p < count; p++) charges[into + p] += weight * shares[p] * account[p];
      return;
    }
    const base = contract.balance === undefined ? state.baseFrom(this.read(Field.LapseBase), this.base) : state.balance;
    const odds = this.read(Field.LapseWeight) / (this.read(Field.InForce) + TINY);
    const { sensitivity, threshold, floor, cap } = dynamic ?? STATIC_LAPSE;
    // Caps the multiplier so that lapses never exceed the policies in force.
    const most = Math.min(cap, 1 + 1 / odds);
    for (let p = 0; p < count; p++) {
      const unbounded = 1 - sensitivity * (base[p] / (account[p] + TINY) - threshold);
      const multiplier =
        canEmpty && account[p] <= EMPTY * base[p] ? 0 : most - positive(most - floor - positive(unbounded - floor));
      if (weight !== 0) charges[into + p] += weight * multiplier * shares[p] * account[p];
      persistency[p] *= 1 + (1 - multiplier) * odds;
    }
  }
}
