import { canonicalJson, InputError, type RulePolicy, type Solution } from '@longhedge/core';
import { Assembler } from '../plugins/assemble.js';
import { Attributed, guard } from '../plugins/attribution.js';
import { servingBaseline, type SolvedBaseline } from '../plugins/baselines.js';
import type { RunContext } from '../threads/run-context.js';

const MOST_SOLUTIONS = 8;

/** Solves the baseline `policy` of this type for the run, unless a run with the same problem just has. */
export function solve({ run, solutions }: RunContext, type: string, policy: RulePolicy): Solution {
  const { spec, catalogue, problem } = run;
  const block = new Assembler(spec, catalogue).baselineBlock(type);
  const key = canonicalJson([block, spec.market, spec.claim, { ...spec.hedge, capital: undefined }]);
  const solution = solutions.get(key) ?? guard(policy, () => policy.solve(problem), problem.market);
  solutions.delete(key);
  solutions.set(key, solution);
  for (const oldest of [...solutions.keys()].slice(0, -MOST_SOLUTIONS)) solutions.delete(oldest);
  return solution;
}

/** The baseline of this type, solved, or else the reason why it cannot serve the run. */
export function solveBaseline(context: RunContext, type: string, needsTarget = false): SolvedBaseline | string {
  try {
    const policy = servingBaseline(context.run, type);
    if (needsTarget && !policy.target) return 'it does not value the liability';
    return { type, solution: solve(context, type, policy) };
  } catch (error) {
    // The run can do without it. If a market or a claim is at fault, the run itself will meet that and name it.
    if (InputError.is(error) || error instanceof Attributed) return error.message;
    throw error;
  }
}
