import { defineMarket, InputError, type DateRange, type Dynamics, type Returns } from '@longhedge/core';
import { PRICE_PROPERTIES, readPrices, returnsOf } from '@longhedge/data';
import { DATA_MARKET_PROPERTIES, dataMarket } from '../shared/data-market.js';

type Data = Returns & { readonly blockLength: number; readonly fittedOn: DateRange };

const LEAST_RETURNS = 12;
/** A shorter history may hold no bear market, and leaves the mean return unknown to within 5% a year. */
const ENOUGH_YEARS = 10;
const ENOUGH_BLOCKS = 10;

/**
 * Each draw takes the return after the last one, or with probability 1 / `blockLength` starts again at a random place.
 * The history wraps round, so every return is equally likely on every date. A step of the grid takes the draws that fall
 * within it, so that a year has as many as in the history.
 */
function resample(spot: number, { logReturns, blockLength, stepsPerYear }: Data): Dynamics['simulate'] {
  const factors = logReturns.map(Math.exp);
  const size = factors.length;
  return ({ grid, count, prices: [price] }, random) => {
    const next = new Int32Array(count);
    price.fill(spot, 0, count);
    for (let date = 1, draw = 0; date <= grid.steps; date++) {
      price.copyWithin(date * count, (date - 1) * count, date * count);
      for (const end = Math.round((date * stepsPerYear) / grid.stepsPerYear); draw < end; draw++) {
        const restart = draw === 0 ? 1 : 1 / blockLength;
        for (let path = 0, at = date * count; path < count; path++, at++) {
          const place = random.uniform() < restart ? Math.floor(random.uniform() * size) : next[path];
          price[at] *= factors[place];
          next[path] = place + 1 < size ? place + 1 : 0;
        }
      }
    }
  };
}

/** The stationary bootstrap of Politis and Romano (1994), on the returns of a price history. */
export const bootstrap = defineMarket({
  type: 'bootstrap',
  description: 'Real-world paths joined from blocks of historical returns, of random lengths.',
  schema: {
    properties: {
      file: { description: 'The CSV or xlsx of prices, relative to the pipeline.', type: 'string' },
      ...PRICE_PROPERTIES,
      frequency: {
        description: 'The length of a step: returns run between the last prices of days, weeks or months.',
        enum: ['daily', 'weekly', 'monthly'],
        default: 'monthly',
      },
      blockLength: {
        description:
          'The mean length of a block, in steps. 1 makes returns independent. When left out, the cube root of the ' +
          'number of returns, rounded.',
        type: 'number',
        minimum: 1,
        maximum: 1e6,
      },
      ...DATA_MARKET_PROPERTIES,
    },
    required: ['file', 'rate'],
  },
  async load(parameters, { read, note, warn }): Promise<Data> {
    const file = await read(parameters.file);
    const history = await readPrices(file, parameters);
    const { logReturns, stepsPerYear, from, to, warnings } = returnsOf(history, parameters.frequency);
    const size = logReturns.length;
    const counted = `${size} ${parameters.frequency} returns`;
    if (size < LEAST_RETURNS) {
      throw new InputError(`${file.name} gives ${counted}, and a bootstrap needs at least ${LEAST_RETURNS}`, {
        key: 'file',
      });
    }
    const { blockLength = Math.round(Math.cbrt(size)) } = parameters;
    note(history.summary);
    note(`${file.name}: drawing on ${counted} from ${from} to ${to}, in blocks of mean length ${blockLength}`);
    for (const warning of [...history.warnings, ...warnings.map((text) => `${file.name}: ${text}`)]) warn(warning);
    if (size < ENOUGH_YEARS * stepsPerYear) {
      warn(
        `${file.name} gives under ${ENOUGH_YEARS} years of returns; every path shares their luck, in training and in tests`,
      );
    } else if (size < ENOUGH_BLOCKS * blockLength) {
      warn(`a blockLength of ${blockLength} is long for ${counted}: paths will repeat the history more than vary it`);
    }
    return { logReturns, stepsPerYear, blockLength, fittedOn: { from, to } };
  },
  create(parameters, context) {
    const { stepsPerYear, fittedOn } = context.data;
    const source = {
      frequency: stepsPerYear,
      // Months and weeks do not divide a count of trading days such as 313.
      anyGrid: parameters.frequency === 'daily' && stepsPerYear !== 252,
      finer: 'choose another frequency',
      fill: resample(parameters.spot, context.data),
    };
    return { ...dataMarket(parameters, source, context), fittedOn };
  },
});
