import type { Greeks } from '@longhedge/core';
import type { Decision, Desk } from '@longhedge/engine';
import { describeUnfamiliar } from '../hedge/hedge.js';

/** How far the liability's delta and any zero rate may be from what the policy was trained on. */
const MOST = { unseen: 0.1, rateGap: 0.005 };
/** The days after which a book has gained and lost too many contracts for the policy. */
const BOOK_DAYS = 92;

export function trainBy(start: string): string {
  return new Date(Date.parse(start) + BOOK_DAYS * 864e5).toISOString().slice(0, 10);
}

const grossDelta = ({ delta }: Greeks): number => Object.values(delta).reduce((sum, each) => sum + Math.abs(each), 0);

/** Where today lies outside what the policy was trained on. */
export function reasonsToTrain(
  { liability, unseen, curveGap }: Desk,
  { unfamiliar }: Decision,
  wealth: number,
): string[] {
  const reasons = unfamiliar.map((each) => {
    const advice = each.name.startsWith('wealth')
      ? `; the holdings are worth ${wealth.toFixed(2)}, so check the cash, or give that as hedge.capital`
      : '';
    return describeUnfamiliar(each) + advice;
  });
  const share = liability && unseen ? grossDelta(unseen) / grossDelta(liability) : 0;
  if (share > MOST.unseen) {
    reasons.push(
      `the liability has changed or aged by ${Math.round(100 * share)}% of its delta, and only delta and rho hedge that part`,
    );
  }
  if (curveGap && Math.abs(curveGap.gap) > MOST.rateGap) {
    const { tenor, gap } = curveGap;
    reasons.push(
      `the ${tenor}-year rate is ${Math.round(1e4 * Math.abs(gap))} basis points ${gap > 0 ? 'above' : 'below'} what the policy takes it to be`,
    );
  }
  return reasons;
}
