import type { Plugin } from '@longhedge/core';
import { blackScholes } from './black-scholes.js';
import { gjrGarch } from './gjr-garch.js';
import { heston } from './heston.js';
import { merton } from './merton.js';
import { regimeSwitching } from './regime-switching.js';

const plugins: readonly Plugin<'market'>[] = [blackScholes, merton, heston, regimeSwitching, gjrGarch];

export default plugins;
export { blackScholes, blackScholesOption, type BlackScholesOption } from './black-scholes.js';
export { gjrGarch, heston, regimeSwitching };
export { merton, mertonOption, type MertonOption } from './merton.js';
