import type { Plugin, StepResult } from '@longhedge/core';
import steps from '@longhedge/steps';
import { mayHaveGiven } from '@longhedge/steps/results';

export const BUILT_IN_STEPS: readonly Plugin<'step'>[] = steps;

/** The built-in step that gave a result. An outside step that has taken its type is marked in the result. */
export function builtInOf(result: StepResult): Plugin<'step'> | undefined {
  const step = steps.find(({ type }) => [type, `built-in/${type}`].includes(result.type));
  if (!step || result.replacesBuiltIn === true) return undefined;
  return mayHaveGiven(step, result) ? step : undefined;
}
