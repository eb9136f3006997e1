import { BLOCK, type KernelLayer, type RolloutPlan } from './rollout.js';

const sigmoid = (x: number) => 1 / (1 + Math.exp(-x));
const ACTIVATIONS = { linear: (x: number) => x, relu: (x: number) => Math.max(x, 0), tanh: Math.tanh };

export const rowsOfDate = (plan: RolloutPlan) =>
  plan.features + 3 + ((plan.costs ? 2 : 1) + (plan.corrects ? 2 : 0)) * plan.instruments;

export function parameterCount(plan: RolloutPlan) {
  let inputs = plan.features + (plan.seesHeld ? plan.instruments : 0) + Number(plan.seesWealth);
  let count = 1;
  for (const { type, units } of plan.layers) {
    count += type === 'dense' ? (inputs + 1) * units : (units + inputs + 1) * (type === 'lstm' ? 4 : 3) * units;
    inputs = units;
  }
  return count;
}

function applyLayer(layer: KernelLayer, x: number[], next: () => number, memory: { h: number[]; c: number[] }) {
  const product = (inputs: number[], width: number, ones = [1]) => {
    const sums = new Array<number>(width).fill(0);
    for (const value of [...inputs, ...ones]) for (let j = 0; j < width; j++) sums[j] += value * next();
    return sums;
  };
  const n = layer.units;
  if (layer.type === 'dense') return product(x, n).map(ACTIVATIONS[layer.activation]);
  if (layer.type === 'gru') {
    const [a, b] = [product(memory.h, 3 * n, []), product(x, 3 * n)];
    return (memory.h = memory.h.map((h, j) => {
      const update = sigmoid(a[n + j] + b[n + j]);
      return update * h + (1 - update) * Math.tanh(b[2 * n + j] + sigmoid(a[j] + b[j]) * a[2 * n + j]);
    }));
  }
  const z = product([...memory.h, ...x], 4 * n);
  memory.c = memory.c.map((c, j) => sigmoid(z[n + j]) * c + sigmoid(z[j]) * Math.tanh(z[2 * n + j]));
  memory.h = memory.c.map((c, j) => sigmoid(z[3 * n + j]) * Math.tanh(c));
  return memory.h;
}

/** One path of a block, in doubles and one number at a time. */
export function followPath(plan: RolloutPlan, parameters: ArrayLike<number>, inputs: Float32Array, path: number) {
  const { features, instruments, periods } = plan;
  const memories = plan.layers.map(({ units }) => ({ h: Array(units).fill(0), c: Array(units).fill(0) }));
  const [positions, history]: [number[][], number[]] = [[], []];
  const squash = (x: number) => (plan.corrects ? (4 * x) / (4 + Math.abs(x)) : x);
  let wealth = parameters[parameters.length - 1];
  let units = new Array<number>(instruments).fill(0);
  for (let date = 0; date <= periods; date++) {
    const read = (row: number) => inputs[(date * rowsOfDate(plan) + row) * BLOCK + path];
    const held = units.map((value, i) => value * plan.carry[date * instruments + i]);
    wealth -= read(features);
    units = held.map(() => 0);
    if (date < periods) {
      let x = Array.from({ length: features }, (_, row) => read(row));
      const base = (i: number) => (plan.corrects ? read(rowsOfDate(plan) - 2 * instruments + i) : 0);
      const scale = (i: number) => (plan.corrects ? read(rowsOfDate(plan) - instruments + i) : 1);
      history.push(wealth);
      if (plan.seesHeld) x.push(...held.map((value, i) => squash((value - base(i)) / scale(i))));
      if (plan.seesWealth) x.push(squash(wealth * read(features + 1) + read(features + 2)));
      let at = 0;
      plan.layers.forEach((layer, l) => (x = applyLayer(layer, x, () => parameters[at++], memories[l])));
      x = x.map((value, i) => (i < instruments ? base(i) : 0) + scale(i % instruments) * value);
      const reach = (i: number) => Math.abs(x[instruments + i]);
      if (plan.band) x = held.map((value, i) => Math.min(Math.max(value, x[i] - reach(i)), x[i] + reach(i)));
      units = x.map((value, i) => Math.min(Math.max(value, plan.limits[2 * i]), plan.limits[2 * i + 1]));
      positions.push(units);
    }
    units.forEach((value, i) => {
      wealth += value * read(features + 3 + i);
      if (plan.costs) wealth -= read(features + 3 + instruments + i) * Math.abs(value - held[i]);
    });
  }
  return { wealth, positions, history };
}
