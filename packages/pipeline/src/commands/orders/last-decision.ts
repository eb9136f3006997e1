import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Decision } from '@longhedge/engine';
import { writeWhole } from '../../store/disk.js';

export const decisionFile = (folder: string): string => join(folder, 'last-decision.json');

/**
 * The day's decision, kept in the run's folder. A policy that sees its wealth or its holdings would otherwise answer its
 * own filled orders with new ones.
 */
export interface LastDecision {
  /** The digest of the policy and of the day's market and book. */
  readonly day: string;
  /** The digest of the positions that it was taken on, their units, and the units once its orders are filled. */
  readonly positions: string;
  readonly held: readonly number[];
  readonly filled: readonly number[];
  /** The wealth that it was taken on, and how far the costs and prices of its fills may move that. */
  readonly wealth: number;
  readonly slippage: number;
  readonly decision: Decision;
}

/** The last decision, if it is of this day and the holdings have since moved along its orders. */
export async function standingDecision(
  folder: string,
  now: Pick<LastDecision, 'day' | 'positions' | 'held' | 'wealth'>,
): Promise<Decision | undefined> {
  try {
    const { day, positions, held, filled, wealth, slippage, decision }: LastDecision = JSON.parse(
      await readFile(decisionFile(folder), 'utf8'),
    );
    const isOnTheWay = (units: number, i: number): boolean => {
      // A contract that is bought may differ a little from the one that was ordered.
      const slack = 0.02 * Math.abs(filled[i] - held[i]) + 1e-6 * Math.abs(units);
      return units >= Math.min(held[i], filled[i]) - slack && units <= Math.max(held[i], filled[i]) + slack;
    };
    const isSameDesk = day === now.day && Math.abs(now.wealth - wealth) <= slippage;
    const stands = isSameDesk && positions !== now.positions && now.held.every(isOnTheWay);
    return stands && now.held.every((_, i) => Number.isFinite(decision.units[i])) ? decision : undefined;
  } catch {
    // Without a record that can be read, the policy decides afresh.
    return undefined;
  }
}

export const keepDecision = (folder: string, last: LastDecision): Promise<void> =>
  writeWhole(decisionFile(folder), [JSON.stringify(last)]);
