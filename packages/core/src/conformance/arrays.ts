import type { Grid } from '../grid.js';
import { allocatePaths, type Dynamics, type Market, type Paths, type Series } from '../market.js';
import { createRandom, type Random } from '../random.js';
import { demandNear, ROUNDING, shown } from './demand.js';

/** Arrays laid out `[row * count + path]`, by the names that messages give them. A row is a date or a period. */
export interface Table {
  readonly count: number;
  readonly row: 'date' | 'period';
  readonly series: Series;
}

/** Few enough to be quick, and no multiple of a grid's length, so that a transposed layout shows. */
export const FEW_PATHS = 23;

export const randomStream = (block = 0): Random => createRandom({ seed: 1, purpose: 'conformance', block });

export function mapSeries(series: Series, change: (values: Float64Array) => Float64Array): Series {
  return Object.fromEntries(Object.entries(series).map(([name, values]) => [name, change(values)]));
}

export function stateSeries(states: Series): Series {
  return Object.fromEntries(Object.entries(states).map(([name, values]) => [`the state ${name}`, values]));
}

export function tableOf({ count, prices, states, deflators }: Paths): Table {
  const named = prices.map((values, asset) => [asset === 0 ? 'the price' : `the price of asset ${asset}`, values]);
  if (deflators) named.push(['the deflator', deflators]);
  return { count, row: 'date', series: { ...Object.fromEntries(named), ...stateSeries(states) } };
}

export function mapPaths(paths: Paths, change: (values: Float64Array) => Float64Array): Paths {
  const prices = paths.prices.map((values) => change(values));
  const deflators = paths.deflators && { deflators: change(paths.deflators) };
  return { ...paths, prices, states: mapSeries(paths.states, change), ...deflators };
}

export const copyOf = (paths: Paths): Paths => mapPaths(paths, (values) => values.slice());

export const rowOf = (values: Float64Array, count: number, row: number): Float64Array =>
  values.subarray(row * count, (row + 1) * count);

/** `stale` is what the arrays hold on entry. */
export function simulate(market: Market, dynamics: Dynamics, grid: Grid, count: number, stale = 0): Paths {
  const paths = allocatePaths(market, grid, count);
  if (stale !== 0) for (const values of Object.values(tableOf(paths).series)) values.fill(stale);
  dynamics.simulate(paths, randomStream());
  return paths;
}

/** The same paths up to `date`, and other ones after it. */
export function withOtherFuture(paths: Paths, date: number): Paths {
  const { count } = paths;
  const start = (date + 1) * count;
  const swapped = mapPaths(paths, (values) =>
    values.map((value, i) => (i < start ? value : values[i - (i % count) + ((i + 1) % count)])),
  );
  for (const values of swapped.prices) for (let i = start; i < values.length; i++) values[i] *= i % 2 ? 1.25 : 0.8;
  return swapped;
}

/** Some of the rows 0 to `last`: the first few, the middle one and the last few. */
export function someRows(last: number): number[] {
  return [...new Set([0, 1, 2, last >> 1, last - 1, last])].filter((row) => row >= 0 && row <= last);
}

const placeOf = ({ count, row }: Table, index: number): string =>
  `${row} ${Math.floor(index / count)} of path ${index % count}`;

export function demandFinite(table: Table, bound: 'finite' | 'positive and finite' = 'finite'): void {
  const least = bound === 'finite' ? -Infinity : 0;
  for (const [name, values] of Object.entries(table.series)) {
    const index = values.findIndex((value) => !(value > least && value < Infinity));
    if (index >= 0) throw new Error(`${name} is ${values[index]} on ${placeOf(table, index)}, and must be ${bound}`);
  }
}

/** Fails unless every path starts at `expected`. Values that are absent pass. */
export function demandStart(what: string, values: Float64Array | undefined, count: number, expected: number): void {
  values?.subarray(0, count).forEach((today) => demandNear(`${what} on date 0`, today, expected, ROUNDING * expected));
}

/** Fails where `actual` differs from `expected`, in the first `rows` rows. `when` says what was done differently. */
export function demandSame(
  when: string,
  actual: Table,
  expected: Table,
  { rows = Infinity, tolerance = 0 } = {},
): void {
  for (const [name, values] of Object.entries(actual.series)) {
    const others = expected.series[name];
    const length = Math.min(values.length, rows * actual.count);
    for (let i = 0; i < length; i++) {
      if (Math.abs(values[i] - others[i]) <= tolerance * (Math.abs(others[i]) + 1e-3)) continue;
      throw new Error(
        `${when}, ${name} on ${placeOf(actual, i)} is ${shown(values[i])} in place of ${shown(others[i])}`,
      );
    }
  }
}

/** Fails unless the last path, worked out in a block of its own, gives what it gave among the others. */
export function demandPathsApart(paths: Paths, work: (paths: Paths) => Table): void {
  const { count } = paths;
  const last = (values: Float64Array): Float64Array => values.filter((_, i) => i % count === count - 1);
  const together = work(paths);
  const alone = work({ ...mapPaths(paths, last), count: 1 });
  const expected = { ...alone, series: mapSeries(together.series, last) };
  demandSame('when a path is taken out of its block', alone, expected, { tolerance: ROUNDING });
}

/** Fails when `work` writes to the paths that it is handed. */
export function demandPathsKept(paths: Paths, work: (paths: Paths) => unknown): void {
  const handed = copyOf(paths);
  work(handed);
  demandSame('it must only read the paths, but afterwards', tableOf(handed), tableOf(paths));
}

/** Fails unless a used instance, a new one and arrays with old values all give the same. */
export function demandRepeatable<T>(used: T, fresh: T, work: (product: T, stale: number) => Table): void {
  const first = work(fresh, 0);
  demandSame('on another instance with the same input', work(used, 0), first);
  demandSame('on a second call with the same input', work(fresh, 0), first);
  demandSame('when the arrays hold old values on entry', work(fresh, 12345), first);
}

export function logReturns({ count, prices: [price] }: Paths, from: number, to: number): Float64Array {
  return rowOf(price, count, to).map((value, path) => Math.log(value / price[from * count + path]));
}
