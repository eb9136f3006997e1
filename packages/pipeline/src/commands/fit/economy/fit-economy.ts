import { InputError, type Fit, type InputFile } from '@longhedge/core';
import type { CurveOptions } from '@longhedge/data';
import { diskSource } from '../../../inputs/files.js';
import { fitHistory, type Frequency, type MarketFit } from '../../../fit/fit-file.js';
import { type FitOptions, marketToFit, prepareFit, toPipelineError } from '../fit-market.js';
import { FIT_SCHEMA } from '../../../fit/schema.js';
import { MOST_ASSETS, readAssets } from './assets.js';
import type { Measured, Pairs } from './correlations.js';
import { fitRates, ratesToFit } from './rates.js';
import { DEFAULT_ASSET, ECONOMY, ECONOMY_PROPERTIES } from './schema.js';

export interface EconomyFitOptions extends Omit<FitOptions, 'column' | 'symbol'> {
  /** Several columns or symbols of one file, one for each file, or one for all. */
  readonly columns?: readonly (string | number)[];
  readonly symbols?: readonly (string | number)[];
  /** A history of yield curves, or a single one, and how to read it. */
  readonly curves?: { readonly file: string } & CurveOptions;
  /** The type of the random rates; the first that can be fitted when left out. */
  readonly rates?: string;
  /** When left out, monthly if the histories share three years, and otherwise weekly or daily. */
  readonly correlationFrequency?: Frequency;
}

export interface EconomyFit {
  /** A whole market block, with the assumed values in it. */
  readonly market: {
    readonly type: string;
    readonly curve: number | { readonly zeroRates: Readonly<Record<string, number>> };
    readonly rates?: Fit['parameters'];
    readonly assets: Readonly<Record<string, MarketFit['market']>>;
    readonly correlations?: Pairs;
  };
  /** The fit of each asset, by its name. */
  readonly assets: Readonly<Record<string, MarketFit>>;
  readonly rates?: Pick<Fit, 'standardErrors' | 'assumed'>;
  readonly measured?: Measured;
  /** Holds `curve` when no file gave it. */
  readonly assumed: Fit['assumed'];
  /** A line for each series, the curves and the correlations. */
  readonly summary: readonly string[];
  readonly warnings: readonly string[];
}

const ASSUMED_CURVE = { value: 0.03, advice: "use today's curve, from a file or as zero rates by years" };
const ASSUMED_YIELD = {
  value: 0,
  advice: 'right for prices with dividends reinvested; for a price index, put its dividend yield',
};

/** An asset takes its rate from the economy's curve, and has a dividend yield. */
function asAsset(fit: MarketFit): MarketFit {
  const withoutRate = <T extends object>(record: T): T =>
    Object.fromEntries(Object.entries(record).filter(([key]) => key !== 'rate')) as T;
  const { fittedOn, ...parameters } = withoutRate(fit.market);
  return {
    ...fit,
    market: { ...parameters, dividendYield: ASSUMED_YIELD.value, fittedOn },
    assumed: { ...withoutRate(fit.assumed), dividendYield: ASSUMED_YIELD },
  };
}

async function fitAll(model: string, paths: readonly string[], options: EconomyFitOptions): Promise<EconomyFit> {
  const {
    plugins,
    onNote,
    spelling,
    columns = [],
    symbols = [],
    curves,
    rates: ratesType,
    correlationFrequency,
    ...keys
  } = options;
  const schema = { properties: { ...FIT_SCHEMA.properties, ...ECONOMY_PROPERTIES } };
  const request = { ...keys, ...(correlationFrequency && { correlationFrequency }) };
  const { frequency, catalogue } = await prepareFit(request, schema, { plugins, onNote });
  const plugin = marketToFit(catalogue, model === ECONOMY ? DEFAULT_ASSET : model);
  if (paths.length === 0 || paths.length > MOST_ASSETS)
    throw new InputError(`give from 1 to ${MOST_ASSETS} price files, not ${paths.length}`);
  if (ratesType !== undefined && !curves) {
    throw new InputError(
      `random rates are fitted to a history of curves; give its file with ${spelling === 'flags' ? '--curves' : '`curves`'}`,
    );
  }
  const read = async (name: string): Promise<InputFile> => ({ name, bytes: await diskSource(process.cwd())(name) });
  const files: InputFile[] = [];
  for (const path of paths) files.push(await read(path));
  const assets = await readAssets(files, { columns, symbols, takesAll: model === ECONOMY }, { ...keys, spelling });
  const curveOptions = { ...curves, from: keys.from, to: keys.to, spelling, flagPrefix: 'curve' };
  const rates = curves && (await fitRates(ratesToFit(catalogue, ratesType), await read(curves.file), curveOptions));
  const random = rates?.random;

  const fits = [];
  for (const { name, file, history } of assets)
    fits.push({ name, history, ...(await fitHistory(plugin, file, history, frequency)) });
  // The module brings in linear algebra, which the other commands need not load.
  const { fitJointly } = await import('./joint.js');
  const joint = fitJointly(plugin, fits, random, correlationFrequency);
  const summary = [
    ...fits.map(({ name, result }) => `${name}: ${result.summary}`),
    ...(rates?.summary ?? []),
    ...joint.summary,
  ];
  const warnings = fits.flatMap(({ name, result }) => result.warnings.map((warning) => `${name}: ${warning}`));
  warnings.push(...(rates?.warnings ?? []), ...joint.warnings);
  const fitted = Object.fromEntries(fits.map(({ name, result }) => [name, asAsset(result)]));
  return {
    market: {
      type: ECONOMY,
      curve: rates ? { zeroRates: rates.zeroRates } : ASSUMED_CURVE.value,
      ...(random && { rates: random.block }),
      assets: Object.fromEntries(Object.entries(fitted).map(([name, { market }]) => [name, market])),
      ...(joint.correlations && { correlations: joint.correlations }),
    },
    assets: fitted,
    ...(random && { rates: random.fit }),
    ...(joint.measured && { measured: joint.measured }),
    assumed: rates ? {} : { curve: ASSUMED_CURVE },
    summary,
    warnings,
  };
}

/**
 * Fits an economy whose assets are of the type `model`, one for each price series. The model `economy` takes every
 * series in the files, each as a lognormal price. Bad input is a `PipelineError`.
 */
export async function fitEconomy(
  model: string,
  files: readonly string[],
  options: EconomyFitOptions = {},
): Promise<EconomyFit> {
  try {
    return await fitAll(model, files, options);
  } catch (error) {
    throw toPipelineError(error, options.spelling);
  }
}
