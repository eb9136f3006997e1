import type { Plugin, StepResult } from '@longhedge/core';
import steps from '@longhedge/steps';

export const BUILT_IN_STEPS: readonly Plugin<'step'>[] = steps;

/** The steps of the first release. Results from before a later one was built in may hold an outside step of its type. */
const FIRST_STEPS = ['price', 'train', 'evaluate', 'backtest', 'equal-risk-price'];

/** The built-in step that gave a result. An outside step that has taken its type is marked in the result. */
export function builtInOf(result: StepResult): Plugin<'step'> | undefined {
  const step = steps.find(({ type }) => [type, `built-in/${type}`].includes(result.type));
  if (!step || result.replacesBuiltIn === true) return undefined;
  return FIRST_STEPS.includes(step.type) || step.recognise?.(result) ? step : undefined;
}
