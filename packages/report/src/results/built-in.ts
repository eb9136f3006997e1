import type { Plugin, StepResult } from '@longhedge/core';
import steps from '@longhedge/steps';

export const BUILT_IN_STEPS: readonly Plugin<'step'>[] = steps;

/** The built-in step that gave a result. An outside step that has taken its type is marked in the result. */
export function builtInOf({ type, replacesBuiltIn }: StepResult): Plugin<'step'> | undefined {
  return replacesBuiltIn === true
    ? undefined
    : steps.find((step) => [step.type, `built-in/${step.type}`].includes(type));
}
