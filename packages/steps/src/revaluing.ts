// What the steps that revalue the claim have in common.
import { InputError, type Problem } from '@longhedge/core';

export const REVALUATION_PROPERTIES = {
  paths: {
    description: 'Monte Carlo paths, which every shock shares. Left out: fewer for a longer claim or a larger book.',
    type: 'integer',
    minimum: 2,
    maximum: 10_000_000,
  },
  contractPaths: {
    description:
      "The paths on which each contract of a book is valued, to correct its groups' figures. 0 takes the groups' alone. Left out: 32 to 1,024, by the book's size.",
    type: 'integer',
    minimum: 0,
    maximum: 4096,
  },
  keyTenors: {
    description:
      'The tenors that rho is split by, in years. Default: 1, 2, 5, 10, 20 and 30, as far as the term needs.',
    type: 'array',
    items: { type: 'number', minimum: 0.01, maximum: 150 },
    uniqueItems: true,
    minItems: 1,
    maxItems: 30,
  },
} as const;

export const rising = (numbers: readonly number[]): number[] => [...numbers].sort((a, b) => a - b);

export function demandPricing({ market }: Problem): void {
  if (!market.pricing) throw new InputError('the market has no pricing measure, so the claim has no value');
}
