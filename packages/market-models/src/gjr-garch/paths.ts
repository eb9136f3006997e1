import type { Paths, Random } from '@longhedge/core';
import { datesPerStep } from '../shared/model-steps.js';

/** The variance is held at a volatility of 500%, so that no price history can make it overflow. */
export const HIGHEST_VARIANCE = 25;

/** Variances are yearly. A step of Δ years has the log-return (drift − v/2) Δ + ε, where the shock ε is N(0, vΔ). */
export interface Garch {
  readonly spot: number;
  readonly rate: number;
  readonly drift: number;
  readonly stepsPerYear: number;
  readonly variance: number;
  /** ω */
  readonly baseVariance: number;
  /** α */
  readonly shockWeight: number;
  /** γ */
  readonly leverageWeight: number;
  /** β */
  readonly varianceWeight: number;
}

/** ω + β v + (α + γ 1{ε < 0}) ε² / Δ, written without the branch that a CPU would guess wrong half of the time. */
export function nextVariance(model: Garch, variance: number, shock: number): number {
  const fall = (shock - Math.abs(shock)) / 2;
  const news = (model.shockWeight * shock + model.leverageWeight * fall) * shock * model.stepsPerYear;
  return Math.min(model.baseVariance + model.varianceWeight * variance + news, HIGHEST_VARIANCE);
}

/**
 * Fills the states from the prices, date by date. Given `draw`, it draws each price first, with an expected growth of
 * `draw.growth` a year. Inside a model step the variance holds still and the shock builds up.
 */
export function runRecursion(
  model: Garch,
  paths: Paths,
  draw?: { readonly growth: number; readonly shocks?: Float64Array; readonly random: Random },
): void {
  const { grid, count, prices, states } = paths;
  const stride = datesPerStep(grid, model.stepsPerYear);
  const years = 1 / grid.stepsPerYear;
  const price = prices[0];
  const variance = states.variance.fill(model.variance, 0, count);
  const shock = states.shock.fill(0, 0, count);
  if (draw) price.fill(model.spot, 0, count);
  for (let date = 1; date <= grid.steps; date++) {
    const ends = date % stride === 0;
    for (let at = date * count, before = at - count; before < date * count; at++, before++) {
      const stepVariance = variance[before] * years;
      if (draw) {
        const normal = draw.shocks ? draw.shocks[at] : draw.random.normal();
        price[at] = price[before] * Math.exp(draw.growth * years - stepVariance / 2 + Math.sqrt(stepVariance) * normal);
      }
      const soFar = shock[before] + Math.log(price[at] / price[before]) - model.drift * years + stepVariance / 2;
      variance[at] = ends ? nextVariance(model, variance[before], soFar) : variance[before];
      shock[at] = ends ? 0 : soFar;
    }
  }
}
