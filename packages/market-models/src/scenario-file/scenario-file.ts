import { defineMarket, InputError, type Dynamics } from '@longhedge/core';
import { readScenarios, SCENARIO_PROPERTIES, type Scenarios } from '@longhedge/data';
import { rounded } from '../fitting/sample.js';
import { DATA_MARKET_PROPERTIES, dataMarket } from '../shared/data-market.js';
import type { Sets } from './split.js';

type Data = Pick<Scenarios, 'steps' | 'growth'> & { readonly sets: Sets };

const lackOf = (purpose: 'train' | 'validate'): string =>
  `the run needs ${purpose === 'train' ? 'training' : 'validation'} scenarios, and market.split leaves none`;

/** Validation and tests go through their sets in order. Every other purpose draws training scenarios at random. */
function replay(spot: number, { steps, growth, sets }: Data): Dynamics['simulate'] {
  return ({ grid, count, prices: [price] }, random) => {
    const { purpose, block } = random.key;
    const inOrder = purpose === 'validate' || purpose === 'test';
    const set = sets[inOrder ? purpose : 'train'];
    if (set.length === 0) throw new InputError(lackOf(inOrder ? 'validate' : 'train'));
    for (let path = 0; path < count; path++) {
      const place = inOrder ? (block * count + path) % set.length : Math.floor(random.uniform() * set.length);
      const first = set[place] * (steps + 1);
      for (let date = 0; date <= grid.steps; date++) price[date * count + path] = spot * growth[first + date];
    }
  };
}

/** The paths of a scenario generator, each scaled to start at the spot. */
export const scenarioFile = defineMarket({
  type: 'scenario-file',
  description: 'Real-world scenarios from a file, split into training, validation and test sets.',
  schema: {
    properties: {
      file: { description: 'The CSV or xlsx of scenarios, relative to the pipeline.', type: 'string' },
      ...SCENARIO_PROPERTIES,
      split: {
        description:
          'The shares of the scenarios for training, validation and tests, in any one unit. [0, 0, 100] suits a file ' +
          'that only scores a policy.',
        type: 'array',
        items: { type: 'number', minimum: 0, maximum: 1e9 },
        minItems: 3,
        maxItems: 3,
        default: [60, 20, 20],
      },
      ...DATA_MARKET_PROPERTIES,
    },
    required: ['file', 'rate'],
  },
  async load(parameters, { read, note, warn }): Promise<Data> {
    const file = await read(parameters.file);
    const scenarios = await readScenarios(file, parameters);
    const { splitScenarios } = await import('./split.js');
    const split = splitScenarios(file.name, scenarios, parameters.split);
    for (const { summary, warnings } of [scenarios, split]) {
      note(summary);
      for (const warning of warnings) warn(warning);
    }
    return { steps: scenarios.steps, growth: scenarios.growth, sets: split.sets };
  },
  create(parameters, context) {
    const { file, spot, stepsPerYear } = parameters;
    const { steps, sets } = context.data;
    const market = dataMarket(
      parameters,
      {
        frequency: stepsPerYear,
        finer: 'generate scenarios with shorter steps',
        fill: replay(spot, context.data),
        checkTerm(grid): void {
          if (grid.steps <= steps) return;
          throw new InputError(
            `the claim runs for ${rounded(grid.steps / stepsPerYear)} years, and the scenarios of ${file} end after ` +
              `${rounded(steps / stepsPerYear)} (${steps} steps at stepsPerYear ${stepsPerYear}); shorten the claim, ` +
              'correct stepsPerYear, or generate longer scenarios',
            { key: 'file' },
          );
        },
      },
      context,
    );
    return {
      ...market,
      // An empty set is still asked for one path, so that its use is refused and not skipped.
      mostPaths: { validate: Math.max(sets.validate.length, 1), test: sets.test.length },
      checkPurpose(purpose): void {
        if (sets[purpose].length > 0) return;
        throw new InputError(`${lackOf(purpose)}; give each set a share, as in [60, 20, 20]`, { key: 'split' });
      },
    };
  },
});
