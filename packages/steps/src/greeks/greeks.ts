import { defineStep, type GreeksResult, type MarketMove } from '@longhedge/core';
import { demandPricing, REVALUATION_PROPERTIES, rising } from '../revaluing.js';

const FIELDS = 'value delta gamma vega rho keyRho theta standardErrors paths contractPaths shocks'.split(' ');
const USUAL_SHOCKS = { indices: [-0.3, -0.1, 0.1, 0.3], rates: [-0.01, 0.01], volatility: [0.05] };

const moves = (description: string, minimum: number, maximum: number) =>
  ({
    description,
    type: 'array',
    items: { type: 'number', minimum, maximum },
    uniqueItems: true,
    maxItems: 10,
  }) as const;

/** Every move of the indices, alone and beside each one move of the rates or of volatility. */
function gridOf({ indices, rates, volatility }: Readonly<Record<keyof MarketMove, readonly number[]>>): MarketMove[] {
  const still = { rates: 0, volatility: 0 };
  const others = [
    still,
    ...rising(rates).flatMap((move) => (move ? { ...still, rates: move } : [])),
    ...rising(volatility).flatMap((move) => (move ? { ...still, volatility: move } : [])),
  ];
  return others
    .flatMap((other) => rising([...new Set([0, ...indices])]).map((move) => ({ indices: move, ...other })))
    .filter((move) => Object.values(move).some(Boolean));
}

/** The sensitivities of the claim and of its hedge, and their values after large shocks. */
export const greeks = defineStep({
  type: 'greeks',
  description:
    'Delta, gamma, vega, rho by key tenor and theta, by product and contract too, and a grid of shocks to the claim and its hedge.',
  inject: ['revaluation', 'files'],
  supports: ['random-rates', 'dividends', 'several-assets'],
  schema: {
    properties: {
      ...REVALUATION_PROPERTIES,
      byContract: {
        description: "Whether to split a book's Greeks by product, and by contract into a CSV file.",
        type: 'boolean',
        default: true,
      },
      shocks: {
        description:
          'The grid: each move of the indices, alone and with each move of rates or of volatility. false for none.',
        type: ['object', 'boolean'],
        properties: {
          indices: moves('Moves of all indices, as decimals. Default: -0.3, -0.1, 0.1 and 0.3.', -0.99, 3),
          rates: moves('Moves of all zero rates, as decimals. Default: -0.01 and 0.01.', -0.1, 0.1),
          volatility: moves('Moves of all volatilities, as decimals. Default: 0.05.', -0.9, 0.9),
        },
        additionalProperties: false,
      },
    },
  },
  create: ({ paths, contractPaths, keyTenors: given, byContract, shocks }) => ({
    worksUnhedged: true,
    check: demandPricing,
    async run({ problem, services: { revaluation, files }, warn }): Promise<GreeksResult> {
      const keyTenors = given && rising(given);
      const { contract, ...liability } = await revaluation.greeks({ paths, contractPaths, keyTenors, byContract });
      const lacking = Object.keys(liability.delta).filter((asset) => !Object.hasOwn(liability.vega, asset));
      if (lacking.length > 0) warn(`vega is left out for ${lacking.join(', ')}: its model names no volatility`);
      const unmarked = problem.instruments.find((instrument) => !instrument.mark);
      if (unmarked) warn(`the hedge is left out, since the instrument ${unmarked.label} cannot price a held contract`);
      const holdings = unmarked ? undefined : await revaluation.firstHoldings();
      const grid = shocks === false ? [] : gridOf({ ...USUAL_SHOCKS, ...(typeof shocks === 'object' && shocks) });
      const { contractRows } = await import('./contract-rows.js');
      const book = problem.claim.contracts;
      return {
        ...liability,
        ...(holdings && { hedge: revaluation.holdingsGreeks(holdings, { keyTenors }) }),
        shocks: await revaluation.shocks({ moves: grid, holdings, paths, contractPaths }),
        ...(contract &&
          book && { files: { contracts: await files.writeTable('contracts', contractRows(book, contract)) } }),
      };
    },
  }),
  recognise: (result) =>
    FIELDS.every((field) => field in result) ? [...FIELDS, 'products', 'hedge', 'files'] : undefined,
  present: async (outcomes) => (await import('./present.js')).present(outcomes),
});
