import { createRandom, type NetworkPolicy, type Problem, type TrainResult } from '@longhedge/core';
import { BLOCK } from '@longhedge/kernel';
import { inputNames, selectFeatures, type FeatureSet } from '../network/features.js';
import type { Scaling } from '../network/inputs.js';
import type { Run } from '../plugins/assemble.js';
import { approximated, claimAsset, lotOf, lotsOf, unitOf } from '../scenario/claims.js';
import { Scenario } from '../scenario/scenario.js';
import { verifyScenario } from '../scenario/verify.js';

const PILOT_BLOCKS = 32;

/** What a small sample, drawn before training, says about the sizes of things. */
export interface Pilot {
  /** Each path's cash flows, in money today. */
  readonly owed: Float64Array;
  /** Their root mean square; the notional when the claim pays nothing on any of these paths. */
  readonly size: number;
  /** The mean and standard deviation of each feature, over paths and dates. */
  readonly moments: readonly { readonly mean: number; readonly deviation: number }[];
  /** Mean products of the gains of a lot of each instrument, over the value of a lot of the claim's asset, which comes last. */
  readonly gainProducts: number[][];
  readonly finalDiscount: number;
}

const dot = (a: Float64Array, b: Float64Array): number => {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
};

function relativeGains(scenario: Scenario, date: number, gains: readonly Float64Array[]): void {
  const { problem } = scenario;
  const [prices, lots] = [scenario.paths.prices[claimAsset(problem).index], lotsOf(problem)];
  const [now, next] = [scenario.offset(date), scenario.offset(date + 1)];
  const own = gains[gains.length - 1];
  const [opening, closing] = [scenario.deflators(date).slice(), scenario.deflators(date + 1)];
  for (let p = 0; p < BLOCK; p++) own[p] = prices[next + p] * closing[p] - prices[now + p] * opening[p];
  gains.forEach((gain, i) => {
    if (gain !== own) scenario.writeGain(i, date, gain, 0, lots[i] / lotOf(problem));
    for (let p = 0; p < BLOCK; p++) gain[p] /= prices[now + p] * opening[p];
  });
}

function addOwed(scenario: Scenario, owed: Float64Array, block: number): void {
  const row = new Float64Array(BLOCK);
  for (let date = 0; date <= scenario.problem.schedule.periods; date++) {
    scenario.writeFlow(date, row, 0, 1);
    for (let p = 0; p < BLOCK; p++) owed[block * BLOCK + p] += row[p];
  }
}

/** Each pilot path's cash flows, in money today. */
export function pilotOwed(problem: Problem, seed: number, blocks = PILOT_BLOCKS): Float64Array {
  const scenario = new Scenario(problem, { deltas: false });
  const owed = new Float64Array(blocks * BLOCK);
  for (let block = 0; block < blocks; block++) {
    scenario.simulate(createRandom({ seed, purpose: 'pilot', block }));
    addOwed(scenario, owed, block);
  }
  return owed;
}

/** How far the claim's approximation lies from it. */
export function approximationError({ spec, problem }: Run): TrainResult['approximation'] {
  const [own, quick] = [problem, approximated(problem)].map((each) => pilotOwed(each, spec.seed, PILOT_BLOCKS / 4));
  const paths = own.length;
  const mean = (values: Float64Array): number => values.reduce((sum, value) => sum + value, 0) / paths;
  const gaps = quick.map((value, path) => value - own[path]);
  const claimDeviation = Math.sqrt(Math.max(dot(own, own) / paths - mean(own) ** 2, 0));
  return { paths, mean: mean(gaps), rmse: Math.sqrt(dot(gaps, gaps) / paths), claimDeviation };
}

export function runPilot({ spec, problem, policy }: Run): Pilot {
  const { features } = selectFeatures(problem, policy as NetworkPolicy);
  const { periods } = problem.schedule;
  const scenario = new Scenario(approximated(problem), { deltas: false });
  const [row, ones] = [new Float64Array(BLOCK), new Float64Array(BLOCK).fill(1)];
  const owed = new Float64Array(PILOT_BLOCKS * BLOCK);
  const weight = 1 / (owed.length * periods);
  const sums = features.map(() => ({ mean: 0, square: 0 }));
  const gains = Array.from({ length: problem.instruments.length + 1 }, () => new Float64Array(BLOCK));
  const gainProducts = gains.map(() => gains.map(() => 0));
  for (let block = 0; block < PILOT_BLOCKS; block++) {
    scenario.simulate(createRandom({ seed: spec.seed, purpose: 'pilot', block }));
    verifyScenario(scenario);
    addOwed(scenario, owed, block);
    for (let date = 0; date < periods; date++) {
      features.forEach((feature, f) => {
        feature.write(scenario, date, row);
        sums[f].mean += weight * dot(row, ones);
        sums[f].square += weight * dot(row, row);
      });
      relativeGains(scenario, date, gains);
      gains.forEach((a, i) => gains.forEach((b, j) => (gainProducts[i][j] += weight * dot(a, b))));
    }
  }
  const moments = sums.map(({ mean, square }) => ({ mean, deviation: Math.sqrt(Math.max(square - mean * mean, 0)) }));
  const size = Math.sqrt(dot(owed, owed) / owed.length) || unitOf(problem);
  return { owed, size, moments, gainProducts, finalDiscount: scenario.finalDiscount };
}

/** Centres the default features and brings them near unit size. The paper's are taken as they are. */
export function chooseScalings({ problem }: Run, set: FeatureSet, pilot: Pilot, capital: number): Scaling[] {
  const unit = unitOf(problem);
  return inputNames(set, problem.instruments.length).map((name, index, names) => {
    if (set.wealthOver === 'capital') return { name, shift: 0, scale: 1 };
    // The kernel works these out for a network that corrects.
    if (set.wealthOver === 'surplus' && index >= set.features.length) return { name, shift: 0, scale: 1 };
    if (set.seesWealth && index === names.length - 1) {
      return {
        name,
        shift: capital / unit,
        scale: unit / Math.max(pilot.size, Math.abs(capital)),
      };
    }
    const { mean, deviation } = pilot.moments[index] ?? { mean: 0, deviation: 1 };
    // A spread that is rounding noise belongs to a constant.
    return {
      name,
      shift: mean,
      scale: deviation > 1e-6 * Math.max(Math.abs(mean), 1e-3) ? 1 / deviation : 1,
    };
  });
}
