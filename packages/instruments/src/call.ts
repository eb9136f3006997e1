import { defineInstrument } from '@longhedge/core';
import { createOption, OPTION_SCHEMA } from './option.js';

/** Pays max(S − K, 0) at each expiry. */
export const call = defineInstrument({
  type: 'call',
  description: 'A European call on the underlying, rolled into a new one at each expiry.',
  supports: ['random-rates', 'dividends'],
  schema: OPTION_SCHEMA,
  create: (parameters, context) => createOption('call', parameters, context),
});
