import type { YieldCurve } from '@longhedge/core';
import { integrals } from './integrals.js';

/** The short rate is r = x + φ(t), where dx = −a x dt + σ dW under the pricing measure, and x starts at 0. */
export interface HullWhite {
  readonly curve: YieldCurve;
  readonly meanReversion: number;
  readonly volatility: number;
}

/** φ(t), the mean short rate that makes the model reprice today's curve. */
export function meanRate({ curve, meanReversion, volatility }: HullWhite, time: number): number {
  return curve.forward(time) + (volatility * integrals(meanReversion, time).duration) ** 2 / 2;
}

/** The variance of the integral of x over `years`, given its start. */
export function integralVariance({ meanReversion, volatility }: HullWhite, years: number): number {
  return volatility ** 2 * integrals(meanReversion, years).second;
}

/** e^(−∫φ) from today to `time`: the deflator of a path on which x stays at 0. */
export function meanDeflator(model: HullWhite, time: number): number {
  return model.curve.discount(time) * Math.exp(-integralVariance(model, time) / 2);
}
