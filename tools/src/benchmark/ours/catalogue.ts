import claims from '@longhedge/claims';
import type { Block, Kind, Plugin } from '@longhedge/core';
import steps, { type Catalogue, type RunSpec } from '@longhedge/engine';
import instruments from '@longhedge/instruments';
import losses from '@longhedge/losses';
import markets from '@longhedge/market-models';
import rates from '@longhedge/market-models/rates';
import policies from '@longhedge/policies';
import type { BareJob } from '../protocol.js';

const plugins: readonly Plugin[] = [markets, rates, claims, instruments, policies, losses, steps].flat();

const catalogue: Catalogue = {
  list: <K extends Kind>(kind: K) => plugins.filter((plugin) => plugin.kind === kind) as Plugin<K>[],
  find: (kind, type) => catalogue.list(kind).find((plugin) => plugin.type === type),
};

export default function loadCatalogue(): Promise<Catalogue> {
  return Promise.resolve(catalogue);
}

/** Where the worker threads find this catalogue. */
export const SOURCE = { module: import.meta.url, argument: null };

export function withDefaults(kind: Kind, block: Block): Block {
  const properties = Object.entries(catalogue.find(kind, block.type)?.schema.properties ?? {});
  const defaults = properties.flatMap(([name, { default: value }]) => (value === undefined ? [] : [[name, value]]));
  return { ...Object.fromEntries(defaults), ...block };
}

export function specOf(job: BareJob): RunSpec {
  const { spot, rate, drift, volatility, years, rebalancesPerYear, capital, units } = job;
  return {
    seed: 1,
    market: { type: 'black-scholes', spot, rate, drift, volatility },
    claim: { type: 'ratchet-gmmb', years },
    hedge: {
      rebalancesPerYear,
      capital,
      instruments: job.instruments.map((block) => withDefaults('instrument', block)),
    },
    policy: withDefaults('policy', { type: 'lstm', units, baseline: 'none' }),
    loss: { type: 'mse' },
    steps: [],
  };
}
