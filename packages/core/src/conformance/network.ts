import type { Tensor, Tensor2D } from '@tensorflow/tfjs-core';
import type { Layer, Network, Tf } from '../network.js';
import type { NetworkPolicy } from '../policy.js';
import { randomStream } from './arrays.js';
import { demand, demandNames, demandNear, isCount, shown } from './demand.js';
import { runLayers, shapesOf } from './layers.js';
import type { Suite } from './suite.js';

const INPUTS = 5;
const DATES = 3;
const PATHS = 4;
const FLOAT32_TOLERANCE = 1e-4;

/** Random weights, and for each path what it is handed on each date. */
interface Trial {
  readonly weights: number[][];
  readonly paths: { inputs: number[]; held: number[] }[][];
}

function checkWeights({ weights }: Network): void {
  demand(weights.length > 0, 'a network needs weights to train');
  demandNames(
    'weights',
    weights.map(({ name }) => name),
  );
  for (const { name, shape, parts = 1 } of weights) {
    const sound = [1, 2].includes(shape.length) && shape.every(isCount);
    demand(sound, `the shape of ${name} must be one or two whole numbers from 1, not ${shown(shape)}`);
    demand(isCount(shape[shape.length - 1] / parts), `the columns of ${name} do not divide into ${parts} parts`);
  }
}

function checkLayers({ weights }: Network, layers: readonly Layer[], instruments: number): void {
  const outputs = layers.at(-1)?.units;
  demand(outputs === instruments, `the last layer has ${outputs} units for ${instruments} instruments`);
  layers.forEach(({ type, units }, i) => {
    demand(['dense', 'lstm', 'gru', 'band'].includes(type), `the kernel knows no layer of the type ${shown(type)}`);
    const placed = type !== 'band' || (i === layers.length - 1 && layers[i - 1]?.units === 2 * units);
    demand(placed, `a band must be the last layer, after one of ${2 * units} units`);
  });
  const [actual, expected] = [weights.map(({ shape }) => shape), shapesOf(layers, INPUTS)].map(shown);
  demand(actual === expected, `the layers need weights of the shapes ${expected}, and they have ${actual}`);
}

function drawTrial(network: Network, instruments: number): Trial {
  const random = randomStream();
  const draw = (length: number, size = 1): number[] =>
    Array.from({ length }, () => Math.fround(size * random.normal()));
  return {
    weights: network.weights.map(({ shape: [rows, columns = 1] }) => draw(rows * columns, 1 / Math.sqrt(rows + 1))),
    paths: Array.from({ length: PATHS }, () =>
      Array.from({ length: DATES }, () => ({ inputs: draw(INPUTS), held: draw(instruments) })),
    ),
  };
}

const tensorsOf = (tf: Tf, network: Network, { weights }: Trial): Tensor[] =>
  network.weights.map(({ shape }, i) => tf.tensor(weights[i], [...shape]));

/** The positions, `[paths, dates, instruments]`. */
function rollOut(tf: Tf, network: Network, weights: Tensor[], paths: Trial['paths']): Tensor {
  let memory: readonly Tensor2D[] = [];
  const dates = paths[0].map((_, date) => {
    const [inputs, held] = (['inputs', 'held'] as const).map((key) =>
      tf.tensor2d(paths.map((path) => path[date][key])),
    );
    const step = network.step(tf, { weights, inputs, held, memory });
    const [actual, expected] = [step.positions.shape, held.shape].map(shown);
    demand(actual === expected, `positions must have the shape [paths, instruments], ${expected}, not ${actual}`);
    demand(Array.isArray(step.memory), 'step must return a memory, which may be an empty array');
    memory = step.memory;
    return step.positions;
  });
  return tf.stack(dates, 1);
}

function positionsOf(tf: Tf, network: Network, trial: Trial): number[] {
  return tf.tidy(() => Array.from(rollOut(tf, network, tensorsOf(tf, network, trial), trial.paths).dataSync()));
}

function demandPositions(when: string, actual: readonly number[], expected: readonly number[]): void {
  actual.forEach((value, i) => {
    demandNear(`${when}, a position`, value, expected[i], FLOAT32_TOLERANCE * (1 + Math.abs(value)));
  });
}

function checkGradients(tf: Tf, network: Network, trial: Trial): void {
  tf.tidy(() => {
    const tensors = tensorsOf(tf, network, trial);
    // The second term ties in every weight, so that one which `step` ignores has a gradient of 0 and can be named.
    const loss = (...weights: Tensor[]): Tensor =>
      weights.reduce(
        (sum, weight) => tf.add(sum, tf.mul(0, tf.sum(weight))),
        tf.sum(tf.square(rollOut(tf, network, weights, trial.paths))),
      );
    tf.grads(loss)(tensors).forEach((gradient, i) => {
      const values = Array.from(gradient.dataSync());
      const { name } = network.weights[i];
      demand(values.every(Number.isFinite), `the gradient in ${name} is not finite`);
      demand(values.some(Boolean), `no gradient reaches ${name}, so it cannot be trained`);
    });
  });
}

/** Tries a network with one instrument and with three, unless the caller's problem says how many. */
export function checkNetwork(suite: Suite<'policy'>, policy: NetworkPolicy, given?: number, tf?: Tf): string[] {
  const build = (instance: NetworkPolicy, instruments: number): Network =>
    instance.network({ inputs: INPUTS, instruments });
  const each = (check: (network: Network, instruments: number) => void) => (): void => {
    for (const instruments of given === undefined ? [1, 3] : [given]) check(build(policy, instruments), instruments);
  };
  const tried = (check: (tf: Tf, network: Network, trial: Trial) => void): (() => void) | undefined =>
    tf && each((network, instruments) => check(tf, network, drawTrial(network, instruments)));

  suite.stage({ weights: each(checkWeights) });
  const hasLayers = build(policy, given ?? 1).layers !== undefined;
  suite.stage({
    layers: hasLayers && each((network, instruments) => checkLayers(network, network.layers ?? [], instruments)),
    step: tried((tf, network, trial) => {
      demand(positionsOf(tf, network, trial).every(Number.isFinite), 'step gives a position that is not finite');
    }),
  });
  suite.stage({
    determinism: each((network, instruments) => {
      const other = build(suite.create() as NetworkPolicy, instruments);
      const [first, second] = [network, other].map(({ weights, layers }) => shown({ weights, layers }));
      demand(first === second, `one instance declares ${first}, and another ${second}`);
      if (!tf) return;
      const trial = drawTrial(network, instruments);
      demandPositions('on another instance', positionsOf(tf, other, trial), positionsOf(tf, network, trial));
    }),
  });
  return suite.stage({
    'paths apart': tried((tf, network, trial) => {
      const alone = positionsOf(tf, network, { ...trial, paths: trial.paths.slice(0, 1) });
      demandPositions('when a path is taken out of its batch', alone, positionsOf(tf, network, trial));
    }),
    gradients: tried(checkGradients),
    'step against layers':
      hasLayers &&
      tried((tf, network, trial) => {
        const expected = trial.paths.flatMap((path) => runLayers(network.layers ?? [], trial.weights, path).flat());
        demandPositions('step and layers must be one function, but in step', positionsOf(tf, network, trial), expected);
      }),
  });
}
