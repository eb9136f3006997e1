import { checkTraining, TRAINING_SCHEMA, type ParametersOf, type Problem, type TrainRequest } from '@longhedge/core';
import { defaultsOf } from '../plugins/defaults.js';

type Settings = ParametersOf<typeof TRAINING_SCHEMA>;

export type Recipe = Settings & Required<Pick<Settings, 'updates' | 'validationPaths' | 'validateEvery'>>;

/** Fills in the defaults that depend on other settings. A path of many periods teaches more, so fewer are needed. */
export function completeRecipe(settings: Settings, periods: number): Recipe {
  checkTraining(settings);
  const { batch, paths, epochs } = settings;
  const epoch = epochs !== undefined && paths !== undefined ? paths / batch : undefined;
  const usual = Math.min(Math.max(Math.round(60_000 / periods), 1500), 6000);
  const updates =
    epoch && epochs ? Math.min(settings.updates ?? Infinity, epoch * epochs) : (settings.updates ?? usual);
  const validationPaths = Math.min(Math.max(Math.round(0.02 * updates * batch), 1000), 200_000);
  return {
    ...settings,
    updates,
    validationPaths: settings.validationPaths ?? validationPaths,
    validateEvery: settings.validateEvery ?? epoch ?? Math.ceil(updates / 10),
  };
}

/** The rate of update number `update`, counted from 0. */
export function learningRateAt({ learningRate, schedule, updates }: Recipe, update: number): number {
  if (schedule === 'constant') return learningRate;
  const warmUp = Math.ceil(0.02 * updates);
  if (update < warmUp) return (learningRate * (update + 1)) / warmUp;
  return learningRate * 0.5 * (1 + Math.cos((Math.PI * (update - warmUp)) / (updates - warmUp)));
}

/** What the schema fills in. Another step may ask for training without going through that schema. */
export function defaultSettings(): Settings {
  return defaultsOf(TRAINING_SCHEMA) as Settings;
}

/** The recipe that a step's request comes to. */
export function recipeFor(request: TrainRequest, { market, schedule }: Problem): Recipe {
  const recipe = completeRecipe({ ...defaultSettings(), ...request }, schedule.periods);
  return { ...recipe, validationPaths: Math.min(recipe.validationPaths, market.mostPaths?.validate ?? Infinity) };
}
