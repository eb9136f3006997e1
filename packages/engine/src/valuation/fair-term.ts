import { NET } from './price-job.js';
import type { RunContext } from '../threads/run-context.js';
import { findRoot, type Point } from './root.js';
import { claimMeans, pricingSchedule, sampleMeans, type Mean } from './sample-means.js';

const BASIS_POINT = 1e-4;
const SEARCH_PATHS = 16_384;
const STEP_BUDGET = 6e8;
const MOST_STEPS = 4;

/** A term of a contract that can be set so that the contract is worth 0. */
interface Term {
  /** How closely it is wanted. The standard error to aim for is a fifth of this. */
  readonly accuracy: number;
  /** The lowest value at which the claim's own changes sign is looked for between these. */
  readonly trials: readonly number[];
  readonly most: number;
  /** 1 if the claim's value falls as the term rises, and otherwise −1. */
  readonly sign: number;
  /** The warnings when the highest trial is not enough, and when 0 is too much. */
  readonly tooLow: string;
  readonly tooHigh: string;
}

const TERMS: Readonly<Record<'fee' | 'cap', Term>> = {
  fee: {
    accuracy: BASIS_POINT,
    trials: [0, 0.005, 0.01, 0.02, 0.04, 0.08, 0.16, 0.32, 0.64],
    most: 1,
    sign: 1,
    tooLow: 'no fee up to 64% a year pays for the benefits, so none is fair',
    tooHigh: 'the other income is worth more than the benefits, so no fee is fair',
  },
  cap: {
    accuracy: 10 * BASIS_POINT,
    trials: [0, 0.05, 0.1, 0.2, 0.4, 0.8, 1.6, 3.2, 6.4],
    most: 10,
    sign: -1,
    tooLow: 'the interest and the fees pay for the credits even without a cap, so no cap is fair',
    tooHigh: 'the benefits cost more than the interest and the fees even at a cap of 0, so no cap is fair',
  },
};

/**
 * Finds the root on a few paths, the same for every trial. Newton's method then corrects it on as many paths as the
 * accuracy needs, unless their number is `asked` for.
 */
export async function findFairTerm(
  name: keyof typeof TERMS,
  context: RunContext,
  key: string,
  asked?: number,
): Promise<{ fair?: Mean; warning?: string }> {
  const { accuracy, trials, most, sign, tooLow, tooHigh } = TERMS[name];
  const [target, few] = [0.2 * accuracy, Math.min(asked ?? Infinity, SEARCH_PATHS)];
  const common = { parts: false, controlled: true };
  const rough = async (term: number): Promise<Mean> =>
    (await sampleMeans(context, { ...common, of: 'quick', [name]: term, paths: few }))[NET];
  const value = async (term: number): Promise<number> => sign * (await rough(term)).value;

  let [low, high]: (Point | undefined)[] = [];
  for (const x of trials) {
    [low, high] = [high, { x, y: await value(x) }];
    if (high.y <= 0) break;
  }
  if (!high || high.y > 0) return { warning: tooLow };
  if (!low && high.y < 0) return { warning: tooHigh };

  let term = low ? await findRoot(value, low, high, 0.01 * accuracy) : 0;
  const mostPaths = STEP_BUDGET / pricingSchedule(context.run.problem).steps;
  for (let step = 0; step < MOST_STEPS; step++) {
    const [below, above] = [await rough(Math.max(term - accuracy, 0)), await rough(term + accuracy)];
    const slope = (above.value - below.value) / (accuracy + Math.min(term, accuracy));
    if (!(sign * slope < 0)) break;
    const needed = few * (above.standardError / slope / target) ** 2;
    const paths = asked ?? Math.round(Math.max(Math.min(needed, mostPaths), 4 * few));
    const net = (await claimMeans(context, { ...common, [name]: term, paths, key }))[NET];
    const change = -net.value / slope;
    term = Math.max(term + change, 0);
    if (term > most) break;
    // A long step of Newton's method is followed by another.
    if (Math.abs(change) > 10 * accuracy) continue;
    const standardError = net.standardError / Math.abs(slope);
    const size = Number((standardError / BASIS_POINT).toPrecision(2));
    const warning = `the fair ${name} has a standard error of ${size} basis points; more paths would lower it`;
    return {
      fair: { value: term, standardError },
      ...(asked === undefined && standardError > 2 * target && { warning }),
    };
  }
  const moves = sign > 0 ? 'falls' : 'rises';
  return {
    warning: `the value of the claim hardly ${moves} as the ${name} rises, so no fair ${name} could be settled`,
  };
}
