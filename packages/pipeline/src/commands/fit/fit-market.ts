import { InputError, type Plugin, type Schema } from '@longhedge/core';
import type { PriceOptions } from '@longhedge/data';
import type { Catalogue } from '@longhedge/engine';
import { diskSource } from '../../inputs/files.js';
import { Findings } from '../../yaml/findings.js';
import { checkParameters } from '../../yaml/parameters.js';
import { nearest } from '../../yaml/suggest.js';
import { formatKey, fromValue, type MapNode } from '../../yaml/tree.js';
import { PipelineError } from '../../base/mistakes.js';
import { catalogueOf } from '../../registry/catalogue.js';
import { loadPlugins } from '../../registry/load.js';
import { precedenceNotes } from '../../registry/precedence.js';
import { fitFile, fittable, type Frequency, type MarketFit } from '../../fit/fit-file.js';
import { FIT_SCHEMA } from '../../fit/schema.js';

export type { MarketFit };

export interface FitOptions extends PriceOptions {
  /** `monthly` when left out. */
  readonly frequency?: Frequency;
  /** npm packages or `./files` with more markets, as seen from the working directory. */
  readonly plugins?: readonly string[];
  /** Hears of each of those plug-ins that takes the place of a built-in one. */
  readonly onNote?: (message: string) => void;
}

/** Checks a request against its schema, and loads the plug-ins. */
export async function prepareFit(
  keys: object,
  schema: Schema,
  { plugins = [], onNote }: Pick<FitOptions, 'plugins' | 'onNote'>,
): Promise<{ frequency: Frequency; catalogue: Catalogue }> {
  const findings = new Findings();
  const request = checkParameters(fromValue(keys, {}) as MapNode, schema, [], findings.report);
  const sources = await loadPlugins(plugins, process.cwd(), (_index, message) => findings.report({}, [], message));
  if (!request || !findings.isEmpty) throw findings.toError();
  for (const message of precedenceNotes(sources)) onNote?.(message);
  return { frequency: request.frequency as Frequency, catalogue: catalogueOf(sources) };
}

export function marketToFit(catalogue: Catalogue, model: string): Plugin<'market'> {
  const plugin = catalogue.find('market', model);
  if (typeof plugin?.fit === 'function') return plugin;
  if (catalogue.find('rates', model)) {
    const message = `${model} is a model of the rates, and is fitted within an economy: longhedge fit economy PRICES --curves FILE --rates ${model}`;
    throw new PipelineError([{ message }]);
  }
  const types = catalogue.list('market').map(({ type }) => type);
  const meant = nearest(model, types);
  const unknown = `unknown market "${model}"${meant ? ` (did you mean "${meant}"?)` : ''}`;
  const cause = plugin ? `the market ${model} offers no fit` : unknown;
  throw new PipelineError([{ message: `${cause}; ${fittable(catalogue)}` }]);
}

/** An `InputError` as a `PipelineError`. Any other error stays as it is. */
export function toPipelineError(error: unknown, spelling: FitOptions['spelling']): unknown {
  if (!InputError.is(error)) return error;
  const isKeyed = error.key.length > 0 && spelling !== 'flags';
  return new PipelineError([{ ...(isKeyed && { key: formatKey(error.key) }), message: error.message }]);
}

/** Fits the market of the type `model` to a price file by maximum likelihood. Bad input is a `PipelineError`. */
export async function fitMarket(model: string, file: string, options: FitOptions = {}): Promise<MarketFit> {
  const { plugins, spelling, onNote, ...keys } = options;
  const { frequency, catalogue } = await prepareFit({ ...keys, file }, FIT_SCHEMA, { plugins, onNote });
  const plugin = marketToFit(catalogue, model);
  try {
    const bytes = await diskSource(process.cwd())(file);
    return await fitFile(plugin, { name: file, bytes }, { ...keys, frequency, spelling });
  } catch (error) {
    throw toPipelineError(error, spelling);
  }
}
