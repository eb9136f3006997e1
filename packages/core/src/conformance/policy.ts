import type { Paths } from '../market.js';
import type { Tf } from '../network.js';
import type { Plugin } from '../plugin.js';
import type { Observation, Policy, Rule, RulePolicy, Solution } from '../policy.js';
import type { Problem } from '../problem.js';
import { demandFinite, demandPathsApart, demandRepeatable, FEW_PATHS, mapSeries, rowOf } from './arrays.js';
import { simulate, type Table } from './arrays.js';
import { evaluateClaim } from './claim.js';
import { demand, demandPlain, shown } from './demand.js';
import { checkNetwork } from './network.js';
import { quoteOn } from './quotes.js';
import { referenceProblem } from './reference.js';
import type { Values } from './schema.js';
import { demandAccepted, refusalOf, Suite, type SuiteOptions } from './suite.js';
import { checkSupports } from './supports.js';

export interface PolicyOptions extends SuiteOptions {
  /**
   * When left out: a one-year put under Black-Scholes, hedged each quarter with the underlying. Trades cost 0.1%, or
   * nothing if the policy refuses that. A rule is then tried in an economy with all that it `supports`.
   */
  readonly problem?: Problem;
  /** TensorFlow.js with a back end that is ready. Without it a network's `step` is not run. */
  readonly tf?: Tf;
}

const COST = 0.001;

/** Runs a rule through every period. What it holds is fed back to it; its wealth is a tenth of the price. */
function positionsOf(rule: Rule, { claim, instruments, schedule }: Problem, paths: Paths, stale = 0): Table {
  const { count } = paths;
  const claimStates = evaluateClaim(claim, paths).states;
  const quotes = instruments.map((instrument) => quoteOn({ instrument, schedule }, paths));
  const units = instruments.map(() => new Float64Array(schedule.periods * count).fill(stale));
  for (let period = 0; period < schedule.periods; period++) {
    const today = (values: Float64Array): Float64Array => rowOf(values, count, period * schedule.stride).slice();
    const observation: Observation = {
      period,
      count,
      prices: paths.prices.map(today),
      marketStates: mapSeries(paths.states, today),
      claimStates: mapSeries(claimStates, today),
      wealth: today(paths.prices[0]).map((price) => price / 10),
      instruments: quotes.map(({ begin, delta }, i) => ({
        price: rowOf(begin, count, period),
        delta: rowOf(delta, count, period),
        held:
          period === 0 || instruments[i].expires(period - 1)
            ? new Float64Array(count)
            : rowOf(units[i], count, period - 1),
      })),
    };
    const before = JSON.stringify(observation);
    rule(
      observation,
      units.map((values) => rowOf(values, count, period)),
    );
    demand(JSON.stringify(observation) === before, `the rule must only read its observation, and wrote to it`);
  }
  const named = units.map((values, i) => [`the position in instrument ${i}`, values]);
  return { count, row: 'period', series: Object.fromEntries(named) };
}

function checkSolution({ givesCapital = false }: RulePolicy, { capital, data }: Solution): void {
  demandPlain('solution.data', data);
  demand(!givesCapital || capital !== undefined, 'givesCapital is true, but the solution has no capital');
  demand(Number.isFinite(capital ?? 0), `the capital must be a finite number, not ${shown(capital)}`);
}

function checkRule(suite: Suite<'policy'>, policy: RulePolicy, problem: Problem): string[] {
  let stored = '';
  suite.stage({
    solution: () => {
      const solution = policy.solve(problem);
      checkSolution(policy, solution);
      stored = JSON.stringify(solution);
    },
  });
  const paths = simulate(problem.market, problem.market, problem.schedule, FEW_PATHS);
  const ruleOf = (instance: Policy): Rule => (instance as RulePolicy).rule(JSON.parse(stored), problem);
  suite.stage({ positions: () => demandFinite(positionsOf(ruleOf(policy), problem, paths, NaN)) });
  suite.stage({
    determinism: () => {
      // A worker's instance never solves: it has the stored solution and nothing else.
      demandRepeatable(ruleOf(policy), ruleOf(suite.create()), (rule, stale) =>
        positionsOf(rule, problem, paths, stale),
      );
      demand(JSON.stringify(policy.solve(problem)) === stored, 'solve gives another solution on a second call');
    },
  });
  return suite.stage({
    'paths apart': () => demandPathsApart(paths, (block) => positionsOf(ruleOf(policy), problem, block)),
  });
}

/** Holds a policy to its contract. Throws a `ConformanceError`, or returns the names of the checks that applied. */
export function checkPolicy(plugin: Plugin<'policy'>, parameters: Values = {}, options: PolicyOptions = {}): string[] {
  const suite = new Suite('policy', plugin, parameters, options, {});
  const policy = suite.product;
  let problem = options.problem ?? referenceProblem(COST);
  suite.stage({
    members: () => {
      demand(['network', 'rule'].includes(policy.kind), `kind must be network or rule, not ${shown(policy.kind)}`);
      const features = (policy.kind === 'network' && policy.features) || 'scale-free';
      demand(
        ['scale-free', 'paper'].includes(features),
        `features must be scale-free or paper, not ${shown(features)}`,
      );
    },
    check:
      policy.check &&
      (() => {
        const check = (): void => policy.check?.(problem);
        if (!options.problem && refusalOf(check) !== undefined) problem = referenceProblem();
        demandAccepted(check);
      }),
  });
  if (policy.kind !== 'rule') return checkNetwork(suite, policy, options.problem?.instruments.length, options.tf);
  const passed = checkRule(suite, policy, problem);
  if (options.problem) return passed;
  const supported = checkSupports(plugin, (market) => {
    const economy = referenceProblem(problem.instruments[0].cost, market);
    if (refusalOf(() => policy.check?.(economy))) return undefined;
    return checkPolicy(plugin, parameters, { ...options, problem: economy });
  });
  return [...passed, ...supported];
}
