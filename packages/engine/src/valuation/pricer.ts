import type { PriceResult } from '@longhedge/core';
import { BENEFITS, CONTROL, INCOME, NET, PARTS } from './price-job.js';
import { testScenario } from './test-paths.js';
import type { RunContext } from '../threads/run-context.js';
import { findFairTerm } from './fair-term.js';
import { soundnessDoubt } from './soundness.js';
import { claimMeans, pricingSchedule, type Mean } from './sample-means.js';

/** Without a number of paths, a price takes about this many steps in all, within the bounds below. */
const STEP_BUDGET = 4e7;
const [LEAST_PATHS, MOST_PATHS] = [1e5, 4e6];
/** A costly book takes fewer, so that its contracts take no more than this many steps in all, but never fewer than these. */
const [CONTRACT_STEP_BUDGET, LEAST_BOOK_PATHS] = [3e9, 2e4];

/** Prices claims by Monte Carlo under the pricing measure. Runs that share a market and a claim share the work. */
export class Pricer {
  private readonly known = new Map<string, unknown>();

  /** The risk-neutral capital. */
  async claim(context: RunContext): Promise<number> {
    return (await this.means(context)).means[NET].value;
  }

  async price(context: RunContext, key: string, request: { paths?: number; fairFee?: boolean }): Promise<PriceResult> {
    const { quotes, problem } = testScenario(context.run);
    const { parts, withFee, withCap } = problem.claim;
    const { means, paths } = await this.means(context, request.paths, key);
    const find = async (term: 'fee' | 'cap', hasTerm: unknown): Promise<Mean | undefined> => {
      if (!hasTerm || request.fairFee === false) return undefined;
      const { fair, warning } = await this.once(context, [term, request.paths], () =>
        findFairTerm(term, context, key, request.paths),
      );
      if (warning) context.hooks.emit({ type: 'warning', message: `${key}: ${warning}` });
      return fair;
    };
    const [fee, cap] = [await find('fee', withFee), await find('cap', withCap)];
    const details = (figure: keyof Mean): PriceResult['standardErrors'] => ({
      ...(parts && {
        benefits: means[BENEFITS][figure],
        fees: means[INCOME][figure],
        parts: Object.fromEntries(parts.map(({ name }, k) => [name, means[PARTS + k][figure]])),
      }),
      ...(fee && { fairFee: fee[figure] }),
      ...(cap && { fairCap: cap[figure] }),
    });
    return {
      claim: means[NET].value,
      standardError: means[NET].standardError,
      paths,
      ...((parts || fee || cap) && { ...details('value'), standardErrors: details('standardError') }),
      instruments: quotes.map(({ begin, delta }, i) => ({
        label: problem.instruments[i].label,
        price: begin[0],
        delta: (delta as Float64Array)[0],
      })),
    };
  }

  private async means(context: RunContext, asked?: number, key?: string): Promise<{ means: Mean[]; paths: number }> {
    const { steps } = pricingSchedule(context.run.problem);
    const { claim } = context.run.problem;
    const affordable = Math.max(
      CONTRACT_STEP_BUDGET / steps / ((claim.approximation ?? claim).cost ?? 1),
      LEAST_BOOK_PATHS,
    );
    const paths = asked ?? Math.round(Math.min(Math.max(STEP_BUDGET / steps, LEAST_PATHS), MOST_PATHS, affordable));
    const means = await this.once(context, ['means', paths], () => claimMeans(context, { paths, key, parts: true }));
    const doubt = soundnessDoubt(context.run.problem, means[CONTROL], paths);
    if (doubt) context.hooks.emit({ type: 'warning', message: `${key ?? 'the risk-neutral capital'}: ${doubt}` });
    return { means, paths };
  }

  private async once<T>({ run }: RunContext, what: unknown, work: () => Promise<T>): Promise<T> {
    const { seed, market, claim } = run.spec;
    const name = JSON.stringify([seed, market, claim, pricingSchedule(run.problem).steps, what]);
    if (!this.known.has(name)) this.known.set(name, await work());
    return this.known.get(name) as T;
  }
}
