import type { Paths } from '@longhedge/core';
import type { Drive } from '../shared/driven.js';
import { datesPerStep } from '../shared/model-steps.js';
import { pick, type Matrix } from './chain.js';

/** Lognormal regimes under one measure. The regime holds for a model step, and may change between steps. */
export interface Regimes {
  readonly stepsPerYear: number;
  readonly drifts: readonly number[];
  readonly volatilities: readonly number[];
  readonly transitions: Matrix;
  /** The law of the regime in the first step. */
  readonly start: readonly number[];
  /** The states that hold the beliefs under this measure. The last regime has none: it takes what is left. */
  readonly names: readonly string[];
}

function returnsOn({ grid }: Paths, { drifts, volatilities }: Regimes): Record<'means' | 'deviations', Float64Array> {
  return {
    means: Float64Array.from(volatilities, (volatility, i) => (drifts[i] - volatility ** 2 / 2) / grid.stepsPerYear),
    deviations: Float64Array.from(volatilities, (volatility) => volatility / Math.sqrt(grid.stepsPerYear)),
  };
}

/** Simulates the prices. The regimes stay hidden: they are not stored among the states. */
export function regimePrices(spot: number, regimes: Regimes): Drive {
  return (paths, shocks, random) => {
    const { grid, count } = paths;
    const stride = datesPerStep(grid, regimes.stepsPerYear);
    const { means, deviations } = returnsOn(paths, regimes);
    const price = paths.prices[0].fill(spot, 0, count);
    const current = new Uint8Array(count);
    for (let date = 0; date < grid.steps; date++) {
      const switches = date % stride === 0 && means.length > 1;
      for (let path = 0, at = date * count; path < count; path++, at++) {
        if (switches) {
          current[path] = pick(date === 0 ? regimes.start : regimes.transitions[current[path]], random.uniform());
        }
        const shock = shocks ? shocks[at + count] : random.normal();
        price[at + count] = price[at] * Math.exp(means[current[path]] + deviations[current[path]] * shock);
      }
    }
  };
}

/** Hamilton's filter: on each date, the probability of each regime for the next return, given the prices so far. */
export function filterBeliefs(paths: Paths, regimes: Regimes): void {
  const { grid, count, prices, states } = paths;
  const stride = datesPerStep(grid, regimes.stepsPerYear);
  const { means, deviations } = returnsOn(paths, regimes);
  const precisions = deviations.map((deviation) => 1 / deviation);
  const size = means.length;
  const price = prices[0];
  const into = regimes.names.map((name, i) => states[name].fill(regimes.start[i], 0, count));
  const transitions = Float64Array.from(regimes.transitions.flat());
  const beliefs = new Float64Array(count * size);
  for (let path = 0; path < count; path++) beliefs.set(regimes.start, path * size);
  const weights = new Float64Array(size);
  for (let date = 1; size > 1 && date <= grid.steps; date++) {
    const switches = date % stride === 0;
    for (let own = 0, at = date * count; own < beliefs.length; own += size, at++) {
      const logReturn = Math.log(price[at] / price[at - count]);
      // Likelihoods are taken relative to the best regime that is still possible, so that a crash cannot underflow.
      let least = Infinity;
      for (let i = 0; i < size; i++) {
        const zScore = (logReturn - means[i]) * precisions[i];
        weights[i] = beliefs[own + i] > 1e-300 ? (zScore * zScore) / 2 : Infinity;
        least = Math.min(least, weights[i]);
      }
      let sum = 0;
      for (let i = 0; i < size; i++)
        sum += weights[i] = beliefs[own + i] * precisions[i] * Math.exp(least - weights[i]);
      for (let j = 0; j < size; j++) {
        let weight = switches ? 0 : weights[j];
        for (let i = 0; switches && i < size; i++) weight += weights[i] * transitions[i * size + j];
        beliefs[own + j] = weight / sum;
        if (j < into.length) into[j][at] = beliefs[own + j];
      }
    }
  }
}
