import type { Network, NetworkPolicy, Problem, Step } from '@longhedge/core';
import { BLOCK } from '@longhedge/kernel';
import { weightCount } from '../network/executor.js';
import { selectFeatures } from '../network/features.js';
import { networkOf } from '../network/runner.js';
import { Partition } from '../scenario/partition.js';
import { marketCount, type Spread } from '../plugins/training-markets.js';
import { recipeFor } from '../training/recipe.js';
import type { Run } from '../plugins/assemble.js';

const [FLOAT, DOUBLE] = [4, 8];
/** The kernel's widest tile of paths. */
const TILE = 32;
/** Measured: Node.js with its modules, one more thread, and TensorFlow.js with a back end. */
const [PROCESS, THREAD, TFJS] = [130e6, 20e6, 200e6];
/** Measured: what automatic differentiation keeps in one period, for each row or column of a matrix, and beside them. */
const [TFJS_COPIES, TFJS_PERIOD] = [8, 250e3];
/** A point of the learning curve, as an object or as JSON. */
const CURVE_POINT = 90;

export interface Machine {
  readonly threads: number;
  /** A network that does not describe its layers takes `tfjs` in any case. */
  readonly tfjs: boolean;
}

/** In bytes. */
export interface Needs {
  /** Keyed by what takes the memory, in words that follow "for". */
  readonly memory: Readonly<Record<string, number>>;
  readonly checkpoint: number;
}

type Subject = Pick<Run, 'spec' | 'problem' | 'policy'>;

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

const shapes = new WeakMap<Problem, { network: Network; features: number }>();

/** Worked out once for all the steps of a run. */
function shapeOf(problem: Problem, policy: NetworkPolicy): { network: Network; features: number } {
  const shape = shapes.get(problem) ?? {
    network: networkOf(problem, policy),
    features: selectFeatures(problem, policy).features.length,
  };
  shapes.set(problem, shape);
  return shape;
}

/** One `Scenario`. */
function scenarioBytes({ market, claim, instruments, schedule }: Problem): number {
  const states = sum([market.states, claim.states, claim.parts].map((named) => named?.length ?? 0));
  const rows =
    (schedule.steps + 1) * ((market.assets ?? 1) + (market.curve ? 2 : 1) + states) +
    3 * schedule.periods * instruments.length;
  return rows * BLOCK * DOUBLE;
}

/** The kernel's `Arena`: the weights, their gradient, and a frame of activations for each period that is taped. */
function kernelBytes({ weights, layers = [] }: Network, frames: number, instruments: number): number {
  const inputs = sum(weights.map(({ shape }) => (shape.length === 2 ? shape[0] + 1 : 0)));
  const gates = sum(layers.map(({ type, units }) => (type === 'lstm' || type === 'gru' ? 6 * units : 0)));
  return (TILE * frames * (inputs + gates + 3 * instruments) + 2 * sum(weights.map(weightCount))) * FLOAT;
}

/** Every tensor of a rollout lives until its end, and training adds a gradient of the weights in each period. */
function tfjsBytes({ weights }: Network, periods: number, paths: number, trains: boolean): number {
  const sides = sum(weights.map(({ shape }) => (shape.length === 2 ? shape[0] + shape[1] : 0)));
  const activations = paths * sides * TFJS_COPIES * FLOAT + TFJS_PERIOD;
  return periods * (trains ? activations + sum(weights.map(weightCount)) * FLOAT : activations / 2);
}

/** An estimate of what the engine allocates for one step. `scoring` is the problem under the step's own market. */
export function needsOf({ problem, policy }: Subject, step: Step, machine: Machine, scoring = problem): Needs {
  const { periods } = scoring.schedule;
  const instruments = scoring.instruments.length;
  const {
    paths: asked = 0,
    doublesPerPath = 1,
    exportedPaths = 0,
    training: train,
    trainings = 1,
  } = step.workload ?? {};
  const paths = Math.min(asked, scoring.market.mostPaths?.test ?? Infinity);
  const exported = Math.min(exportedPaths, paths);
  const memory = {
    'the program': PROCESS + (machine.threads - 1) * THREAD,
    'the simulated dates and instruments': (machine.threads + 1) * scenarioBytes(scoring),
    'the test paths': paths * doublesPerPath * DOUBLE + new Partition(paths, 512).tasks * periods * DOUBLE,
    'the exported positions': exported * periods * (2 + 2 * instruments) * DOUBLE,
  };
  if (policy.kind !== 'network' || step.worksUnhedged) return { memory, checkpoint: 0 };

  const { network, features } = shapeOf(problem, policy);
  const weights = sum(network.weights.map(weightCount));
  const recipe = train && recipeFor(train, problem);
  const tfjs = machine.tfjs || !network.layers;
  // TensorFlow.js runs in one thread, on several blocks at once.
  const blocks = tfjs ? Math.min(Math.ceil(960 / periods), 16) : machine.threads;
  const markets = marketCount((recipe ?? {}) as Spread) || 1;
  // Beside the features: three terms of the wealth, and each instrument's gain, cost and position.
  const inputs =
    (periods + 1) * (features + 3 + 3 * instruments + (policy.baseline ? 4 * instruments + 4 : 0)) * BLOCK * FLOAT;
  const following = {
    ...memory,
    'the simulated dates and instruments': (blocks * markets + 1) * scenarioBytes(scoring) + blocks * inputs,
    "the network's activations over all periods": tfjs
      ? TFJS + tfjsBytes(network, periods, blocks * BLOCK, recipe !== undefined)
      : blocks * kernelBytes(network, recipe ? periods : 3, instruments),
  };
  if (!recipe) return { memory: following, checkpoint: 0 };

  // The point, its average, the best so far, and Adam's two moments.
  const state = weights * (4 * DOUBLE + FLOAT);
  const curve = Math.ceil(recipe.updates / recipe.validateEvery) * CURVE_POINT;
  const errors = recipe.adaptive ? recipe.validationPaths * DOUBLE : 0;
  const checkpoint = trainings * (((state + errors) * 4) / 3 + curve);
  const training = {
    'the gradients and the optimiser': state + weights * (new Partition(recipe.batch, 64).tasks + 4) * FLOAT,
    // It stands as text, as JSON, and as the bytes that are written.
    'the checkpoint': 3 * checkpoint,
    'the batch and the validation paths': 2 * (recipe.batch + recipe.validationPaths) * DOUBLE,
  };
  return { memory: { ...following, ...training }, checkpoint };
}
