import type { Contexts, Plugin } from '../plugin.js';
import type { Block } from '../step.js';
import { demand } from './demand.js';
import { completeParameters, type Values } from './schema.js';

export interface NestedPlugins {
  /** The plug-ins that a market within this one's parameters may name. */
  readonly markets?: readonly Plugin<'market'>[];
  /** Likewise for a model of rates. */
  readonly rates?: readonly Plugin<'rates'>[];
}

/** Makes the blocks within the parameters of `outer`, as the engine does from the plug-ins that are installed. */
export function creators(outer: Plugin, offered: NestedPlugins): Omit<Contexts['market'], 'data'> {
  const extra = Object.values(outer.schema?.properties ?? {}).flatMap((each) => Object.keys(each?.block?.extra ?? {}));
  const parametersOf = ({ schema }: Plugin, block: Block, supplied: Values = {}): never => {
    const own = Object.entries(block).filter(([name]) => name !== 'type' && !extra.includes(name));
    const taken = Object.entries(supplied).filter(([name]) => Object.hasOwn(schema.properties, name));
    return completeParameters(schema, Object.fromEntries([...own, ...taken])) as never;
  };
  return {
    createMarket(block, supplied) {
      const plugin = offered.markets?.find(({ type }) => type === block.type);
      demand(plugin, `it asks for the market ${block.type}, which is not in the option markets`);
      return plugin.create(parametersOf(plugin, block, supplied), { data: undefined, ...creators(plugin, offered) });
    },
    createRates(block, curve) {
      const plugin = offered.rates?.find(({ type }) => type === block.type);
      demand(plugin, `it asks for the rates ${block.type}, which are not in the option rates`);
      return plugin.create(parametersOf(plugin, block), { data: undefined, curve });
    },
  };
}
