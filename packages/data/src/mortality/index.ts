import type { InputFile, ParametersOf } from '@longhedge/core';
import { TABLE_PROPERTIES } from '../table/properties.js';

/** The keys that say how to read a mortality table. An ordinary download needs none of them. */
export const MORTALITY_TABLE_PROPERTIES = {
  column: {
    description: 'The column of death rates, by its header or its number from 1, when there are several.',
    type: ['string', 'integer'],
  },
  ageColumn: {
    description: 'The column of ages, by its header or its number from 1, when the file does not show which it is.',
    type: ['string', 'integer'],
  },
  year: {
    description: 'The calendar year or period to read, when the file has rows or columns for several.',
    type: ['string', 'integer'],
  },
  sex: {
    description:
      "The sex to read, when the file has rows or columns for several: male, female, or the file's own label.",
    type: ['string', 'integer'],
  },
  where: {
    description: 'The rows to read, by the value in any other column, as in { Country: Norway }.',
    type: 'object',
    additionalProperties: { type: ['string', 'integer'] },
    maxProperties: 20,
  },
  tableNumber: {
    description: 'Which table to read, from 1, when the file holds several, one after another.',
    type: 'integer',
    minimum: 1,
  },
  rates: {
    description:
      'For a select-and-ultimate table: select takes rates by issue age and duration until the select period ends, ' +
      'and ultimate takes rates by attained age throughout.',
    enum: ['select', 'ultimate'],
  },
  per: {
    description: 'The number of lives that a rate counts deaths among: 1 for probabilities, 100 for percent.',
    enum: [1, 100, 1000, 100000],
  },
  measure: {
    description:
      'What the values are, where the file leaves it open: probabilities (qx), central death rates (mx) or forces of ' +
      'mortality. The last two are converted.',
    enum: ['probability', 'central', 'force'],
  },
  ...TABLE_PROPERTIES,
} as const;

export type MortalityOptions = ParametersOf<{ properties: typeof MORTALITY_TABLE_PROPERTIES }>;

/** Probabilities of dying within a year. The last one need not be 1. */
export interface MortalityTable {
  /** One line that names the file, the table, the ages and the scale. */
  readonly summary: string;
  readonly warnings: readonly string[];
  readonly firstAge: number;
  /** The ultimate rates: `rates[age - firstAge]`. */
  readonly rates: Float64Array;
  /**
   * Present only under `rates: select`: `rates[issueAge - firstAge][whole years since issue]`. Past the end of its row,
   * a life takes the ultimate rate of its attained age. Rows may differ in length, and hold no gaps.
   */
  readonly select?: { readonly firstAge: number; readonly rates: readonly Float64Array[] };
}

/**
 * Reads the XTbML or the CSV of the Society of Actuaries, or a CSV or xlsx with a row for each age. Rejects with an
 * `InputError` that names the file, the line and the cause, and whose `key` is the option that settles it, if one does.
 */
export async function readMortality(file: InputFile, options: MortalityOptions = {}): Promise<MortalityTable> {
  return (await import('./read-mortality.js')).readMortality(file, options);
}

/** The keys that say how to read a scale of mortality improvement. */
export const IMPROVEMENT_PROPERTIES = {
  column: {
    description: 'The column of rates, by its header or its number from 1, when a scale by age has several.',
    type: ['string', 'integer'],
  },
  ...TABLE_PROPERTIES,
} as const;

export type ImprovementOptions = ParametersOf<{ properties: typeof IMPROVEMENT_PROPERTIES }>;

/** The share by which a death rate is lower than that of the same age a year before. It may be negative. */
export interface ImprovementScale extends Pick<MortalityTable, 'summary' | 'warnings' | 'firstAge'> {
  /** Absent for a scale by age alone, whose rows have one rate each. */
  readonly firstYear?: number;
  /** `rates[age - firstAge][year - firstYear]`. */
  readonly rates: readonly Float64Array[];
}

/**
 * Reads the XTbML or the CSV of the Society of Actuaries, or a CSV or xlsx with a row for each age and one column of
 * rates or one for each year. Rejects with an `InputError`, also for a table of death rates.
 */
export async function readImprovement(file: InputFile, options: ImprovementOptions = {}): Promise<ImprovementScale> {
  return (await import('./read-improvement.js')).readImprovement(file, options);
}
