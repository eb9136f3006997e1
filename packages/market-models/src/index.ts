import type { Plugin } from '@longhedge/core';
import { blackScholes } from './black-scholes.js';
import { merton } from './merton.js';

const plugins: readonly Plugin<'market'>[] = [blackScholes, merton];

export default plugins;
export { blackScholes, blackScholesOption, type BlackScholesOption } from './black-scholes.js';
export { merton, mertonOption, type MertonOption } from './merton.js';
