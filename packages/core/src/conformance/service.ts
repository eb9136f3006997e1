import type { Plugin } from '../plugin.js';
import { demand } from './demand.js';
import { referenceProblem } from './reference.js';
import { injected, standInContext, standInServices } from './stand-ins.js';
import type { StepOptions } from './step.js';
import { Suite } from './suite.js';

/** Holds a service to its contract. Throws a `ConformanceError`, or gives the names of the checks that applied. */
export function checkService(plugin: Plugin<'service'>, options: StepOptions = {}): string[] {
  const { problem = referenceProblem() } = options;
  const builtIn = standInServices(standInContext(plugin.type, problem, []), []);
  const services = injected(plugin.inject, { ...builtIn, ...options.services });
  const suite = new Suite('service', plugin, {}, options, { problem, seed: 1, services });
  return suite.stage({
    parameters: () =>
      demand(
        Object.keys(plugin.schema.properties).length === 0,
        'a service has no block in a pipeline, so it takes none',
      ),
    injection: () => demand(!plugin.inject?.includes(plugin.type), 'it injects itself'),
  });
}
