import type { Block, Injected, Services } from '@longhedge/core';
import { BLOCK } from '@longhedge/kernel';
import type { Sample } from '../api.js';
import { backtest } from '../history/backtest.js';
import type { Hedge } from '../network/follow.js';
import { scoringProblem } from '../plugins/assemble.js';
import type { BUILT_IN_INJECTIONS } from '../plugins/service-graph.js';
import { attribute } from '../revaluation/attribute.js';
import { firstHoldings } from '../revaluation/first-holdings.js';
import { holdingsGreeks, liabilityGreeks } from '../revaluation/greeks.js';
import { shockOutcomes } from '../revaluation/moves.js';
import { approximated } from '../scenario/claims.js';
import { sharedDoubles } from '../scenario/shared-arrays.js';
import type { RunContext } from '../threads/run-context.js';
import type { Journal } from '../training/journal.js';
import { pilotOwed } from '../training/pilot.js';
import { equalRiskPrice } from '../valuation/equal-risk.js';
import { evaluateStrategy } from '../valuation/evaluation.js';
import type { Pricer } from '../valuation/pricer.js';
import { followTestPaths, testScenario } from '../valuation/test-paths.js';
import type { StepJob } from './jobs.js';
import { withWholeBlocks } from './requests.js';
import type { RunPolicy } from './run-policy.js';

export interface StepInProgress {
  readonly key: string;
  readonly block: Block;
  readonly journal: Journal;
  /** Present when the step has shards. Progress is then counted in them, and not in the tasks of each. */
  readonly shards?: { readonly count: number; compute(index: number): Promise<Float64Array> };
}

/** What the built-in services of one run work on. */
export interface RunScope {
  readonly context: RunContext;
  readonly pricer: Pricer;
  readonly policy: RunPolicy;
  readonly samples: Map<string, Sample>;
  /** The step in progress, under which a service reports and saves. */
  step(): StepInProgress;
}

type Factories = {
  readonly [Name in keyof Services]: (
    scope: RunScope,
    injected: Injected<(typeof BUILT_IN_INJECTIONS)[Name]>,
  ) => Services[Name];
};

const hedgeOf = (training: Services['training']): Promise<Hedge> => training.hedge() as Promise<Hedge>;

export const BUILT_IN_SERVICES: Factories = {
  scenarios: ({ context, context: { run } }) => ({
    blocks: () => structuredClone({ market: run.spec.market, claim: run.spec.claim }),
    problem: (stress) => scoringProblem(run, withWholeBlocks(context, stress)),
    sample(block, stress) {
      const { paths, claim, quotes, discounts } = testScenario(run, withWholeBlocks(context, stress), block);
      const deflators = paths.deflators ?? claim.cashFlows.map((_, at) => discounts[Math.floor(at / BLOCK)]);
      return { paths, claim, quotes, deflators };
    },
  }),

  valuation: ({ context, pricer, step }) => ({
    price: (request) => pricer.price(context, step().key, request),
    value: () => pricer.claim(context),
    async equalRiskPrice(request) {
      const { spec, problem } = context.run;
      const meanOwed = (): number =>
        pilotOwed(approximated(problem), spec.seed).reduce((sum, owed, _, all) => sum + owed / all.length, 0);
      const guess = problem.market.pricing ? await pricer.claim(context) : meanOwed();
      return equalRiskPrice(context, step().journal, request, guess);
    },
  }),

  training: ({ policy, step }, { valuation }) => ({
    train: (request) => policy.train(valuation, step().journal, request),
    hedge: () => policy.hedge(valuation),
  }),

  ledger: ({ context, step }, { training }) => ({
    follow: async (request) =>
      followTestPaths(context, step().key, withWholeBlocks(context, request), await hedgeOf(training)),
  }),

  evaluation: ({ context, samples, step }, { training, files }) => ({
    async evaluate(request) {
      const { key } = step();
      const whole = withWholeBlocks(context, { ...request, levels: request.levels ?? [] });
      const { result, sample } = await evaluateStrategy(context, key, whole, await hedgeOf(training), files);
      samples.set(key, sample);
      return result;
    },
  }),

  histories: ({ context, step }, { training }) => ({
    backtest: async (request) => backtest(context, step().key, request, await hedgeOf(training)),
  }),

  revaluation: ({ context, policy, step }, { training }) => {
    const key = (): string => step().key;
    return {
      greeks: (request = {}) => liabilityGreeks(context, request, key()),
      holdingsGreeks: (holdings, request = {}) => holdingsGreeks(context.run, holdings, request),
      shocks: (request) => shockOutcomes(context, request, key()),
      attribute: (request) =>
        attribute(context, { ...request, earlier: withWholeBlocks(context, request.earlier) }, key()),
      async firstHoldings() {
        const { run } = context;
        const isReady = run.policy.kind === 'rule' || policy.hedger.strategy !== undefined;
        return isReady && run.problem.instruments.length > 0
          ? firstHoldings(context, await hedgeOf(training))
          : undefined;
      },
    };
  },

  threads: ({ context, step }) => ({
    share: sharedDoubles,
    async run(tasks, input) {
      if (!(Number.isInteger(tasks) && tasks >= 0 && tasks < 2 ** 31))
        throw new Error(`${tasks} is no number of tasks`);
      // This thread takes a copy too, so that it sees what the others do.
      const job: StepJob = { type: 'step', tasks, step: step().block, input: structuredClone(input) };
      await context.sweep(job, tasks, step().shards ? undefined : step().key);
    },
  }),

  shards: ({ context, step }) => ({
    async collect() {
      const { key, journal, shards } = step();
      if (!shards) throw new Error('it collects shards, so it needs the member shards');
      const results: Float64Array[] = [];
      for (let index = 0; index < shards.count; index++) {
        results.push(await journal.shard(index, () => shards.compute(index)));
        context.progress(key, index + 1, shards.count);
      }
      return results;
    },
  }),

  files: ({ context, step }) => ({ writeTable: (name, rows) => context.hooks.writeTable(step().key, name, rows) }),
};
