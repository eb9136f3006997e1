import { TOKENS, type Services } from '@longhedge/core';
import { Container } from 'inversify';
import { at } from '../plugins/assemble.js';
import { Attributed, messageOf } from '../plugins/attribution.js';
import { injectionsOf } from '../plugins/service-graph.js';
import { BUILT_IN_SERVICES, type RunScope } from './services.js';

type Named = Readonly<Record<string, unknown>>;

/** A failure of what a step asked for is not the step's own. */
function notTheCaller(cause: unknown): never {
  throw new Attributed(messageOf(cause), { cause });
}

/** The service with its rejections marked, so that the step which called it is not named for them. */
function ownFailures(service: object): object {
  const marked = Object.entries(service).map(([name, method]: [string, (...given: unknown[]) => unknown]) => [
    name,
    (...given: unknown[]) => {
      const answer = method(...given);
      return answer instanceof Promise ? answer.catch(notTheCaller) : answer;
    },
  ]);
  return Object.fromEntries(marked) as object;
}

/** The services of one run, each made on first use. Gives the function that hands over those of some names. */
export function serviceContainer(scope: RunScope): (names: readonly string[]) => Named {
  const { catalogue, problem, spec } = scope.context.run;
  const container = new Container({ defaultScope: 'Singleton' });
  for (const [name, needs] of injectionsOf(catalogue)) {
    const plugin = catalogue.find('service', name);
    const create = (...resolved: unknown[]): object => {
      const services = Object.fromEntries(needs.map((need, index) => [need, resolved[index]]));
      if (!plugin) return ownFailures(BUILT_IN_SERVICES[name as keyof Services](scope, services as never));
      return at([], () => plugin.create({} as never, { problem, seed: spec.seed, services }), `the service ${name}`);
    };
    const dependencies = needs.map((need) => ({ serviceIdentifier: TOKENS.service, name: need }));
    container.bind(TOKENS.service).toResolvedValue(create, dependencies).whenNamed(name);
  }
  return (names) => Object.fromEntries(names.map((name) => [name, container.get(TOKENS.service, { name })]));
}
