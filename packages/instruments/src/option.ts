import { ASSET_PROPERTY, findAsset, InputError } from '@longhedge/core';
import type { Contexts, Instrument, OptionRequest, ParametersOf } from '@longhedge/core';
import { FRICTION_PROPERTIES, frictions } from './frictions.js';
import { markToModelQuotes, proportionalQuotes } from './option-quotes.js';
import { lifeInPeriods, rollingLabel, TENOR } from './tenor.js';

export const OPTION_SCHEMA = {
  properties: {
    moneyness: {
      type: 'number',
      description: "The strike as a multiple of the underlying's price when the contract is opened: 1.1 is 110%.",
      minimum: 0.01,
      maximum: 10,
      default: 1,
    },
    tenor: TENOR,
    ...FRICTION_PROPERTIES,
    asset: ASSET_PROPERTY,
  },
} as const;

/** A European option that is rolled into a new one at each expiry. */
export function createOption(
  right: OptionRequest['right'],
  parameters: ParametersOf<typeof OPTION_SCHEMA>,
  { market, schedule }: Contexts['instrument'],
): Instrument {
  const { pricing, spot, states = [] } = market;
  if (pricing === undefined) {
    throw new InputError(`a ${right} cannot be traded, because the market has no pricing measure to price it with`, {
      key: 'type',
    });
  }
  const { moneyness, tenor } = parameters;
  const life = lifeInPeriods(tenor, schedule);
  const asset = findAsset(market, parameters.asset).index;
  pricing.checkOption?.({ asset, years: life / schedule.rebalancesPerYear });
  const option = { right, moneyness, life, asset };
  const proportional = life === 1 && pricing.quadrature !== undefined && states.length === 0 && asset === 0;
  const name = `${right} ${Number.isInteger(moneyness) ? moneyness.toFixed(1) : moneyness}`;
  return {
    label: rollingLabel(name, parameters.asset, life, schedule),
    asset,
    right,
    ...frictions(parameters),
    expires: (period) => (period + 1) % life === 0,
    contract({ prices, count }, period, path) {
      const opened = (period - (period % life)) * schedule.stride;
      return { strike: moneyness * prices[asset][opened * count + path], expiry: opened + life * schedule.stride };
    },
    mark(terms, today, state) {
      const now = findAsset(today, asset).spot;
      const { strike = moneyness * now, years = life / schedule.rebalancesPerYear } = terms;
      const { price } = (today.pricing ?? pricing).option({ right, strike, years, time: 0, spot: now, state, asset });
      return { strike, years, price };
    },
    ...(proportional
      ? proportionalQuotes(option, pricing, schedule, spot)
      : markToModelQuotes(option, pricing, schedule, states)),
  };
}
