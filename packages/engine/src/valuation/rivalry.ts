import type { EvaluateRequest, Problem } from '@longhedge/core';
import type { SolvedBaseline } from '../plugins/baselines.js';
import type { Strategy } from '../network/follow.js';
import { sharedDoubles } from '../scenario/shared-arrays.js';
import { allocatePathTallies } from '../statistics/path-risk.js';
import type { RunContext } from '../threads/run-context.js';
import { solveBaseline } from '../training/solve.js';
import type { Outcomes, Rivalry } from './rivals.js';

/** Solves the baselines that an evaluation asks for, and makes room for their outcomes. One that cannot serve is left out. */
export function planRivalry(
  context: RunContext,
  key: string,
  request: EvaluateRequest,
  strategy: Strategy,
  { problem, paths, tasks }: { readonly problem: Problem; readonly paths: number; readonly tasks: number },
): Rivalry {
  const { spec, loss, policy } = context.run;
  // A stored policy brings its solutions with it.
  const own =
    strategy.kind === 'rule' ? { type: spec.policy.type, solution: strategy.solution } : strategy.inputs.correction;
  const isValuing = policy.kind === 'network' || policy.target !== undefined;
  const { market: home } = context.run.problem;
  const unseen = home.observe ? undefined : home.states?.find((name) => !problem.market.states?.includes(name));
  // A baseline with nothing to solve reads no state.
  const whereItSees = (outcome: SolvedBaseline | string): SolvedBaseline | string =>
    unseen && typeof outcome !== 'string' && outcome.solution.data ? `this market lacks ${unseen}` : outcome;
  const solved = (type: string, what: string, needsTarget: boolean): SolvedBaseline[] => {
    const outcome = own?.type === type && isValuing ? own : whereItSees(solveBaseline(context, type, needsTarget));
    if (typeof outcome !== 'string') return [{ type, solution: outcome.solution }];
    context.hooks.emit({
      type: 'notice',
      message: `${key}: ${what} is left out, since ${type} cannot serve: ${outcome}`,
    });
    return [];
  };
  const outcomes = (): Outcomes => {
    const errors = sharedDoubles(paths);
    return { errors, amounts: loss.path ? sharedDoubles(paths) : errors };
  };
  const valuer = (isValuing ? own?.type : undefined) ?? request.liability;
  const [liability] =
    valuer !== undefined && (request.alongPath || loss.path) ? solved(valuer, 'the risk along the path', true) : [];
  if (loss.path && !liability) throw new Error(`the loss ${spec.loss.type} needs a baseline that values the liability`);
  const types = (request.baselines ?? []).filter((type) => type !== spec.policy.type);
  const baselines = types
    .flatMap((type) => solved(type, 'a comparison', false))
    .map((each) => ({ ...each, ...outcomes() }));
  const alongPath = liability && request.alongPath ? allocatePathTallies(problem, paths, tasks) : undefined;
  return {
    baselines,
    liability,
    alongPath,
    unhedged: alongPath || baselines.length > 0 ? outcomes() : undefined,
    amounts: loss.path && sharedDoubles(paths),
  };
}
