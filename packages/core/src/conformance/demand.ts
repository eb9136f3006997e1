/** A correct plug-in strays this many standard errors in about one comparison in 150,000. */
export const STANDARD_ERRORS = 4.5;

/** The relative gap allowed between two routes to one double. */
export const ROUNDING = 1e-9;

export function demand(holds: unknown, message: string): asserts holds {
  if (!holds) throw new Error(message);
}

export const shown = (value: unknown): string =>
  typeof value === 'number' ? String(Number(value.toPrecision(7))) : (JSON.stringify(value) ?? String(value));

export const isCount = (value: unknown): boolean => Number.isInteger(value) && (value as number) >= 1;

export function demandNear(what: string, actual: number, expected: number, tolerance: number): void {
  if (Math.abs(actual - expected) <= tolerance) return;
  throw new Error(`${what} is ${shown(actual)}, and should be ${shown(expected)}`);
}

export function demandNames(what: string, names: readonly unknown[]): void {
  const sound = names.every((name) => typeof name === 'string' && name !== '') && new Set(names).size === names.length;
  demand(sound, `${what} must have distinct names that are not empty, and have ${shown(names)}`);
}

export function demandFrequency(frequency: number | undefined): void {
  demand(isCount(frequency ?? 1), `frequency must be a whole number of dates a year, not ${shown(frequency)}`);
}

export function demandAsset(asset = 0, assets = 1): void {
  demand(isCount(asset + 1) && asset < assets, `asset must be an index from 0 to ${assets - 1}, not ${shown(asset)}`);
}

/** Holds the mean of `count` independent values to `expected`. `scale` is their usual size. */
export function demandMean(
  what: string,
  expected: number,
  { count, scale }: { readonly count: number; readonly scale: number },
  value: (path: number) => number,
): void {
  let mean = 0;
  let squares = 0;
  for (let path = 0; path < count; path++) {
    const x = value(path);
    const gap = x - mean;
    mean += gap / (path + 1);
    squares += gap * (x - mean);
  }
  const standardError = Math.sqrt(squares / (count - 1) / count);
  // The second term allows for outcomes too rare to be in the sample, which its standard error cannot show.
  if (Math.abs(mean - expected) <= STANDARD_ERRORS * standardError + scale / count) return;
  throw new Error(
    `${what} is ${shown(mean)} over ${count} simulated paths (standard error ${shown(standardError)}), ` +
      `and should be ${shown(expected)}`,
  );
}

/** Shifts and scales values to mean 0 and variance 1. Values that do not vary become 0. */
export function standardised(values: Float64Array): Float64Array {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  const deviation = Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / values.length);
  return values.map((value) => (deviation > ROUNDING * (Math.abs(mean) + 1e-3) ? (value - mean) / deviation : 0));
}

/** Holds `slope` between the slopes of `curve` on either side of `x`, which allows for a kink there. */
export function demandSlope(
  what: string,
  slope: number,
  curve: (x: number) => number,
  { x, bump, tolerance }: { readonly x: number; readonly bump: number; readonly tolerance: number },
): void {
  const here = curve(x);
  const sides = [(here - curve(x - bump)) / bump, (curve(x + bump) - here) / bump];
  const slack = tolerance * (1 + Math.abs(slope)) + (4 * Number.EPSILON * Math.abs(here)) / bump;
  if (slope >= Math.min(...sides) - slack && slope <= Math.max(...sides) + slack) return;
  throw new Error(`${what} is ${shown(slope)}, but a finite difference gives ${shown((sides[0] + sides[1]) / 2)}`);
}

/** Fails unless `value` comes back unchanged from JSON. A key whose value is `undefined` counts as absent. */
export function demandPlain(what: string, value: unknown, above: readonly unknown[] = []): void {
  if (value === null || typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value)) return;
  const tag = Object.prototype.toString.call(value).slice(8, -1);
  const found = typeof value === 'number' || value === undefined ? String(value) : `a ${tag}`;
  demand(tag === 'Object' || tag === 'Array', `${what} must be plain data with finite numbers, and is ${found}`);
  demand(!above.includes(value), `${what} contains itself`);
  for (const [key, child] of Object.entries(value as object)) {
    if (child !== undefined || tag === 'Array') demandPlain(`${what}.${key}`, child, [...above, value]);
  }
}
