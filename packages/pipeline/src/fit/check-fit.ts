import { InputError, type Fit, type Market, type Plugin } from '@longhedge/core';
import { checkParameters } from '../yaml/parameters.js';
import { formatKey, fromValue } from '../yaml/tree.js';
import { isRecord, messageOf } from '../base/text.js';

const isError = (value: unknown): boolean =>
  Array.isArray(value) || isRecord(value)
    ? Object.values(value).every(isError)
    : value === null || (Number.isFinite(value) && (value as number) >= 0);

const isAssumption = (value: unknown): boolean =>
  isRecord(value) && value.value !== undefined && typeof value.advice === 'string';

function faultOfForm(fit: unknown): string | undefined {
  if (!isRecord(fit)) return 'it is not an object';
  const {
    parameters,
    standardErrors,
    assumed,
    logLikelihood,
    freeParameters,
    shockCorrelation = 1,
    warnings = [],
  } = fit;
  if (!isRecord(parameters) || Object.keys(parameters).length === 0) return 'it needs `parameters`, by name';
  if (!isRecord(standardErrors) || !isError(standardErrors)) {
    return 'it needs `standardErrors` by name, each finite and not negative, or null';
  }
  if (!isRecord(assumed) || !Object.values(assumed).every(isAssumption)) {
    return 'it needs `assumed` by name, each with a `value` and `advice`';
  }
  const both = Object.keys(assumed).find((name) => Object.hasOwn(parameters, name));
  if (both !== undefined) return `${both} is both estimated and assumed`;
  if (!Number.isFinite(logLikelihood)) return 'it needs a finite `logLikelihood`';
  if (!Number.isInteger(freeParameters) || (freeParameters as number) < 0)
    return 'it needs a count of `freeParameters`';
  if (typeof shockCorrelation !== 'number' || !(shockCorrelation > 0 && shockCorrelation < 1 + 1e-9)) {
    return 'its `shockCorrelation` must be above 0, and at most 1';
  }
  const areTexts = Array.isArray(warnings) && warnings.every((warning) => typeof warning === 'string');
  return areTexts ? undefined : 'its `warnings` must be a list of texts';
}

export function assumedValues({ assumed }: Pick<Fit, 'assumed'>): Fit['parameters'] {
  return Object.fromEntries(Object.entries(assumed).map(([name, { value }]) => [name, value]));
}

/** The market of a fit, if it stands alone. Throws at the first value that the plug-in refuses. */
export function fittedMarket(plugin: Plugin, fit: Fit): Market | undefined {
  const block = fromValue({ ...assumedValues(fit), ...fit.parameters }, {});
  if (block.kind !== 'map') throw new Error('it is not a mapping');
  const values = checkParameters(block, plugin.schema, [], (_place, key, message) => {
    throw new Error(`${formatKey(key)}: ${message}`);
  });
  // A market that reads files or holds another is created, and so checked, once it stands in a pipeline.
  const standsAlone =
    plugin.kind === 'market' &&
    !plugin.load &&
    !Object.values(plugin.schema.properties).some((property) => property.block);
  return standsAlone ? (plugin.create(values as never, { data: undefined } as never) as Market) : undefined;
}

/** What a plug-in's `fit` gave, once it is known to have the right form and to make a market. */
export function checkedFit(plugin: Plugin, fit: unknown): Fit {
  let fault: string | undefined;
  try {
    fault = faultOfForm(fit);
    if (fault === undefined) fittedMarket(plugin, fit as Fit);
  } catch (error) {
    fault = messageOf(error);
  }
  if (fault === undefined) return fit as Fit;
  throw new InputError(`the ${plugin.kind} ${plugin.type} gave a faulty fit: ${fault}`);
}
