import type { CurveHistory, Fit, Plugin } from '@longhedge/core';
import { bates } from './bates/bates.js';
import { blackScholes } from './black-scholes/black-scholes.js';
import { bootstrap } from './bootstrap/bootstrap.js';
import { economy } from './economy/economy.js';
import { gjrGarch } from './gjr-garch/gjr-garch.js';
import { heston } from './heston/heston.js';
import { kou } from './kou/kou.js';
import { merton } from './merton/merton.js';
import { regimeSwitching } from './regime-switching/regime-switching.js';
import { scenarioFile } from './scenario-file/scenario-file.js';

const plugins: readonly Plugin<'market'>[] = [
  blackScholes,
  merton,
  kou,
  heston,
  bates,
  regimeSwitching,
  gjrGarch,
  bootstrap,
  scenarioFile,
  economy,
];

export default plugins;
export { blackScholes, blackScholesOption, type BlackScholesOption } from './black-scholes/black-scholes.js';
export { bates, bootstrap, economy, gjrGarch, heston, kou, regimeSwitching, scenarioFile };
export { merton, mertonOption, type MertonOption } from './merton/merton.js';

/** Estimates the parameters of `hull-white` from a history of curves. Rejects with an `InputError` when it is too short. */
export async function fitHullWhite(history: CurveHistory): Promise<Fit> {
  return (await import('./hull-white/fit.js')).fitHullWhite(history);
}
