import type { Plugin } from '@longhedge/core';

const INSTEAD = 'hedge with greeks or a network, from a capital that is risk-neutral or a number';

/** Of the baselines that follow one price, whose forward grows at a known rate. */
export const ONE_PRICE_ONLY: Plugin['refusals'] = {
  'random-rates': `it values the claim on today's curve alone; ${INSTEAD}`,
  dividends: `it takes the price for the asset's whole return; ${INSTEAD}`,
  'several-assets': `it follows one price; ${INSTEAD}`,
};
