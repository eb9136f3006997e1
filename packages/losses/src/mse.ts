import { defineLoss } from '@longhedge/core';

/** Penalises gains and losses alike: L(x) = x². */
export const mse = defineLoss({
  type: 'mse',
  description: 'Mean square of hedging errors; gains cost as much as losses.',
  create: () => ({
    value: (error) => error * error,
    slope: (error) => 2 * error,
  }),
});
