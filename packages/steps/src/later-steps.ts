import type { Plugin, StepResult } from '@longhedge/core';

/** The steps that were not built in when results were first stored. */
const LATER = ['value', 'greeks', 'attribution'];

/** Whether a result with a built-in step's type can be that step's. Older results may hold an outside one of a later type. */
export function mayHaveGiven(step: Plugin<'step'>, result: StepResult): boolean {
  return !LATER.includes(step.type) || step.recognise?.(result) !== undefined;
}
