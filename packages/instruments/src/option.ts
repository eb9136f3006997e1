import { InputError, wholeSteps } from '@longhedge/core';
import type { Contexts, Instrument, OptionRequest, ParametersOf, Schedule } from '@longhedge/core';
import { FRICTION_PROPERTIES, frictions } from './frictions.js';
import { markToModelQuotes, proportionalQuotes } from './option-quotes.js';

export const OPTION_SCHEMA = {
  properties: {
    moneyness: {
      type: 'number',
      description: "The strike as a multiple of the underlying's price when the contract is opened: 1.1 is 110%.",
      minimum: 0.01,
      maximum: 10,
      default: 1,
    },
    tenor: {
      type: 'number',
      description: 'The life of a contract, in years: a whole number of periods. One period when left out.',
      exclusiveMinimum: 0,
      maximum: 100,
    },
    ...FRICTION_PROPERTIES,
  },
} as const;

const rounded = (value: number, digits: number): number => Number(value.toPrecision(digits));

function lifeInPeriods(tenor: number | undefined, { rebalancesPerYear }: Schedule): number {
  if (tenor === undefined) return 1;
  const life = wholeSteps(tenor, rebalancesPerYear);
  if (life !== undefined) return life;
  // A month or a week has no exact decimal, so 0.083 stands for 1 / 12.
  const [nearest, decimals] = [Math.round(tenor * rebalancesPerYear), String(tenor).split('.')[1]?.length ?? 0];
  if (
    nearest >= 1 &&
    decimals >= 2 &&
    Number((nearest / rebalancesPerYear).toFixed(decimals)) === tenor &&
    rebalancesPerYear <= 10 ** decimals / 2
  )
    return nearest;
  throw new InputError(
    `a tenor of ${tenor} years with rebalancesPerYear ${rebalancesPerYear} is ` +
      `${rounded(tenor * rebalancesPerYear, 9)} periods, which is not a whole number of at least 1; ` +
      'change the tenor or hedge.rebalancesPerYear',
    { key: 'tenor' },
  );
}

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
  const option = { right, moneyness, life };
  const proportional = life === 1 && pricing.quadrature !== undefined && states.length === 0;
  const name = `${right} ${Number.isInteger(moneyness) ? moneyness.toFixed(1) : moneyness}`;
  return {
    label: life === 1 ? name : `${name} ${rounded(life / schedule.rebalancesPerYear, 4)}y`,
    ...frictions(parameters),
    expires: (period) => (period + 1) % life === 0,
    contract({ prices, count }, period, path) {
      const opened = (period - (period % life)) * schedule.stride;
      return { strike: moneyness * prices[0][opened * count + path], expiry: opened + life * schedule.stride };
    },
    ...(proportional
      ? proportionalQuotes(option, pricing, schedule, spot)
      : markToModelQuotes(option, pricing, schedule, states)),
  };
}
