import type { ParametersOf, Schema } from '@longhedge/core';
import type { Benefit, Contract } from './contract.js';
import type { Terms } from './terms.js';

/** One date of a contract on a block of paths, with a value for each path. Amounts are multiples of today's account. */
export interface RiderDate {
  readonly count: number;
  /** After the date's fees and withdrawal. A rider that changes it writes to it. */
  readonly account: Float64Array;
  /** A rider that `resetsBase` writes to it. */
  readonly base: Float64Array;
  /** The most that can still be withdrawn, for a contract with a `balance`. */
  readonly balance: Float64Array;
  /** The rider writes here what the insurer pays to each holder who is in force. */
  readonly benefit: Float64Array;
  /** Whether the account goes on. In a group it does not for members who leave, so they must not change it. */
  readonly lasts: boolean;
  /** The index's price over its price on the rider's date before. */
  indexGrowth(): Float64Array;
  /** The value, on this date's curve, of the rider's `annuity`. */
  annuity(): Float64Array;
}

/** What is known of a contract when its rider is declared. */
export interface Standing {
  /** Today's account and base, in money. */
  readonly account: number;
  readonly guarantee: number;
  readonly isInForce: boolean;
  /** The last age for which there is mortality. Absent when nobody dies. */
  readonly oldestAge?: number;
}

/** A living benefit: all that differs between the products. Fees, deaths, withdrawals, lapses and bases are shared. */
export interface Rider<Properties extends Schema['properties'] = Schema['properties'], Own = never> {
  readonly type: string;
  /** The keys that it adds to a contract, and the fields that it adds to a book. */
  readonly properties: Properties;
  /** The name of its part of the cash flows. A death benefit alone has none, and no living base. */
  readonly part?: string;
  /** Whether its account stands still between its dates, and follows no fund. */
  readonly isCredited?: boolean;
  readonly resetsBase?: boolean;
  /** Whether an age ends it, so that it takes no term. */
  readonly isLifelong?: boolean;
  /** Checks the terms, and throws an `InputError` keyed by the one at fault. `years` is the whole term. */
  declare(
    terms: Terms & ParametersOf<{ properties: Properties }>,
    standing: Standing,
  ): Benefit<Own> & { readonly years: number };
  onDate?(date: RiderDate, own: Own): void;
  atMaturity?(date: RiderDate, own: Own): void;
  /** The payments at the end of each year after maturity, from the share of those then alive who live to each. */
  annuity?(alive: readonly number[], own: Own): number[];
  /** What contracts must share to be grouped at all, and what they should have alike beside their base and fee. */
  kind?(contract: Contract): string;
  features?(contract: Contract, own: Own): number[];
}

/** Any rider, for the code that all of them share. */
export type AnyRider = Rider<Schema['properties'], Readonly<Record<string, number>>>;

/** max(x, 0) without a branch, since a sign that varies at random across paths defeats branch prediction. */
export const positive = (x: number): number => 0.5 * (x + Math.abs(x));

export function defineRider<const Properties extends Schema['properties'], Own extends Benefit['own'] = never>(
  rider: Rider<Properties, Own>,
): AnyRider & { readonly properties: Properties } {
  return rider as AnyRider & { readonly properties: Properties };
}
