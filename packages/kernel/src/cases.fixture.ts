import { parameterCount, rowsOfDate } from './reference.fixture.js';
import { BLOCK, type KernelLayer, type RolloutPlan } from './rollout.js';

const lstm = (units: number): KernelLayer => ({ type: 'lstm', units });
const dense = (units: number, activation: 'linear' | 'relu' | 'tanh'): KernelLayer => ({
  type: 'dense',
  units,
  activation,
});

/** Numbers in (−size, size), the same on every machine. */
export function noise(length: number, size: number, seed: number) {
  let state = seed;
  return Float32Array.from({ length }, () => ((state = (state * 48271) % 2147483647) / 1073741823.5 - 1) * size);
}

export function createPlan(hidden: KernelLayer[], changes: Partial<RolloutPlan> = {}): RolloutPlan {
  const { periods = 3, instruments = 1 } = changes;
  return {
    periods,
    instruments,
    features: 2,
    costs: false,
    seesHeld: false,
    seesWealth: true,
    band: false,
    trains: true,
    carry: Float32Array.from({ length: (periods + 1) * instruments }, (_, i) => Number(i % 4 !== 1)),
    limits: Float32Array.from({ length: 2 * instruments }, (_, i) => (i % 2 ? Infinity : -Infinity)),
    layers: [...hidden, dense(changes.band ? 2 * instruments : instruments, 'linear')],
    ...changes,
  };
}

export function createArrays(plan: RolloutPlan) {
  const count = parameterCount(plan);
  const rows = rowsOfDate(plan);
  const isScale = (at: number) => plan.corrects && Math.floor(at / BLOCK) % rows >= rows - plan.instruments;
  return {
    parameters: noise(count, 0.5, 123457),
    inputs: noise((plan.periods + 1) * rows * BLOCK, 0.7, 7654321).map((value, at) =>
      isScale(at) ? 1 + value : value,
    ),
    history: new Float32Array(plan.periods * BLOCK),
    historySlopes: noise(plan.periods * BLOCK, 1, 424243),
    slopes: noise(BLOCK, 1, 99991),
    wealth: new Float32Array(BLOCK),
    positions: new Float32Array(plan.periods * plan.instruments * BLOCK),
    gradient: new Float32Array(count),
  };
}

/** Widths that fill no vector evenly, and terms on both sides of the five periods that share a matrix product. */
export const PLANS: Record<string, RolloutPlan> = {
  'one unit, one period': createPlan([lstm(1)], { periods: 1 }),
  'odd widths': createPlan([lstm(7), lstm(13)], { periods: 7, instruments: 3, features: 5 }),
  'dense layers': createPlan([dense(33, 'tanh'), dense(5, 'relu')], { periods: 5, instruments: 2 }),
  'a mixed stack, blind to wealth': createPlan([dense(3, 'tanh'), lstm(5)], { periods: 11, seesWealth: false }),
  'wealth alone, no hidden layer': createPlan([], { features: 0 }),
  'two GRUs': createPlan(
    [
      { type: 'gru', units: 7 },
      { type: 'gru', units: 11 },
    ],
    { periods: 6, instruments: 2 },
  ),
  'bands, with costs and a limit': createPlan([dense(9, 'tanh')], {
    periods: 8,
    instruments: 2,
    band: true,
    costs: true,
    limits: Float32Array.of(-0.2, 0.2, -Infinity, Infinity),
  }),
  'a correction, with costs and a limit': createPlan([lstm(5)], {
    periods: 7,
    instruments: 2,
    corrects: true,
    costs: true,
    seesHeld: true,
    limits: Float32Array.of(-0.5, 0.4, -Infinity, Infinity),
  }),
  'a band around a baseline': createPlan([dense(4, 'tanh')], {
    periods: 6,
    instruments: 2,
    corrects: true,
    band: true,
  }),
  'costs and limits': createPlan([lstm(6)], {
    periods: 6,
    instruments: 3,
    costs: true,
    seesHeld: true,
    limits: Float32Array.of(-0.3, 0.1, -Infinity, Infinity, -0.1, 0.4),
  }),
};
