import { defineInstrument, InputError } from '@longhedge/core';
import { FRICTION_PROPERTIES, frictions } from './frictions.js';
import { FACE, periodPrices, rowOf } from './period-prices.js';

/** A zero-coupon bond of constant maturity: each period opens a new one, and the old one is sold at its price. */
export const bond = defineInstrument({
  type: 'bond',
  description: 'A zero-coupon bond that pays 100 after its tenor, replaced by a new one each period.',
  supports: ['random-rates', 'dividends'],
  schema: {
    properties: {
      tenor: {
        type: 'number',
        description: 'The years to its payment: at least one period.',
        exclusiveMinimum: 0,
        maximum: 100,
      },
      ...FRICTION_PROPERTIES,
    },
    required: ['tenor'],
  },
  create({ tenor, ...parameters }, context) {
    const { periods, rebalancesPerYear, stride, stepsPerYear } = context.schedule;
    const left = tenor - 1 / rebalancesPerYear;
    // A month written as 0.0833 is a period of a monthly hedge.
    if (left < -1e-3 * tenor) {
      throw new InputError('the bond would mature between two trades; lengthen it, or raise hedge.rebalancesPerYear', {
        key: 'tenor',
      });
    }
    const years = Math.max(tenor, 1 / rebalancesPerYear);
    const [opening, closing] = [years, Math.max(left, 0)].map((life) =>
      periodPrices(context, () => [{ years: life, amount: FACE }]),
    );
    return {
      label: `bond ${tenor}y`,
      size: FACE,
      linear: true,
      ...frictions(parameters),
      expires: () => true,
      contract: (_, period) => ({ expiry: period * stride + Math.round(years * stepsPerYear) }),
      mark: ({ years: life = years }, today) => ({ years: life, price: FACE * today.discount(life) }),
      quote(paths, { begin, end, delta, rho }): void {
        for (let period = 0; period < periods; period++) {
          opening(paths, period, rowOf(begin, period, paths.count));
          closing(paths, period + 1, rowOf(end, period, paths.count));
        }
        delta?.fill(0);
        rho?.set(begin.map((price) => -years * price));
      },
    };
  },
});
