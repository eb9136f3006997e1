import type { LedgerOutcome, LedgerRequest, Problem } from '@longhedge/core';
import type { Hedge } from '../network/follow.js';
import { scoringProblem, type Run, type Scoring } from '../plugins/assemble.js';
import { Scenario } from '../scenario/scenario.js';
import { sharedDoubles } from '../scenario/shared-arrays.js';
import { verifyScenario } from '../scenario/verify.js';
import { allocateTallies } from '../statistics/tally.js';
import type { RunContext } from '../threads/run-context.js';
import { testRandom, type EvaluateJob } from './evaluate-job.js';

const MOST_PORTFOLIO_VALUES = 5e7;

/** A block of test paths, once it has been found sound. */
export function testScenario(run: Run, stress?: Scoring, block = 0): Scenario {
  const scenario = new Scenario(scoringProblem(run, stress), {
    deltas: true,
    parts: true,
    allStates: true,
    observer: run.problem.market,
  });
  scenario.simulate(testRandom(run.spec.seed, block));
  verifyScenario(scenario);
  return scenario;
}

/** To use a path twice would shrink the standard errors, and add nothing. */
export function testPaths({ hooks }: RunContext, key: string, { market }: Problem, asked: number): number {
  const paths = Math.min(asked, market.mostPaths?.test ?? Infinity);
  if (paths < asked)
    hooks.emit({ type: 'notice', message: `${key}: taking all ${paths} test paths that the market has` });
  return paths;
}

export function finiteErrors({ spec }: Run, errors: Float64Array): Float64Array {
  const path = errors.findIndex((error) => !Number.isFinite(error)) + 1;
  if (path === 0) return errors;
  throw new Error(`the hedging error of the policy ${spec.policy.type} is not finite on test path ${path}`);
}

/** Follows a hedge along test paths on every thread. */
export async function followTestPaths(
  context: RunContext,
  key: string,
  request: LedgerRequest,
  hedge: Hedge,
): Promise<LedgerOutcome> {
  const stress = { market: request.market, claim: request.claim };
  const scenario = testScenario(context.run, stress);
  const paths = testPaths(context, key, scenario.problem, request.paths);
  const values = request.portfolio ? (scenario.problem.schedule.periods + 1) * paths : 0;
  if (values > MOST_PORTFOLIO_VALUES) {
    throw new Error(`the portfolio of every date is ${values} values, and the limit is ${MOST_PORTFOLIO_VALUES}`);
  }
  const tasks = context.tasksFor(paths);
  const tallies = allocateTallies(scenario, paths, tasks, 0);
  const kept = { deflators: sharedDoubles(paths), ...(values > 0 && { portfolio: sharedDoubles(values) }) };
  const job: EvaluateJob = { type: 'evaluate', followsPolicy: true, stress, tasks, tallies, ...kept, ...hedge };
  await context.sweep(job, paths, key);
  return { errors: finiteErrors(context.run, tallies.errors), ...kept };
}
