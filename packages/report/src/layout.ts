import type { StepResult } from '@longhedge/core';

/** The type whose layout a result has. An outside step has none, though it bears the name of a built-in one. */
export function layoutOf({ type, replacesBuiltIn }: StepResult): string {
  return replacesBuiltIn === true ? '' : type.replace(/^built-in\//, '');
}
