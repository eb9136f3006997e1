import type { Plugin } from '@longhedge/core';
import builtIn from '@longhedge/steps';
import { VERB_SERVICES } from './plugins/service-graph.js';

const needsOnlyVerbs = ({ inject = [] }: Plugin<'step'>): boolean =>
  inject.every((name) => (VERB_SERVICES as readonly string[]).includes(name));

/**
 * The steps of `@longhedge/steps` that need only the five verbs, for a caller that injects no services, such as a step that wraps one of them. A
 * context has the methods that they use under the same names.
 */
export const steps: readonly Plugin<'step'>[] = builtIn.filter(needsOnlyVerbs).map(({ inject = [], ...plugin }) => ({
  ...plugin,
  create(parameters, given) {
    const step = plugin.create(parameters, given);
    return {
      ...step,
      run(verbs) {
        const context = { ...verbs, services: Object.fromEntries(inject.map((name) => [name, verbs])) };
        return step.run(context);
      },
    };
  },
}));
