import type { EvaluateRequest, EvaluateResult, Problem, Stress } from '@longhedge/core';
import type { Sample } from '../api.js';
import { testRandom } from '../jobs/evaluate.js';
import type { Hedge } from '../simulation/follow.js';
import { Scenario } from '../simulation/scenario.js';
import { verifyScenario } from '../simulation/verify.js';
import { actuarialView, allocateYearTallies } from '../statistics/actuarial.js';
import { distributionCharts } from '../statistics/distribution.js';
import { dominanceDoubt, limitsDoubt } from '../statistics/doubts.js';
import { buildFigures, estimateRisk, meanLoss, type Estimate } from '../statistics/risk.js';
import { allocateTallies, tradingFigures, tradeSize, type Tallies } from '../statistics/tally.js';
import { scoringProblem, type Run } from './assemble.js';
import { guard } from './blame.js';
import type { Workshop } from './workshop.js';

type Rows = Iterable<(string | number)[]>;

/** Fewer paths than this beyond a level leave its VaR and CVaR, and their standard errors, to chance. */
const LEAST_TAIL_PATHS = 10;

function* errorRows(errors: Float64Array): Rows {
  yield ['path', 'error'];
  for (let path = 0; path < errors.length; path++) yield [path + 1, errors[path]];
}

function* positionRows({ trades }: Tallies, problem: Problem): Rows {
  const { periods, rebalancesPerYear } = problem.schedule;
  const size = tradeSize(problem);
  yield ['path', 'period', 'time', 'underlying', 'wealth', 'instrument', 'price', 'units'];
  for (let row = 0; row * size < trades.length; row++) {
    const [underlying, wealth, ...held] = trades.subarray(row * size, (row + 1) * size);
    const period = row % periods;
    const date = [Math.floor(row / periods) + 1, period, period / rebalancesPerYear, underlying, wealth];
    for (const [i, { label }] of problem.instruments.entries()) yield [...date, label, held[2 * i], held[2 * i + 1]];
  }
}

/** The first block of test paths, once it has been found sound. */
export function firstScenario(run: Run, stress?: Stress): Scenario {
  const scenario = new Scenario(scoringProblem(run, stress), { deltas: true, observer: run.problem.market });
  scenario.simulate(testRandom(run.spec.seed, 0));
  verifyScenario(scenario);
  return scenario;
}

/** JSON in which the order of keys does not matter. */
function canonical(value: unknown): string {
  return JSON.stringify(value, (_, part: unknown) =>
    part && typeof part === 'object' && !Array.isArray(part)
      ? Object.fromEntries(Object.entries(part).sort(([a], [b]) => (a < b ? -1 : 1)))
      : part,
  );
}

/** To use a path twice would shrink the standard errors, and add nothing. */
export function testPaths({ hooks }: Workshop, key: string, { market }: Problem, asked: number): number {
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

/** Scores a strategy on test paths, and writes the tables that were asked for. */
export async function evaluateStrategy(
  workshop: Workshop,
  key: string,
  request: EvaluateRequest,
  hedge: Hedge,
): Promise<{ result: EvaluateResult; sample: Sample }> {
  const { run, hooks } = workshop;
  const { levels, market, claim = run.spec.claim } = request;
  const stress = { market, claim: request.claim };
  const scenario = firstScenario(run, stress);
  const { problem } = scenario;
  const paths = testPaths(workshop, key, problem, request.paths);
  const [spot, ownSpot] = [problem.market.spot, run.problem.market.spot];
  if (market && market.type !== run.spec.market.type && spot !== ownSpot) {
    const cause = 'a market of another type keeps none of its parameters, so give its spot unless that jump is meant';
    hooks.emit({ type: 'warning', message: `${key}: prices start at ${spot}, and the run's at ${ownSpot}; ${cause}` });
  }
  const tasks = workshop.tasksFor(paths);
  const tallies = allocateTallies(scenario, paths, tasks, Math.min(request.export?.positions ?? 0, paths));
  const actuarial = request.actuarial ?? problem.claim.parts !== undefined;
  const years = actuarial ? allocateYearTallies(problem, paths, tasks) : undefined;
  await workshop.sweep({ type: 'evaluate', stress, tasks, tallies, years, ...hedge }, paths, key);

  const errors = finiteErrors(run, tallies.errors);
  const sorted = new Float64Array(errors).sort();
  for (const level of levels.filter((each) => Math.round((1 - each) * paths) < LEAST_TAIL_PATHS)) {
    const message = `${key}: fewer than ${LEAST_TAIL_PATHS} paths lie beyond the level ${level}; take more paths`;
    hooks.emit({ type: 'warning', message });
  }
  const risk = estimateRisk(errors, sorted, levels);
  const penalty = meanLoss(errors, run.loss);
  const doubt = guard(run.loss, () => run.loss.review?.(errors, penalty.scalars));
  if (doubt) hooks.emit({ type: 'warning', message: `${key}: ${doubt}` });
  const trading = tradingFigures(tallies, problem);
  for (const doubt of [dominanceDoubt(sorted, risk.mean.value), limitsDoubt(trading.means.atLimit, run.problem)]) {
    if (doubt) hooks.emit({ type: 'warning', message: `${key}: ${doubt}` });
  }
  const files: { errors?: string; positions?: string } = {};
  if (request.export?.errors) files.errors = await hooks.writeTable(key, 'errors', errorRows(errors));
  if (tallies.trades.length > 0)
    files.positions = await hooks.writeTable(key, 'positions', positionRows(tallies, problem));

  const figures = buildFigures(risk, (pick) => pick<Estimate>(risk).value);
  const result: EvaluateResult = {
    paths,
    ...figures,
    skew: risk.skew.value,
    worst: sorted[paths - 1],
    ...trading.means,
    penalty: penalty.value,
    standardErrors: {
      ...buildFigures(risk, (pick) => pick<Estimate>(risk).standardError),
      skew: risk.skew.standardError,
      ...trading.standardErrors,
      penalty: penalty.standardError,
    },
    charts: { ...distributionCharts(sorted), ...trading.charts },
    ...(years && { actuarial: actuarialView(years, sorted, scenario) }),
    ...(Object.keys(files).length > 0 && { files }),
  };
  const { seed } = run.spec;
  const pathsKey = canonical([seed, market ?? run.spec.market, claim, problem.schedule.stepsPerYear, paths]);
  const groups = Array.from(risk.mean.groups, (_, g) => buildFigures(risk, (pick) => pick<Estimate>(risk).groups[g]));
  const own = { key: canonical(run.spec.loss), value: penalty.value, groups: [...penalty.groups] };
  return { result, sample: { pathsKey, figures, groups, penalty: own } };
}
