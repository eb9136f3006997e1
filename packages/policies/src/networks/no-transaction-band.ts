import { definePolicy } from '@longhedge/core';
import { DENSE_PROPERTIES, stackPolicy } from './stack.js';

/**
 * After Imaki and others (2021): dense layers give a band for each instrument, and the held position moves only as far
 * as its nearest edge. The band does not depend on what is held, so that feature is withheld.
 */
export const noTransactionBand = definePolicy({
  type: 'no-transaction-band',
  description: 'A feed-forward network that learns a band for each position, and trades only to get back inside it.',
  schema: { properties: DENSE_PROPERTIES },
  create: ({ activation, without, ...parameters }) =>
    stackPolicy(
      { ...parameters, without: [...new Set([...without, 'held'])] },
      (units) => ({ type: 'dense', units, activation }),
      (instruments) => [
        { type: 'dense', units: 2 * instruments, activation: 'linear' },
        { type: 'band', units: instruments },
      ],
    ),
});
