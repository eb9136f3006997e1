import type { Loss } from '../loss.js';
import type { Plugin } from '../plugin.js';
import type { Policy } from '../policy.js';
import { arrange, checkPresentation } from '../presentation/index.js';
import type { Problem } from '../problem.js';
import type { RunResult } from '../results.js';
import type { Step } from '../step.js';
import { demand, demandPlain, shown } from './demand.js';
import { referenceProblem } from './reference.js';
import type { Values } from './schema.js';
import { injected, standInContext, standInServices } from './stand-ins.js';
import { ConformanceError, demandAccepted, REFUSES, Suite, type SuiteOptions } from './suite.js';
import { supportedMarket, unsupported } from './supports.js';

export interface StepOptions extends SuiteOptions {
  /**
   * When left out: a one-year put, hedged each quarter with the underlying, under Black-Scholes and then in an economy
   * with all that the step `supports`.
   */
  readonly problem?: Problem;
  /** By name. They are added to the stand-ins for the built-in services, or take their place. */
  readonly services?: Readonly<Record<string, unknown>>;
}

const UNHEDGED: Policy = {
  kind: 'rule',
  solve: () => ({ data: null }),
  rule: () => (_, positions) => positions.forEach((units) => units.fill(0)),
};

const SHORTFALL: Loss = { value: (error) => Math.max(error, 0) ** 2, slope: (error) => 2 * Math.max(error, 0) };

/** The runner orders and refuses steps by their roles, before any of them has run. */
function checkRole({ role }: Step, calls: readonly string[]): void {
  demand(
    [undefined, 'trains', 'needs-policy'].includes(role),
    `role must be trains or needs-policy, not ${shown(role)}`,
  );
  if (calls[0] === 'evaluate') {
    demand(role === 'needs-policy', 'it evaluates a policy that it has not trained, so its role must be needs-policy');
  } else if (calls[0] === 'train') {
    demand(role !== undefined, 'it trains, so its role must be trains');
  } else demand(role !== 'trains', 'its role is trains, but it never calls train');
}

/** Presents a study of one run and one of two, twice each, from the result as it would be stored. */
async function checkPresent({ type, present }: Plugin<'step'>, result: object): Promise<void> {
  const stored = JSON.stringify({ ...result, type });
  for (const ids of [['a'], ['a', 'b']]) {
    const runs = ids.map((id): RunResult => {
      const steps = { [type]: JSON.parse(stored) };
      return { id, labels: { variant: id }, status: 'done', engine: 'native', capital: 10, settings: {}, steps };
    });
    const outcomes = arrange(runs).map((each) => ({ ...each, step: type, result: each.run.steps[type] as never }));
    const first = await present?.(outcomes, { comparisons: [] });
    checkPresentation(first, ids);
    const [once, again] = [JSON.stringify(first), JSON.stringify(await present?.(outcomes, { comparisons: [] }))];
    demand(once === again, 'it must give the same for the same outcomes');
  }
}

async function checkOnce(plugin: Plugin<'step'>, parameters: Values, options: StepOptions): Promise<string[]> {
  const { problem = referenceProblem() } = options;
  const suite = new Suite('step', plugin, parameters, options, {});
  const step = suite.product;
  suite.stage({
    check: step.check && (() => demandAccepted(() => step.check?.(problem, UNHEDGED, SHORTFALL))),
  });

  const calls: string[] = [];
  const run = async (): Promise<unknown> => {
    const verbs = standInContext(plugin.type, problem, calls);
    const services = injected(plugin.inject, { ...standInServices(verbs, calls, step), ...options.services });
    const context = { ...verbs, services };
    return step.run(context);
  };
  const [outcome] = await Promise.allSettled([run()]);
  const result = outcome.status === 'fulfilled' ? outcome.value : undefined;
  suite.stage({
    run: () => {
      if (outcome.status === 'rejected') throw outcome.reason;
    },
  });
  suite.stage({
    result: () => {
      const isMapping = typeof result === 'object' && result !== null && !Array.isArray(result);
      if (!isMapping) throw new Error(`the result must be an object, not ${shown(result)}`);
      demandPlain('result', result);
    },
    role: () => checkRole(step, calls),
  });
  if (!plugin.present) return suite.passed;
  const [presented] = await Promise.allSettled([checkPresent(plugin, result as object)]);
  return suite.stage({
    present: () => {
      if (presented.status === 'rejected') throw presented.reason;
    },
  });
}

/** Holds a step to its contract. Rejects with a `ConformanceError`, or gives the names of the checks that applied. */
export async function checkStep(
  plugin: Plugin<'step'>,
  parameters: Values = {},
  options: StepOptions = {},
): Promise<string[]> {
  const passed = await checkOnce(plugin, parameters, options);
  const market = supportedMarket(plugin);
  if (options.problem || !market) return passed;
  try {
    await checkOnce(plugin, parameters, { ...options, problem: referenceProblem(0, market) });
    return [...passed, 'supports'];
  } catch (error) {
    // A step may refuse this problem for reasons of its own.
    const refuses = error instanceof ConformanceError && error.failures[0].message.startsWith(REFUSES);
    if (refuses) return passed;
    throw unsupported(plugin, error);
  }
}
