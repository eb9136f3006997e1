import { defineLoss } from '@longhedge/core';

/** Penalises losses only: L(x) = max(x, 0)². */
export const semiMse = defineLoss({
  type: 'semi-mse',
  description: 'Mean square of hedging losses; gains are free.',
  create: () => ({
    value: (error) => Math.max(error, 0) ** 2,
    slope: (error) => 2 * Math.max(error, 0),
  }),
});
