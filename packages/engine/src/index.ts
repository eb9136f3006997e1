import type { Plugin } from '@longhedge/core';
import { backtest } from './steps/backtest.js';
import { equalRiskPrice } from './steps/equal-risk-price.js';
import { evaluate } from './steps/evaluate.js';
import { price } from './steps/price.js';
import { train } from './steps/train.js';

export type * from './api.js';
export { createEngine } from './engine.js';
export { checkRun, trainingSteps } from './run/check.js';
export { compareSamples } from './statistics/compare.js';
export { availableCores } from './threads/cores.js';

const steps: readonly Plugin<'step'>[] = [price, train, evaluate, backtest, equalRiskPrice];
export default steps;
