import { defineInstrument } from '@longhedge/core';
import { createOption, OPTION_SCHEMA } from './option.js';

/** Pays max(K − S, 0) at each expiry. */
export const put = defineInstrument({
  type: 'put',
  description: 'A European put on the underlying, rolled into a new one at each expiry.',
  supports: ['random-rates', 'dividends'],
  schema: OPTION_SCHEMA,
  create: (parameters, context) => createOption('put', parameters, context),
});
