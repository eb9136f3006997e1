import { defineLoss } from '@longhedge/core';
import { tailMean } from './tail-mean.js';

/** The CTE of max over dates of −surplus, the greatest present value of the deficiency. */
export const deficiency = defineLoss({
  type: 'deficiency',
  description: "The CTE of each path's greatest deficiency, in money today. Needs limits, or no risk premium.",
  schema: {
    properties: {
      level: {
        description: 'The share of paths that lie outside the tail, as a decimal: 0.98 is CTE 98.',
        type: 'number',
        exclusiveMinimum: 0,
        maximum: 0.9999,
        default: 0.7,
      },
    },
  },
  create: ({ level }) => ({
    ...tailMean('deficiency', level),
    // The amount is in money today, and an equal-risk price moves errors at maturity.
    monetary: false,
    path(surplus, slopes) {
      let lowest = 0;
      for (let date = 1; date < surplus.length; date++) if (surplus[date] < surplus[lowest]) lowest = date;
      slopes[lowest] = -1;
      return -surplus[lowest];
    },
  }),
});
