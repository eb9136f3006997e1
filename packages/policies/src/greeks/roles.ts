import type { Instrument, Problem } from '@longhedge/core';
import type { Scenarios } from './scenarios.js';

/** How an instrument hedges: by its delta alone, as an option, or with no delta, as a bond does. */
export type Role = 'linear' | 'option' | 'other';

export const ROLES: readonly Role[] = ['linear', 'option', 'other'];

export function measureRoles(scenarios: Scenarios): Role[] {
  const { problem, quotes, observations } = scenarios;
  scenarios.draw(0);
  return problem.instruments.map((instrument, i) => {
    if (quotes[i].delta.every((delta) => delta === 0)) return 'other';
    const ends = instrument.contract !== undefined || observations.some(({ period }) => instrument.expires(period));
    return instrument.linear || !ends ? 'linear' : 'option';
  });
}

/** The instruments on one asset, by their places in the hedge. */
export interface AssetGroup {
  readonly asset: number;
  /** The cheapest to trade comes first. */
  readonly linear: readonly number[];
  readonly options: readonly number[];
}

export const withRole = (roles: readonly Role[], role: Role): number[] =>
  [...roles.keys()].filter((i) => roles[i] === role);

/** A group for each asset that has an instrument with a delta. */
export function groupByAsset({ instruments }: Problem, roles: readonly Role[]): AssetGroup[] {
  const assetOf = (i: number): number => instruments[i].asset ?? 0;
  const [linear, options] = [withRole(roles, 'linear'), withRole(roles, 'option')];
  linear.sort((i, j) => (instruments[i].cost ?? 0) - (instruments[j].cost ?? 0));
  return [...new Set([...linear, ...options].map(assetOf))].map((asset) => ({
    asset,
    linear: linear.filter((i) => assetOf(i) === asset),
    options: options.filter((i) => assetOf(i) === asset),
  }));
}

/** For each period, how many the contract then held has left, that one included, until it expires or the hedge ends. */
export function periodsLeft(instrument: Instrument, periods: number): number[] {
  const left = new Array<number>(periods).fill(1);
  for (let period = periods - 2; period >= 0; period--)
    if (!instrument.expires(period)) left[period] += left[period + 1];
  return left;
}
