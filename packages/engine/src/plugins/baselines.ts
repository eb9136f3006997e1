import { InputError, type Rule, type RulePolicy, type Solution, type Target } from '@longhedge/core';
import { Assembler, type Run } from './assemble.js';
import { guard } from './attribution.js';

/** A baseline that is named by its type, with what it has worked out for the run. It travels to the threads. */
export interface SolvedBaseline {
  readonly type: string;
  readonly solution: Solution;
}

/** The baseline of this type. Throws an `InputError` that says why when it cannot serve the run. */
export function servingBaseline({ spec, catalogue, problem }: Run, type: string): RulePolicy {
  const assembler = new Assembler(spec, catalogue);
  const policy = assembler.baseline(type);
  if (policy.kind !== 'rule') throw new InputError('it is a network, which needs a run of its own');
  assembler.demandSupport('policy', type, problem.market);
  policy.check?.(problem);
  return policy;
}

const policyOf = ({ spec, catalogue }: Run, type: string): RulePolicy =>
  new Assembler(spec, catalogue).baseline(type) as RulePolicy;

/** A policy's rule, which names the plug-in if it throws. */
export function guardedRule(policy: RulePolicy, solution: Solution, { problem }: Run): Rule {
  const rule = guard(policy, () => policy.rule(solution, problem));
  return (observation, positions) => guard(policy, () => rule(observation, positions));
}

export const ruleOf = (run: Run, { type, solution }: SolvedBaseline): Rule =>
  guardedRule(policyOf(run, type), solution, run);

export function targetOf(run: Run, { type, solution }: SolvedBaseline): Target {
  const policy = policyOf(run, type);
  const target = guard(policy, () => policy.target?.(solution, run.problem) as Target);
  return (observation, positions, liability) => guard(policy, () => target(observation, positions, liability));
}

export function tradesTarget(run: Run, { type, solution }: SolvedBaseline): boolean {
  const policy = policyOf(run, type);
  return guard(policy, () => policy.tradesTarget?.(solution, run.problem) === true);
}

export const UNHEDGED: Rule = (_, positions) => positions.forEach((units) => units.fill(0));
