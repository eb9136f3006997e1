import { NET } from './price-job.js';
import type { RunContext } from '../threads/run-context.js';
import { findRoot, type Point } from './root.js';
import { claimMeans, pricingSchedule, sampleMeans, type Mean } from './sample-means.js';

const BASIS_POINT = 1e-4;
/** The standard error to aim for, which leaves five of them in a basis point. */
const TARGET = 0.2 * BASIS_POINT;
const SEARCH_PATHS = 16_384;
const STEP_BUDGET = 6e8;
/** The lowest fee at which the claim's value changes sign is looked for between these. */
const FEES = [0, 0.005, 0.01, 0.02, 0.04, 0.08, 0.16, 0.32, 0.64];
/** A step of Newton's method that is longer than this is followed by another. */
const LONGEST_STEP = 10 * BASIS_POINT;
const MOST_STEPS = 4;

/**
 * Finds the root on a few paths, the same for every fee. Newton's method then corrects it on as many paths as the
 * target needs, unless their number is `asked` for.
 */
export async function findFairFee(
  context: RunContext,
  key: string,
  asked?: number,
): Promise<{ fee?: Mean; warning?: string }> {
  const few = Math.min(asked ?? Infinity, SEARCH_PATHS);
  const common = { parts: false, controlled: true };
  const rough = async (fee: number): Promise<Mean> =>
    (await sampleMeans(context, { ...common, of: 'quick', fee, paths: few }))[NET];
  const value = async (fee: number): Promise<number> => (await rough(fee)).value;
  const none = {
    warning: `no fee up to ${100 * FEES[FEES.length - 1]}% a year pays for the benefits, so none is fair`,
  };

  let [low, high]: (Point | undefined)[] = [];
  for (const x of FEES) {
    [low, high] = [high, { x, y: await value(x) }];
    if (high.y <= 0) break;
  }
  if (!high || high.y > 0) return none;
  if (!low && high.y < 0) return { warning: 'the other income is worth more than the benefits, so no fee is fair' };

  let fee = low ? await findRoot(value, low, high, 0.01 * BASIS_POINT) : 0;
  const mostPaths = STEP_BUDGET / pricingSchedule(context.run.problem).steps;
  for (let step = 0; step < MOST_STEPS; step++) {
    const [below, above] = [await rough(Math.max(fee - BASIS_POINT, 0)), await rough(fee + BASIS_POINT)];
    const slope = (above.value - below.value) / (BASIS_POINT + Math.min(fee, BASIS_POINT));
    if (!(slope < 0)) break;
    const needed = few * (above.standardError / slope / TARGET) ** 2;
    const paths = asked ?? Math.round(Math.max(Math.min(needed, mostPaths), 4 * few));
    const net = (await claimMeans(context, { ...common, fee, paths, key }))[NET];
    const change = -net.value / slope;
    fee = Math.max(fee + change, 0);
    if (fee > 1) break;
    if (Math.abs(change) > LONGEST_STEP) continue;
    const standardError = net.standardError / -slope;
    const size = (standardError / BASIS_POINT).toPrecision(2);
    const warning = `the fair fee has a standard error of ${size} basis points; more paths would lower it`;
    return {
      fee: { value: fee, standardError },
      ...(asked === undefined && standardError > 2 * TARGET && { warning }),
    };
  }
  return { warning: 'the value of the claim hardly falls as the fee rises, so no fair fee could be settled' };
}
