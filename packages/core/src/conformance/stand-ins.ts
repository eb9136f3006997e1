import { allocateClaimPaths } from '../claim.js';
import { allocatePaths, discountFactors } from '../market.js';
import type { Problem } from '../problem.js';
import { createRandom } from '../random.js';
import type { RiskFigures } from '../results.js';
import type { Scenario, Services } from '../services.js';
import type { Step, StepContext } from '../step.js';
import { demand, isCount, shown } from './demand.js';
import { quoteOn } from './quotes.js';
import { BLOCKS } from './reference.js';
import { standInRevaluation } from './stand-in-revaluation.js';

function figures(levels: readonly number[], size: number): RiskFigures {
  const byLevel = (factor: number): Record<string, number> =>
    Object.fromEntries(levels.map((level) => [level, factor * size * level]));
  return { mean: size / 10, rmse: size, semiRmse: 0.7 * size, var: byLevel(2), cvar: byLevel(3) };
}

/** Takes the engine's place. It notes each call, and answers with made-up figures of the right form. */
export function standInContext(key: string, problem: Problem, calls: string[]): StepContext {
  const demandPaths = (paths: number): void =>
    demand(isCount(paths) && paths >= 2, `it asks for ${shown(paths)} paths, not a whole number from 2`);
  return {
    key,
    seed: 1,
    problem,
    warn: (message) => demand(typeof message === 'string', `a warning must be text, not ${shown(message)}`),
    async price({ paths = 1000 }) {
      demandPaths(paths);
      const instruments = problem.instruments.map(({ label }) => ({ label, price: problem.market.spot, delta: 1 }));
      return { claim: 6, standardError: 0.1, paths, instruments };
    },
    async backtest({ history: { file, column, dates }, starts, baselines }) {
      calls.push('evaluate');
      const errors = starts.map(() => 3);
      const worstWindow = [{ date: starts[0], price: problem.market.spot, wealth: 6, exposure: 0.1 }];
      const own = { mean: 3, rmse: 3, semiRmse: 3, worst: 3, errors, worstWindow };
      return {
        ...own,
        data: { file, column, from: dates[0], to: dates[dates.length - 1] },
        windows: starts.length,
        independentWindows: 1,
        skippedWindows: 0,
        modelPrices: false,
        starts,
        baselines: Object.fromEntries(baselines.map((type) => [type, own])),
      };
    },
    async equalRiskPrice({ paths }) {
      demandPaths(paths);
      return { price: 6, standardError: 0.1, risk: 4, paths, rounds: [6] };
    },
    async train() {
      calls.push('train');
      const curve = [{ update: 1, training: 9, validation: 9 }];
      return { updates: 1, seconds: 1, bestUpdate: 1, validationLoss: 9, curve };
    },
    async evaluate({ paths, levels }) {
      calls.push('evaluate');
      demandPaths(paths);
      demand(
        levels.every((level) => level > 0 && level < 1),
        `the levels ${shown(levels)} must lie between 0 and 1`,
      );
      const others = { skew: 0.1, exposure: 0.1, costs: 0.1, turnover: 0.1, atLimit: 0.1, penalty: 0.1 };
      const positions = { time: 0, against: 'spot', instruments: [], bins: [] };
      return {
        ...figures(levels, 3),
        ...others,
        paths,
        worst: 12,
        standardErrors: { ...figures(levels, 0.1), ...others },
        charts: { histogram: [], tail: [], exposure: [], positions },
      };
    },
  };
}

const SAMPLE_PATHS = 64;

function sample({ market, claim, instruments, schedule }: Problem, block: number): Scenario {
  const paths = allocatePaths(market, schedule, SAMPLE_PATHS);
  const random = createRandom({ seed: 1, purpose: 'test', block });
  market.simulate(paths, random);
  const owed = allocateClaimPaths(claim, paths, { parts: true });
  claim.evaluate(paths, owed, random);
  const quotes = instruments.map((instrument) => {
    return quoteOn({ instrument, schedule }, paths);
  });
  const discounts = discountFactors(market, schedule);
  const deflators = paths.deflators ?? owed.cashFlows.map((_, at) => discounts[Math.floor(at / SAMPLE_PATHS)]);
  return { paths, claim: owed, quotes, deflators };
}

/** The built-in services, over the same stand-in. `step` is the one whose tasks `threads` runs. */
export function standInServices(context: StepContext, calls: string[], step?: Step): Services {
  const { problem } = context;
  const useHedge = (): void => void calls.push('evaluate');
  const services: Services = {
    scenarios: {
      blocks: () => structuredClone(BLOCKS),
      problem: () => problem,
      sample: (block) => sample(problem, block),
    },
    valuation: { ...context, value: async () => 6 },
    training: { ...context, hedge: async () => (useHedge(), { capital: 6, strategy: null }) },
    ledger: {
      async follow({ paths, portfolio }) {
        useHedge();
        const made = (length: number): Float64Array => Float64Array.from({ length }, (_, at) => (at % 7) - 3);
        const deflators = new Float64Array(paths).fill(problem.market.discount(problem.claim.years));
        return {
          errors: made(paths),
          deflators,
          ...(portfolio && { portfolio: made((problem.schedule.periods + 1) * paths) }),
        };
      },
    },
    evaluation: context,
    histories: context,
    revaluation: standInRevaluation(problem),
    threads: {
      share: (length) => new Float64Array(new SharedArrayBuffer(8 * length)),
      async run(tasks, input) {
        const work = step?.prepareTasks?.(structuredClone(input), context);
        demand(work !== undefined, 'it runs tasks on the threads, so it needs prepareTasks');
        for (let task = 0; task < tasks; task++) work?.(task);
      },
    },
    shards: {
      async collect() {
        demand(step?.shards !== undefined, 'it collects shards, so it needs the member shards');
        const [results, own] = [[] as Float64Array[], { ...context, services }];
        for (let index = 0; step?.shards && index < step.shards.count(problem); index++) {
          results.push(await step.shards.compute(index, own));
        }
        return results;
      },
    },
    files: { writeTable: async (name, rows) => (Array.from(rows), `${context.key}-${name}.csv`) },
  };
  return services;
}

/** Those of `offered` that a plug-in injects. */
export function injected(names: readonly string[] = [], offered: object): Record<string, unknown> {
  const missing = names.find((name) => !Object.hasOwn(offered, name));
  demand(missing === undefined, `it injects ${missing}, which is not built in; give one under the option services`);
  return Object.fromEntries(Object.entries(offered).filter(([name]) => names.includes(name)));
}
