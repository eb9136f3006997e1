import {
  checkTraining,
  FIXED_BUDGET_KEYS,
  TRAINING_SCHEMA,
  type ParametersOf,
  type Problem,
  type TrainRequest,
} from '@longhedge/core';
import { defaultsOf } from '../plugins/defaults.js';

type Settings = ParametersOf<typeof TRAINING_SCHEMA>;

/** A stretch of updates, over which the rate follows the schedule once. */
export interface Round {
  readonly updates: number;
  readonly batch: number;
}

export type Recipe = Settings &
  Required<Pick<Settings, 'updates' | 'validationPaths' | 'validateEvery'>> & {
    /** When training chooses its budget: the rounds that it may take. `updates` and `batch` are then the most. */
    readonly adaptive?: { readonly rounds: readonly Round[]; readonly tolerance: number; readonly leastPaths: number };
  };

interface Ladder {
  readonly first: Round;
  /** From this many updates on, a round's batch and its updates double in turn. */
  readonly growingFrom: number;
}

/** A long path teaches more and costs more, so its batches are smaller. */
const SHORT_PATHS: Ladder = { first: { updates: 64, batch: 256 }, growingFrom: 256 };
const LONG_PATHS: Ladder = { first: { updates: 64, batch: 128 }, growingFrom: 512 };
const MOST_SHORT_PERIODS = 20;
const MOST_BATCH = 4096;
/** At an effort of 1, as a share of the risk. */
const TOLERANCE = 0.005;
/** A new network must meet the rare paths that validation seldom holds: this many periods in all, at an effort of 1. */
const LEAST_TRAINING = { periods: 4.8e6, mostPaths: 480_000 };
/** The default validation paths have about this many periods in all. */
const VALIDATION = { periods: 300_000, least: 4096, most: 16_384 };

const usualUpdates = (periods: number): number => Math.min(Math.max(Math.round(60_000 / periods), 1500), 6000);

/** Each round has twice the paths of the one before. There are at least two, and otherwise at most `paths` in all. */
function roundsWithin(paths: number, { first, growingFrom }: Ladder): Round[] {
  const rounds = [first];
  for (let [{ updates, batch }] = rounds; rounds.length < 2 || 4 * updates * batch <= paths;) {
    if (batch < MOST_BATCH && updates * first.batch >= growingFrom * batch) batch *= 2;
    else updates *= 2;
    rounds.push({ updates, batch });
  }
  return rounds;
}

function adaptiveRecipe(settings: Settings, effort: number, periods: number): Recipe {
  const ladder = periods <= MOST_SHORT_PERIODS ? SHORT_PATHS : LONG_PATHS;
  const rounds = roundsWithin(effort * usualUpdates(periods) * settings.batch, ladder);
  const updates = rounds.reduce((sum, round) => sum + round.updates, 0);
  const leastPaths = effort * Math.min(LEAST_TRAINING.periods / periods, LEAST_TRAINING.mostPaths);
  // A lower rate moves the network less in a round, however much is left to gain.
  const pace = Math.min(settings.learningRate / defaultSettings().learningRate, 1);
  const tolerance = Number(((TOLERANCE * pace) / effort).toPrecision(12));
  const usual = Math.min(Math.max(VALIDATION.periods / periods, VALIDATION.least), VALIDATION.most);
  return {
    ...settings,
    updates,
    batch: rounds[rounds.length - 1].batch,
    validationPaths: settings.validationPaths ?? Math.round(usual * Math.sqrt(Math.max(effort, 1))),
    validateEvery: settings.validateEvery ?? updates,
    adaptive: { rounds, tolerance, leastPaths },
  };
}

/** Fills in the defaults that depend on other settings. A path of many periods teaches more, so fewer are needed. */
export function completeRecipe(settings: Settings, periods: number): Recipe {
  checkTraining(settings);
  const { batch, paths, epochs } = settings;
  const epoch = epochs !== undefined && paths !== undefined ? paths / batch : undefined;
  const updates =
    epoch && epochs
      ? Math.min(settings.updates ?? Infinity, epoch * epochs)
      : (settings.updates ?? usualUpdates(periods));
  const validationPaths = Math.min(Math.max(Math.round(0.02 * updates * batch), 1000), 200_000);
  return {
    ...settings,
    updates,
    validationPaths: settings.validationPaths ?? validationPaths,
    validateEvery: settings.validateEvery ?? epoch ?? Math.ceil(updates / 10),
  };
}

/** The rate of update number `update`, counted from 0. */
export function learningRateAt(
  { learningRate, schedule, updates }: Pick<Recipe, 'learningRate' | 'schedule' | 'updates'>,
  update: number,
): number {
  if (schedule === 'constant') return learningRate;
  const warmUp = Math.ceil(0.02 * updates);
  if (update < warmUp) return (learningRate * (update + 1)) / warmUp;
  return learningRate * 0.5 * (1 + Math.cos((Math.PI * (update - warmUp)) / (updates - warmUp)));
}

/** What the schema fills in. Another step may ask for training without going through that schema. */
export function defaultSettings(): Settings {
  return defaultsOf(TRAINING_SCHEMA) as Settings;
}

/** The recipe that a step's request comes to. Its budget is fixed if it gives any part of one, or if that is asked for. */
export function recipeFor(request: TrainRequest, { market, schedule }: Problem, fixed = false): Recipe {
  const settings = { ...defaultSettings(), ...request };
  const recipe =
    fixed || FIXED_BUDGET_KEYS.some((key) => request[key] !== undefined)
      ? completeRecipe(settings, schedule.periods)
      : adaptiveRecipe(settings, Number(request.effort ?? 1), schedule.periods);
  return { ...recipe, validationPaths: Math.min(recipe.validationPaths, market.mostPaths?.validate ?? Infinity) };
}
