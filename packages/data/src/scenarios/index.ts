import type { InputFile, ParametersOf } from '@longhedge/core';
import { TABLE_PROPERTIES } from '../table/properties.js';

/** The keys that say how to read a scenario file. All but `stepsPerYear` are inferred where the content tells. */
export const SCENARIO_PROPERTIES = {
  stepsPerYear: {
    description: "The scenarios' steps a year: 12 for monthly values, 1 for yearly ones.",
    type: 'integer',
    minimum: 1,
    maximum: 366,
    default: 12,
  },
  layout: {
    description:
      'Whether each scenario is a row or a column, or the table is long, with a row for each scenario and time.',
    enum: ['rows', 'columns', 'long'],
  },
  values: {
    description:
      'What the numbers are. Two gains of 10% are 1.1, 1.21 as levels; 1.1, 1.1 as factors; 0.1, 0.1 as returns; ' +
      '10, 10 as percent-returns; 0.0953, 0.0953 as log-returns; and 0.1, 0.21 as cumulative-returns.',
    enum: [
      'levels',
      'factors',
      'returns',
      'percent-returns',
      'log-returns',
      'cumulative-returns',
      'cumulative-log-returns',
    ],
  },
  timeZero: {
    description: "Whether each scenario's first value belongs to time 0, before the first step.",
    type: 'boolean',
  },
  initialLevel: {
    description: 'The level at time 0, in the unit of the file, for levels that begin after the first step.',
    type: 'number',
    exclusiveMinimum: 0,
  },
  header: { description: 'Whether the first row of the table names the columns.', type: 'boolean' },
  labelColumns: {
    description: 'How many columns on the left hold ids, times or other labels, and not values.',
    type: 'integer',
    minimum: 0,
  },
  column: { description: "A long table's column of values, by name or by number from 1.", type: ['string', 'integer'] },
  scenarioColumn: {
    description: "A long table's column of scenario ids, by name or by number from 1.",
    type: ['string', 'integer'],
  },
  timeColumn: {
    description: "A long table's column of times, by name or by number from 1.",
    type: ['string', 'integer'],
  },
  ...TABLE_PROPERTIES,
} as const;

export type ScenarioOptions = Partial<ParametersOf<{ properties: typeof SCENARIO_PROPERTIES }>>;

export interface Scenarios {
  readonly count: number;
  readonly steps: number;
  /** What 1 has grown to, laid out `[scenario * (steps + 1) + date]`. It is 1 on date 0. */
  readonly growth: Float64Array;
  /** The mean and the standard deviation of all the steps' log-returns, as yearly decimals. */
  readonly logMean: number;
  readonly volatility: number;
  /** One line that names the file, how it was read, and those two moments. */
  readonly summary: string;
  readonly warnings: readonly string[];
}

/** Rejects with an `InputError` that names the file, the line and the cause, and the key that settles an ambiguity. */
export async function readScenarios(file: InputFile, options: ScenarioOptions = {}): Promise<Scenarios> {
  return (await import('./read-scenarios.js')).readScenarios(file, options);
}
