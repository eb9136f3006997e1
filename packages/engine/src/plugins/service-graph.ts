import { InputError, type Plugin, type Services } from '@longhedge/core';
import { closest } from 'fastest-levenshtein';
import type { Catalogue } from '../api.js';

/** What each built-in service injects. It stands apart from their code, which validation does not load. */
export const BUILT_IN_INJECTIONS = {
  scenarios: [],
  valuation: [],
  training: ['valuation'],
  ledger: ['training'],
  evaluation: ['training', 'files'],
  histories: ['training'],
  revaluation: ['training'],
  threads: [],
  shards: [],
  files: [],
} as const satisfies Record<keyof Services, readonly (keyof Services)[]>;

/** The services behind the verbs that every step has. */
export const VERB_SERVICES = ['valuation', 'training', 'evaluation', 'histories'] as const;

/** What every service of a run injects, by name. A plug-in takes the place of the built-in of its name. */
export function injectionsOf(catalogue: Catalogue): Map<string, readonly string[]> {
  const added = catalogue.list('service').map(({ type, inject = [] }) => [type, inject] as const);
  return new Map<string, readonly string[]>([...Object.entries(BUILT_IN_INJECTIONS), ...added]);
}

/** Throws an `InputError` when a step needs, directly or through others, a service that is missing or needs itself. */
export function checkInjections({ type, inject = [] }: Plugin<'step'>, catalogue: Catalogue): void {
  const injections = injectionsOf(catalogue);
  const sound = new Set<string>();
  const visit = (name: string, chain: readonly string[]): void => {
    if (sound.has(name)) return;
    const needs = injections.get(name);
    if (!needs) {
      const who = chain.length > 0 ? `the service ${chain.at(-1)}, which the step ${type} needs,` : `the step ${type}`;
      const names = [...injections.keys()];
      const advice = `did you mean ${closest(name, names)}? The services are ${names.join(', ')}; a plug-in can add another`;
      throw new InputError(`${who} injects ${name}, and there is no such service; ${advice}`);
    }
    if (chain.includes(name)) {
      const circle = [...chain.slice(chain.indexOf(name)), name].join(' -> ');
      throw new InputError(`the step ${type} needs the service ${name}, which needs itself: ${circle}`);
    }
    for (const need of needs) visit(need, [...chain, name]);
    sound.add(name);
  };
  for (const name of [...inject, ...VERB_SERVICES]) visit(name, []);
}
