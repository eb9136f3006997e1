import { FIT_SCHEMA } from '../../../fit/schema.js';

/** The market that holds several assets, and the model of its assets unless another is named. */
export const ECONOMY = 'economy';
export const DEFAULT_ASSET = 'black-scholes';

/** The options of an economy's fit, beside those of a single market's. */
export const ECONOMY_PROPERTIES = {
  rates: { description: 'The model of the random rates; by default the first that can be fitted.', type: 'string' },
  correlationFrequency: {
    description:
      'The spacing of the changes that give the correlations; by default monthly, if the histories share three years.',
    enum: FIT_SCHEMA.properties.frequency.enum,
  },
} as const;
