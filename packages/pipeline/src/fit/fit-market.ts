import { InputError } from '@longhedge/core';
import type { PriceOptions } from '@longhedge/data';
import { diskSource } from '../inputs/files.js';
import { Findings } from '../language/findings.js';
import { checkParameters } from '../language/parameters.js';
import { nearest } from '../language/suggest.js';
import { formatKey, fromValue, type MapNode } from '../language/tree.js';
import { PipelineError } from '../mistakes.js';
import { catalogueOf } from '../registry/catalogue.js';
import { loadPlugins } from '../registry/load.js';
import { precedenceNotes } from '../registry/precedence.js';
import { fitFile, fittable, type Frequency, type MarketFit } from './fit-file.js';
import { FIT_SCHEMA } from './schema.js';

export type { MarketFit };

export interface FitOptions extends PriceOptions {
  /** `monthly` when left out. */
  readonly frequency?: Frequency;
  /** npm packages or `./files` with more markets, as seen from the working directory. */
  readonly plugins?: readonly string[];
  /** Hears of each of those plug-ins that takes the place of a built-in one. */
  readonly onNote?: (message: string) => void;
}

/** Fits the market of the type `model` to a price file by maximum likelihood. Bad input is a `PipelineError`. */
export async function fitMarket(model: string, file: string, options: FitOptions = {}): Promise<MarketFit> {
  const { plugins = [], spelling, onNote, ...keys } = options;
  const findings = new Findings();
  const request = checkParameters(fromValue({ ...keys, file }, {}) as MapNode, FIT_SCHEMA, [], findings.report);
  const sources = await loadPlugins(plugins, process.cwd(), (_index, message) => findings.report({}, [], message));
  if (!request || !findings.isEmpty) throw findings.toError();

  for (const message of precedenceNotes(sources)) onNote?.(message);
  const catalogue = catalogueOf(sources);
  const plugin = catalogue.find('market', model);
  if (typeof plugin?.fit !== 'function') {
    const types = catalogue.list('market').map(({ type }) => type);
    const meant = nearest(model, types);
    const unknown = `unknown market "${model}"${meant ? ` (did you mean "${meant}"?)` : ''}`;
    const cause = plugin ? `the market ${model} offers no fit` : unknown;
    throw new PipelineError([{ message: `${cause}; ${fittable(catalogue)}` }]);
  }
  try {
    const bytes = await diskSource(process.cwd())(file);
    const frequency = request.frequency as Frequency;
    return await fitFile(plugin, { name: file, bytes }, { ...keys, frequency, spelling });
  } catch (error) {
    if (!InputError.is(error)) throw error;
    const isKeyed = error.key.length > 0 && spelling !== 'flags';
    throw new PipelineError([{ ...(isKeyed && { key: formatKey(error.key) }), message: error.message }]);
  }
}
