import type { Market, Paths } from '@longhedge/core';

/** One asset of an economy: a market of its own, which was made with a flat rate. */
export interface EconomyAsset {
  readonly name: string;
  readonly index: number;
  readonly model: Market;
  readonly dividendYield: number;
  /** Of its Brownian shock with that of the rates. */
  readonly rateCorrelation: number;
  /** Each of the model's states, with its name in the economy. */
  readonly states: readonly (readonly [own: string, shared: string])[];
}

const views = new WeakMap<Paths, Paths[]>();

/** The part of an economy's paths that belongs to one asset, as its model expects them. */
export function viewOf(paths: Paths, { index, states }: EconomyAsset): Paths {
  const known = views.get(paths) ?? [];
  views.set(paths, known);
  return (known[index] ??= {
    grid: paths.grid,
    count: paths.count,
    prices: [paths.prices[index]],
    states: Object.fromEntries(states.map(([own, shared]) => [own, paths.states[shared]])),
  });
}
