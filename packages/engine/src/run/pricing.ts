import { createSchedule, wholeSteps, type PriceResult, type Problem, type Schedule } from '@longhedge/core';
import { sharedDoubles, sumShares } from '../threads/shared.js';
import type { Workshop } from './workshop.js';

/** Without a number of paths, a price takes about this many steps in all, within the bounds below. */
const STEP_BUDGET = 4e7;
const [LEAST_PATHS, MOST_PATHS] = [1e5, 4e6];

export type ClaimPrice = Omit<PriceResult, 'instruments'>;

/** A market with quadrature nodes is exact on any grid, so it needs only the dates that the claim looks at. */
function pricingSchedule({ market, claim, schedule }: Problem): Schedule {
  if (!market.pricing?.quadrature) return schedule;
  const needed = [claim.frequency ?? 1, market.frequency ?? 1];
  for (let perYear = 1; perYear < schedule.stepsPerYear; perYear++) {
    if (wholeSteps(claim.years, perYear) !== undefined) return createSchedule(claim.years, perYear, needed);
  }
  return schedule;
}

/** Prices claims by Monte Carlo under the pricing measure. Runs that share a market and a claim share the work. */
export class Pricer {
  private readonly known = new Map<string, ClaimPrice>();

  async price(workshop: Workshop, asked?: number, key?: string): Promise<ClaimPrice> {
    const { spec, problem } = workshop.run;
    const schedule = pricingSchedule(problem);
    const paths = asked ?? Math.min(Math.max(Math.round(STEP_BUDGET / schedule.steps), LEAST_PATHS), MOST_PATHS);
    const name = JSON.stringify([spec.seed, spec.directory, spec.market, spec.claim, schedule.steps, paths]);
    const known = this.known.get(name);
    if (known) return known;

    const tasks = workshop.tasksFor(paths, 1);
    const sums = sharedDoubles(2 * tasks);
    await workshop.sweep({ type: 'price', paths, tasks, schedule, sums }, paths, key);
    const [claim, square] = sumShares(sums, new Float64Array(2)).map((sum) => sum / paths);
    if (!Number.isFinite(square)) {
      throw new Error(`the claim ${spec.claim.type} has no finite price in the market ${spec.market.type}`);
    }
    const price = { claim, standardError: Math.sqrt(Math.max(square - claim * claim, 0) / (paths - 1)), paths };
    this.known.set(name, price);
    return price;
  }
}
