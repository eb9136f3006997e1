// A step for the benchmark. It takes a book's first-order Greeks by the service, and by one full valuation for each shock.
import { allocatePaths, createRandom, defineStep } from '@longhedge/core';
import type { Block, ClaimContracts, Greeks, Pricing, Problem } from '@longhedge/core';

/** Those of the step `value`. */
const PLAIN_PATHS = 1000;
const KEY_TENORS = [1, 2, 5, 10, 20, 30];
const LONGEST_MONTHS = 1200;
/** One-sided bumps, as shares of a Greek's unit, small enough to leave little curvature. */
const [INDEX_BUMP, VOLATILITY_BUMP] = [0.1, 0.05];

export interface GreekRow {
  readonly name: string;
  readonly ours: readonly [value: number, standardError: number];
  readonly plain: readonly [value: number, standardError: number];
}

/** Seconds of processor time on one thread, without reading the book. */
export interface GreeksRound {
  readonly ours: number;
  readonly plain: number;
  readonly valuations: number;
  readonly rows: readonly GreekRow[];
}

/** The sum of the contracts' values on each path. */
function valuesOf({ market, claim }: Problem, seed: number): Float64Array {
  const paths = allocatePaths(market, { stepsPerYear: 12, steps: 12 * claim.years }, PLAIN_PATHS);
  const random = createRandom({ seed, purpose: 'benchmark', block: 0 });
  (market.pricing as Pricing).simulate(paths, random);
  const contracts = claim.contracts as ClaimContracts;
  const [add, benefits, fees] = [
    contracts.prepare(paths, random),
    new Float64Array(PLAIN_PATHS),
    new Float64Array(PLAIN_PATHS),
  ];
  for (let index = 0; index < contracts.count; index++) add(index, benefits, fees);
  return benefits.map((benefit, path) => benefit - fees[path]);
}

function meanOf(values: Float64Array): GreekRow['plain'] {
  const mean = values.reduce((sum, value) => sum + value) / values.length;
  const squares = values.reduce((sum, value) => sum + (value - mean) ** 2, 0);
  return [mean, Math.sqrt(squares / (values.length - 1) / values.length)];
}

function triangle(key: number, years: number): number {
  const [before, tenor, after] = [KEY_TENORS[key - 1], KEY_TENORS[key], KEY_TENORS[key + 1]];
  const end = years < tenor ? before : after;
  return end === undefined ? 1 : Math.max((years - end) / (tenor - end), 0);
}

/** Each shock as a whole block of the economy, with the share of a Greek's unit that it is. */
function shocksOf(
  block: Block,
  { market }: Problem,
): { name: string; of(greeks: Greeks): number; block: Block; share: number }[] {
  const assets = block.assets as Readonly<Record<string, Readonly<Record<string, number>>>>;
  const ofAssets = (
    greek: 'delta' | 'vega',
    share: number,
    change: (own: Readonly<Record<string, number>>) => object,
  ): ReturnType<typeof shocksOf> =>
    Object.entries(assets).map(([asset, own]) => ({
      name: `${greek} ${asset}`,
      of: (greeks: Greeks) => greeks[greek][asset],
      block: { ...block, assets: { ...assets, [asset]: { ...own, ...change(own) } } },
      share,
    }));
  const times = Array.from({ length: LONGEST_MONTHS }, (_, month) => (month + 1) / 12);
  const ofKeys = KEY_TENORS.map((tenor, key) => {
    const rates = times.map((time) => [time, -Math.log(market.discount(time)) / time + 1e-4 * triangle(key, time)]);
    const curve = { zeroRates: Object.fromEntries(rates) };
    return {
      name: `rho ${tenor}y`,
      of: (greeks: Greeks) => greeks.keyRho[tenor],
      block: { ...block, curve },
      share: 1,
    };
  });
  return [
    ...ofAssets('delta', INDEX_BUMP, ({ spot }) => ({ spot: spot * (1 + 0.01 * INDEX_BUMP) })),
    ...ofAssets('vega', VOLATILITY_BUMP, ({ volatility }) => ({ volatility: volatility + 0.01 * VOLATILITY_BUMP })),
    ...ofKeys,
  ];
}

async function timed<Result>(work: () => Result | Promise<Result>): Promise<[Result, number]> {
  const start = process.cpuUsage();
  const result = await work();
  const { user, system } = process.cpuUsage(start);
  return [result, (user + system) / 1e6];
}

export default defineStep({
  type: 'time-greeks',
  description: 'Times two routes to the Greeks of a book.',
  inject: ['revaluation', 'scenarios'],
  supports: ['dividends', 'several-assets'],
  create: () => ({
    worksUnhedged: true,
    async run({ problem, seed, services: { revaluation, scenarios } }): Promise<GreeksRound> {
      const [greeks, ours] = await timed(() => revaluation.greeks({ keyTenors: KEY_TENORS, byContract: true }));
      const shocks = shocksOf(scenarios.blocks().market, problem);
      const [rows, plain] = await timed(() => {
        const base = valuesOf(problem, seed);
        return shocks.map(({ name, of, block, share }): GreekRow => {
          const slopes = valuesOf(scenarios.problem({ market: block }), seed).map(
            (value, path) => (value - base[path]) / share,
          );
          return { name, ours: [of(greeks), of(greeks.standardErrors)], plain: meanOf(slopes) };
        });
      });
      return { ours, plain, valuations: shocks.length + 1, rows };
    },
  }),
});
