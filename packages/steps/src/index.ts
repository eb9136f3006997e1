import type { Plugin } from '@longhedge/core';
import { attribution } from './attribution/attribution.js';
import { backtest } from './backtest/backtest.js';
import { equalRiskPrice } from './equal-risk-price/equal-risk-price.js';
import { evaluate } from './evaluate/evaluate.js';
import { greeks } from './greeks/greeks.js';
import { price } from './price/price.js';
import { train } from './train/train.js';
import { value } from './value/value.js';

const steps: readonly Plugin<'step'>[] = [price, train, evaluate, backtest, equalRiskPrice, value, greeks, attribution];
export default steps;
