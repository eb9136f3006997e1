import { InputError, type Calibration, type Fit, type Json, type Market, type Plugin } from '@longhedge/core';
import type { OptionSurface } from '@longhedge/data';
import { checkParameters } from '../../yaml/parameters.js';
import { formatKey, fromValue, type MapNode } from '../../yaml/tree.js';
import { counted, isRecord, messageOf } from '../../base/text.js';
import { leastSquares, type Residuals } from './search.js';
import { countOf, errorsOf, LEAST_TIME_VALUE, smilesOf, thinned, type Smile } from './smiles.js';
import { fitWarnings, guaranteeWarnings } from './warnings.js';

/** The fit at one expiry. Errors are the model's implied volatilities less the quoted ones, as decimals. */
interface ExpiryFit extends Omit<Smile, 'points'> {
  readonly quotes: number;
  readonly rmse: number;
  readonly meanError: number;
}

/** A market calibrated to a file of options. */
export interface MarketCalibration extends Pick<OptionSurface, 'date' | 'dropped' | 'summary' | 'warnings'> {
  /** A whole market block, with the `assumed` values in it. Its `rate` is that of the longest expiry. */
  readonly market: { readonly type: string } & Readonly<Record<string, Json>>;
  /** How many quotes were fitted. */
  readonly quotes: number;
  /** The root mean square error of the block as it stands, in implied volatility, as a decimal. */
  readonly rmse: number;
  /** Of the longest expiry, continuously compounded. The block leaves it out: an asset of an economy takes it. */
  readonly dividendYield: number;
  readonly assumed: Fit['assumed'];
  readonly expiries: readonly ExpiryFit[];
}

/** The most expiries and quotes on which the starts compete, and on which the winner is refined. */
const SAMPLE = [8, 110] as const;
const REFINED = [40, 4000] as const;

const rounded = (value: number): number => Number(value.toPrecision(6));
const meanOf = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;
const rmseOf = (errors: readonly number[]): number => Math.sqrt(meanOf(errors.map((error) => error * error)));

function checkCalibration(calibration: unknown): asserts calibration is Calibration {
  const isRange = (range: unknown): range is number[] =>
    Array.isArray(range) && range.length === 2 && range.every(Number.isFinite) && range[0] < range[1];
  const { parameters, assumed = {} } = isRecord(calibration) ? calibration : ({} as Record<string, unknown>);
  if (!isRecord(parameters) || Object.keys(parameters).length === 0) throw new Error('it needs `parameters`, by name');
  for (const [name, range] of Object.entries(parameters)) {
    const { bounds, starts = bounds } = isRecord(range) ? range : ({} as Record<string, unknown>);
    if (isRange(bounds) && isRange(starts) && starts[0] >= bounds[0] && starts[1] <= bounds[1]) continue;
    throw new Error(`${name} needs \`bounds\` as [least, most], with any \`starts\` inside them`);
  }
  if (
    !isRecord(assumed) ||
    !Object.values(assumed).every((each) => isRecord(each) && typeof each.advice === 'string')
  ) {
    throw new Error('each of `assumed` needs a `value` and `advice`');
  }
}

/** A block's values with the schema's defaults. Throws the first fault that the schema finds. */
function withDefaults({ schema }: Plugin<'market'>, block: Readonly<Record<string, Json>>): object {
  const checked = checkParameters(fromValue(block, {}) as MapNode, schema, [], (_place, key, message) => {
    throw new Error(`${formatKey(key)}: ${message}`);
  });
  return { ...checked };
}

const create = (plugin: Plugin<'market'>, values: object): Market =>
  plugin.create(values as never, { data: undefined } as never);

/** The values that fit best. `fixed` holds the rest of the block. */
function search(
  plugin: Plugin<'market'>,
  { parameters }: Calibration,
  fixed: Readonly<Record<string, Json>>,
  smiles: readonly Smile[],
): Record<string, number> {
  const [names, ranges] = [Object.keys(parameters), Object.values(parameters)];
  const named = (values: readonly number[]): Record<string, number> =>
    Object.fromEntries(names.map((name, i) => [name, values[i]]));
  const [, base] = [0, 1].map((end) =>
    withDefaults(plugin, { ...fixed, ...named(ranges.map(({ bounds }) => bounds[end])) }),
  );
  let refusal: unknown;
  const [sample, whole] = [thinned(smiles, ...SAMPLE), thinned(smiles, ...REFINED)].map(
    (subset): Residuals =>
      (values) => {
        try {
          return errorsOf(create(plugin, { ...base, ...named(values) }), subset);
        } catch (error) {
          // Values that lie within their bounds may still be refused together.
          if (!InputError.is(error)) throw error;
          refusal = error;
          return undefined;
        }
      },
  );
  const best = leastSquares(ranges, sample, whole);
  if (!best) throw new Error(`it refuses every starting point: ${messageOf(refusal)}`);
  return named(best.map(rounded));
}

/** Least squares in implied volatility, with equal weights. Rejects with an `InputError`. */
export async function calibrateSurface(
  plugin: Plugin<'market'>,
  surface: OptionSurface,
  name: string,
): Promise<MarketCalibration> {
  const smiles = smilesOf(surface.expiries);
  const quotes = countOf(smiles);
  const tooCheap = surface.expiries.reduce((sum, expiry) => sum + expiry.quotes.length, 0) - quotes;
  const dropped = {
    ...surface.dropped,
    ...(tooCheap > 0 && { [`worth under ${LEAST_TIME_VALUE} of the forward`]: tooCheap }),
  };
  const { years, discount, forward } = smiles.at(-1) ?? surface.expiries[0];
  const [rate, dividendYield] = [discount, (discount * forward) / surface.spot].map(
    (factor) => Number((-Math.log(factor) / years).toFixed(6)) + 0,
  );
  const known = { spot: Number(surface.spot.toPrecision(8)), rate };

  /** Whatever goes wrong in here is the plug-in's fault. */
  const blaming = async <Result>(work: () => Result | Promise<Result>): Promise<Result> => {
    try {
      return await work();
    } catch (error) {
      throw new InputError(`the calibration of the market ${plugin.type} failed: ${messageOf(error)}`);
    }
  };
  const calibration = await blaming(async () => {
    const offered: unknown = await plugin.calibration?.(known);
    checkCalibration(offered);
    return offered;
  });
  const needed = Math.max(Object.keys(calibration.parameters).length, 2);
  if (quotes < needed) {
    const causes = Object.entries(dropped).map(([cause, count]) => `${cause} (${count})`);
    const rest = causes.length > 0 ? `; left out: ${causes.join(', ')}` : '';
    throw new InputError(
      `${name} has ${counted(quotes, 'usable quote')}, and ${plugin.type} needs at least ${needed}${rest}`,
    );
  }
  return blaming(() => {
    const { assumed = {} } = calibration;
    const inSchema = Object.entries(known).filter(([key]) => Object.hasOwn(plugin.schema.properties, key));
    const fixed = Object.fromEntries([...inSchema, ...Object.entries(assumed).map(([key, { value }]) => [key, value])]);
    const values = search(plugin, calibration, fixed, smiles);
    const market = create(plugin, withDefaults(plugin, { ...fixed, ...values }));
    const errors = smiles.map((smile) => errorsOf(market, [smile]));
    const rmse = rmseOf(errors.flat());
    return {
      market: { type: plugin.type, ...fixed, ...values },
      quotes,
      rmse,
      dividendYield,
      assumed,
      ...(surface.date && { date: surface.date }),
      expiries: smiles.map(({ points, ...expiry }, i) => ({
        ...expiry,
        quotes: points.length,
        rmse: rmseOf(errors[i]),
        meanError: meanOf(errors[i]),
      })),
      dropped,
      summary: surface.summary,
      warnings: [
        ...surface.warnings,
        ...fitWarnings(calibration, values, smiles, rmse),
        ...guaranteeWarnings(market, smiles),
      ],
    };
  });
}
