import type { Plugin } from '@longhedge/core';
import { blackScholes } from './black-scholes/black-scholes.js';
import { bootstrap } from './bootstrap/bootstrap.js';
import { gjrGarch } from './gjr-garch/gjr-garch.js';
import { heston } from './heston/heston.js';
import { merton } from './merton/merton.js';
import { regimeSwitching } from './regime-switching/regime-switching.js';
import { scenarioFile } from './scenario-file/scenario-file.js';

const plugins: readonly Plugin<'market'>[] = [
  blackScholes,
  merton,
  heston,
  regimeSwitching,
  gjrGarch,
  bootstrap,
  scenarioFile,
];

export default plugins;
export { blackScholes, blackScholesOption, type BlackScholesOption } from './black-scholes/black-scholes.js';
export { bootstrap, gjrGarch, heston, regimeSwitching, scenarioFile };
export { merton, mertonOption, type MertonOption } from './merton/merton.js';
