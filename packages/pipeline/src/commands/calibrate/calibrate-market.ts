import { InputError } from '@longhedge/core';
import { OPTION_PROPERTIES, readOptions, type OptionFileOptions } from '@longhedge/data';
import { diskSource } from '../../inputs/files.js';
import { Findings } from '../../yaml/findings.js';
import { checkParameters } from '../../yaml/parameters.js';
import { nearest } from '../../yaml/suggest.js';
import { fromValue, type MapNode } from '../../yaml/tree.js';
import { PipelineError } from '../../base/mistakes.js';
import { catalogueOf } from '../../registry/catalogue.js';
import { loadPlugins } from '../../registry/load.js';
import type { MarketCalibration } from './calibrate-surface.js';

export type { MarketCalibration };

export interface CalibrateOptions extends OptionFileOptions {
  /** npm packages or `./files` with more markets, as seen from the working directory. */
  readonly plugins?: readonly string[];
}

/**
 * Calibrates the market of the type `model` to an option chain or a grid of implied volatilities. Bad input is a
 * `PipelineError`.
 */
export async function calibrateMarket(
  model: string,
  file: string,
  options: CalibrateOptions = {},
): Promise<MarketCalibration> {
  const { plugins = [], spelling, ...keys } = options;
  const findings = new Findings();
  checkParameters(fromValue(keys, {}) as MapNode, { properties: OPTION_PROPERTIES }, [], findings.report);
  const sources = await loadPlugins(plugins, process.cwd(), (_index, message) => findings.report({}, [], message));
  if (!findings.isEmpty) throw findings.toError();

  const markets = catalogueOf(sources).list('market');
  const plugin = markets.find(({ type }) => type === model);
  if (typeof plugin?.calibration !== 'function') {
    const able = markets.filter(({ calibration }) => typeof calibration === 'function').map(({ type }) => type);
    const meant = plugin ? undefined : nearest(model, able);
    const cause = plugin ? `the market ${model} offers no calibration` : `unknown market "${model}"`;
    const message = `${cause}${meant ? ` (did you mean "${meant}"?)` : ''}; those that can be calibrated are ${able.join(', ')}`;
    throw new PipelineError([{ message }]);
  }
  try {
    const surface = await readOptions(
      { name: file, bytes: await diskSource(process.cwd())(file) },
      { ...keys, spelling },
    );
    const { calibrateSurface } = await import('./calibrate-surface.js');
    return await calibrateSurface(plugin, surface, file);
  } catch (error) {
    throw InputError.is(error) ? new PipelineError([{ message: error.message }]) : error;
  }
}
