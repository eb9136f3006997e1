import { InputError } from '@longhedge/core';
import type { Block, Contexts, Dynamics, Grid, Market } from '@longhedge/core';
import { flatDiscount } from './discount.js';
import { DIFFUSION_PROPERTIES } from './parameters.js';

/** What the markets that take their paths from a file have in common. */
export const DATA_MARKET_PROPERTIES = {
  spot: DIFFUSION_PROPERTIES.spot,
  rate: DIFFUSION_PROPERTIES.rate,
  pricing: {
    description:
      'The model that prices options and claims, as a market block. It takes spot and rate from this market, and its ' +
      'drift is the rate when left out. Without it, options cannot be traded and capital must be a number or learned.',
    type: 'object',
    block: { kind: 'market', inherits: { spot: 'spot', rate: 'rate', drift: 'rate' } },
  },
} as const;

interface Terms {
  readonly spot: number;
  readonly rate: number;
  readonly pricing?: Readonly<Record<string, unknown>>;
}

/** Real-world prices that come from a file. */
interface Source {
  /** The steps a year of the data. */
  readonly frequency: number;
  /** Whether `fill` serves any grid of up to 366 dates a year, and not only that of `frequency`. */
  readonly anyGrid?: boolean;
  /** How a user gets data with more steps a year, for messages. */
  readonly finer: string;
  readonly checkTerm?: (grid: Grid) => void;
  /** Fills the prices alone, on a grid of `frequency` dates a year. */
  readonly fill: Dynamics['simulate'];
}

const COMPARED_YEARS = [0.5, 1, 10];

function checkModel(model: Market, type: string, own: Pick<Market, 'spot' | 'discount'>, source: Source): void {
  const refuse = (key: string, cause: string): never => {
    throw new InputError(`the pricing model ${type} ${cause}`, { key: ['pricing', key] });
  };
  if (!model.pricing) refuse('type', 'has no pricing measure; name one that has, such as black-scholes');
  if ((model.assets ?? 1) > 1) refuse('type', `has ${model.assets} assets, and the data have one`);
  if (model.states?.length && !model.observe) {
    refuse('type', `cannot work out its ${model.states.join(' and ')} from prices, so it cannot price on these data`);
  }
  if (model.spot !== own.spot) refuse('spot', `has the spot ${model.spot}, and the market ${own.spot}; leave it out`);
  if (COMPARED_YEARS.some((years) => !(Math.abs(model.discount(years) / own.discount(years) - 1) < 1e-12))) {
    refuse('rate', 'has another rate than the market; leave it out');
  }
  const { frequency, anyGrid } = source;
  if (!anyGrid && frequency % (model.frequency ?? 1) !== 0) {
    refuse('stepsPerYear', `takes ${model.frequency} steps a year, which must divide the ${frequency} of the data`);
  }
}

/**
 * A market whose real-world prices are data, and whose pricing measure and states are those of a model, if any. The
 * data say nothing of prices between their dates, so a finer grid is refused, where a model would fill it in.
 */
export function dataMarket({ spot, rate, pricing }: Terms, source: Source, context: Contexts['market']): Market {
  const { frequency, anyGrid } = source;
  const own = { spot, discount: flatDiscount(rate) };
  const model = pricing && context.createMarket(pricing as Block);
  if (model) checkModel(model, String(pricing.type), own, source);
  const checkData = (grid: Grid): void => {
    if (anyGrid ? grid.stepsPerYear > 366 : grid.stepsPerYear !== frequency) {
      throw new InputError(
        `the run needs prices on ${grid.stepsPerYear} dates a year, and the data have ${frequency}; make ` +
          `hedge.rebalancesPerYear and the claim's dates a year divide ${anyGrid ? 'a number up to 366' : frequency}, or ${source.finer}`,
      );
    }
    source.checkTerm?.(grid);
  };
  return {
    ...own,
    frequency: anyGrid ? model?.frequency : frequency,
    states: model?.states,
    pricing: model?.pricing,
    observe: (paths) => model?.observe?.(paths),
    checkGrid(grid): void {
      checkData(grid);
      try {
        model?.checkGrid?.(grid);
      } catch (error) {
        throw InputError.is(error) ? new InputError(error.message, { key: ['pricing', ...error.key] }) : error;
      }
    },
    simulate(paths, random): void {
      checkData(paths.grid);
      source.fill(paths, random);
      model?.observe?.(paths);
    },
  };
}
