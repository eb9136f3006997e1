import {
  InputError,
  type DateRange,
  type Fit,
  type InputFile,
  type Json,
  type Plugin,
  type Returns,
} from '@longhedge/core';
import { readPrices, returnsOf, type PriceHistory, type PriceOptions } from '@longhedge/data';
import type { Catalogue } from '@longhedge/engine';
import { messageOf } from '../base/text.js';
import { assumedValues, checkedFit } from './check-fit.js';

export type Frequency = 'daily' | 'weekly' | 'monthly';

interface DatedPrice {
  /** As `YYYY-MM-DD`. */
  readonly date: string;
  readonly value: number;
}

/** A market fitted to a price file. */
export interface MarketFit extends Pick<Fit, 'logLikelihood' | 'standardErrors' | 'assumed'> {
  /** The file's usable prices, before any resampling. */
  readonly data: {
    readonly column: string;
    readonly observations: number;
    readonly first: DatedPrice;
    readonly last: DatedPrice;
  };
  /** A whole market block, with the `assumed` values in it. */
  readonly market: { readonly type: string; readonly fittedOn: DateRange } & Readonly<Record<string, unknown>>;
  readonly aic: number;
  /** How many log-returns were fitted. */
  readonly returns: number;
  readonly frequency: Frequency;
  /** One line that names the file, the column, the dates and the skipped rows. */
  readonly summary: string;
  readonly warnings: readonly string[];
}

/** The end of a message about a market that cannot be fitted. */
export function fittable(catalogue: Catalogue): string {
  const plugins = catalogue.list('market').filter(({ fit }) => typeof fit === 'function');
  return `those that can be fitted are ${plugins.map(({ type }) => type).join(', ')}`;
}

/** The parameters that the prices told. */
export function estimatesOf({ market, assumed }: MarketFit): [string, Json][] {
  const isEstimate = (name: string): boolean => name !== 'type' && name !== 'fittedOn' && !Object.hasOwn(assumed, name);
  return Object.entries(market).filter(([name]) => isEstimate(name)) as [string, Json][];
}

/** Such as `818 monthly returns from 1950-01-31 to 2018-03-29`. */
export function describeReturns({ returns, frequency, market: { fittedOn } }: MarketFit): string {
  return `${returns} ${frequency} returns from ${fittedOn.from} to ${fittedOn.to}`;
}

async function fitReturns(plugin: Plugin<'market'>, { logReturns, stepsPerYear }: Returns): Promise<unknown> {
  try {
    return await plugin.fit?.({ logReturns, stepsPerYear });
  } catch (error) {
    // A key of the plug-in's own would lead nowhere: its parameters are not written yet.
    const cause = messageOf(error);
    throw new InputError(InputError.is(error) ? cause : `the fit of the market ${plugin.type} failed: ${cause}`);
  }
}

/** Rejects with an `InputError` that names the file and the column. */
export async function fitHistory(
  plugin: Plugin<'market'>,
  fileName: string,
  history: PriceHistory,
  frequency: Frequency,
): Promise<{ result: MarketFit; fit: Fit }> {
  const { column, dates, prices, summary } = history;
  const priceAt = (row: number): DatedPrice => ({ date: dates[row], value: prices[row] });
  try {
    const returns = returnsOf(history, frequency);
    const fit = checkedFit(plugin, await fitReturns(plugin, returns));
    const { parameters, logLikelihood, standardErrors, assumed } = fit;
    const fittedOn = { from: returns.from, to: returns.to };
    const result = {
      data: { column, observations: dates.length, first: priceAt(0), last: priceAt(dates.length - 1) },
      market: { type: plugin.type, ...assumedValues(fit), ...parameters, fittedOn },
      logLikelihood,
      standardErrors,
      aic: 2 * (fit.freeParameters - logLikelihood),
      assumed,
      returns: returns.logReturns.length,
      frequency,
      summary,
      warnings: [...history.warnings, ...returns.warnings, ...(fit.warnings ?? [])],
    };
    return { result, fit };
  } catch (error) {
    if (!InputError.is(error)) throw error;
    const span = `column ${column}, ${frequency} from ${dates[0]} to ${dates.at(-1)}`;
    throw new InputError(`${fileName} (${span}): ${error.message}`, { key: error.key });
  }
}

/** Rejects with an `InputError`, whose key is one of the options or none. */
export async function fitFile(
  plugin: Plugin<'market'>,
  file: InputFile,
  { frequency, ...options }: PriceOptions & { readonly frequency: Frequency },
): Promise<MarketFit> {
  return (await fitHistory(plugin, file.name, await readPrices(file, options), frequency)).result;
}
