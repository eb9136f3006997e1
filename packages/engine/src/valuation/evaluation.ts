import { canonicalJson, type EvaluateRequest, type EvaluateResult, type Problem, type Services } from '@longhedge/core';
import type { Sample } from '../api.js';
import type { Hedge } from '../network/follow.js';
import { actuarialView, allocateYearTallies } from '../statistics/actuarial.js';
import { distributionCharts } from '../statistics/distribution.js';
import { dominanceDoubt, limitsDoubt } from '../statistics/doubts.js';
import { sharedDoubles } from '../scenario/shared-arrays.js';
import { allocateExposures, exposuresOf } from '../statistics/exposures.js';
import { buildFigures, estimateRisk, type Estimate } from '../statistics/risk.js';
import { allocateTallies, tradingFigures, tradeSize, type Tallies } from '../statistics/tally.js';
import { guard } from '../plugins/attribution.js';
import type { RunContext } from '../threads/run-context.js';
import { unitOf } from '../scenario/claims.js';
import { betDoubt } from '../statistics/bets.js';
import { pathRiskOf } from '../statistics/path-risk.js';
import { besideBaseline, scoreOf } from '../statistics/score.js';
import { planRivalry } from './rivalry.js';
import type { EvaluateJob } from './evaluate-job.js';
import { finiteErrors, testPaths, testScenario } from './test-paths.js';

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

function inMoneyToday(
  errors: Float64Array,
  deflators: Float64Array,
  levels: readonly number[],
): EvaluateResult['today'] {
  const deflated = errors.map((error, path) => error * deflators[path]);
  const sorted = deflated.toSorted();
  const risk = estimateRisk(deflated, sorted, levels);
  return {
    ...buildFigures(risk, (pick) => pick<Estimate>(risk).value),
    worst: sorted[sorted.length - 1],
    standardErrors: buildFigures(risk, (pick) => pick<Estimate>(risk).standardError),
  };
}

/** Scores a strategy on test paths, and writes the tables that were asked for. */
export async function evaluateStrategy(
  context: RunContext,
  key: string,
  request: EvaluateRequest,
  hedge: Hedge,
  folder: Services['files'],
): Promise<{ result: EvaluateResult; sample: Sample }> {
  const { run, hooks } = context;
  const { levels, market, claim = run.spec.claim } = request;
  const stress = { market, claim: request.claim, riskPremium: request.riskPremium };
  const scenario = testScenario(run, stress);
  const { problem } = scenario;
  const paths = testPaths(context, key, problem, request.paths);
  const [spot, ownSpot] = [problem.market.spot, run.problem.market.spot];
  if (market && market.type !== run.spec.market.type && spot !== ownSpot) {
    const cause = 'a market of another type keeps none of its parameters, so give its spot unless that jump is meant';
    hooks.emit({ type: 'warning', message: `${key}: prices start at ${spot}, and the run's at ${ownSpot}; ${cause}` });
  }
  const tasks = context.tasksFor(paths);
  const tallies = allocateTallies(scenario, paths, tasks, Math.min(request.export?.positions ?? 0, paths));
  const actuarial = request.actuarial ?? problem.claim.parts !== undefined;
  const years = actuarial ? allocateYearTallies(problem, paths, tasks) : undefined;
  const economy = problem.market.assetNames && {
    deflators: sharedDoubles(paths),
    exposures: allocateExposures(problem, tasks),
  };
  const rivalry = planRivalry(context, key, request, hedge.strategy, { problem, paths, tasks });
  const job: EvaluateJob = {
    type: 'evaluate',
    followsPolicy: true,
    stress,
    tasks,
    tallies,
    years,
    rivalry,
    ...economy,
    ...hedge,
  };
  await context.sweep(job, paths, key);

  const errors = finiteErrors(run, tallies.errors);
  const amounts = rivalry.amounts ?? errors;
  const pathsKey = canonicalJson([
    run.spec.seed,
    market ?? run.spec.market,
    claim,
    problem.schedule.stepsPerYear,
    paths,
    ...(request.riskPremium === false ? ['without the risk premium'] : []),
  ]);
  const own = scoreOf(run, errors, amounts, levels, pathsKey);
  const { sorted, risk, penalty } = own;
  const trading = tradingFigures(tallies, problem);
  const { liability, unhedged } = rivalry;
  const alongPath =
    rivalry.alongPath && liability && pathRiskOf(rivalry.alongPath, problem, liability.type, unitOf(problem));
  const baselines = rivalry.baselines
    .map(({ type, errors, amounts }) => [type, besideBaseline(own, scoreOf(run, errors, amounts, levels))] as const)
    // An entropic loss can overflow for a poor baseline.
    .filter(([, { penalty, standardErrors }]) => Number.isFinite(penalty + standardErrors.penalty));
  const thin = levels.filter((each) => Math.round((1 - each) * paths) < LEAST_TAIL_PATHS);
  const betting = unhedged && betDoubt(errors, unhedged.errors, alongPath);
  const doubts = [
    ...thin.map((level) => `fewer than ${LEAST_TAIL_PATHS} paths lie beyond the level ${level}; take more paths`),
    guard(run.loss, () => run.loss.review?.(amounts, penalty.scalars)),
    dominanceDoubt(sorted, risk.mean.value),
    limitsDoubt(trading.means.atLimit, run.problem),
    betting?.message,
  ];
  for (const doubt of doubts) if (doubt) hooks.emit({ type: 'warning', message: `${key}: ${doubt}` });
  const files: { errors?: string; positions?: string } = {};
  if (request.export?.errors) files.errors = await folder.writeTable('errors', errorRows(errors));
  if (tallies.trades.length > 0) files.positions = await folder.writeTable('positions', positionRows(tallies, problem));

  const { worst, standardErrors } = own.figures;
  const result: EvaluateResult = {
    paths,
    ...own.sample.figures,
    skew: risk.skew.value,
    worst,
    ...trading.means,
    penalty: penalty.value,
    standardErrors: { ...standardErrors, skew: risk.skew.standardError, ...trading.standardErrors },
    charts: { ...distributionCharts(sorted), ...trading.charts },
    ...(years && { actuarial: actuarialView(years, sorted, scenario) }),
    ...(baselines.length > 0 && { baselines: Object.fromEntries(baselines) }),
    ...(alongPath && { alongPath }),
    ...(betting?.isBet && { bet: true }),
    ...(economy && {
      today: inMoneyToday(errors, economy.deflators, levels),
      exposures: exposuresOf(economy.exposures, problem, paths),
    }),
    ...(Object.keys(files).length > 0 && { files }),
  };
  return { result, sample: own.sample };
}
