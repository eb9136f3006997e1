// The kernel's tests, free of jest so that they also run under sanitizers and on an emulated CPU.
import assert from 'node:assert/strict';
import { createArrays, createPlan, noise, PLANS } from './cases.fixture.js';
import type { CodePath, Kernel } from './kernel.js';
import { FORMS, pack, type Packing } from './packing.js';
import { followPath } from './reference.fixture.js';
import { BLOCK, type RolloutPlan } from './rollout.js';

type Check = (kernel: Kernel, codePath: CodePath) => void;

export function runBlock(kernel: Kernel, codePath: CodePath, plan: RolloutPlan, arrays = createArrays(plan)) {
  const rollout = new kernel.Rollout(plan, codePath);
  rollout.load(arrays.parameters);
  // The second pass shows that nothing is left over from the first.
  for (let pass = 0; pass < 2; pass++) {
    for (let first = 0; first < BLOCK; first += rollout.tile) {
      rollout.forward(arrays.inputs, first, arrays.wealth, arrays.positions, arrays.history);
      if (plan.trains) rollout.backward(arrays.inputs, arrays.slopes, arrays.historySlopes);
    }
    rollout.drain(arrays.gradient);
  }
  return arrays;
}

function near(actual: number, expected: number, tolerance: number) {
  assert.ok(Math.abs(actual - expected) <= tolerance, `${actual} is not within ${tolerance} of ${expected}`);
}

const forwardAgrees =
  (plan: RolloutPlan): Check =>
  (kernel, codePath) => {
    for (const trains of [true, false]) {
      const { parameters, inputs, wealth, positions, history } = runBlock(kernel, codePath, { ...plan, trains });
      for (let path = 0; path < BLOCK; path++) {
        const expected = followPath(plan, parameters, inputs, path);
        near(wealth[path], expected.wealth, 3e-5);
        expected.history.forEach((value, period) => near(history[period * BLOCK + path], value, 3e-5));
        expected.positions.flat().forEach((units, row) => near(positions[row * BLOCK + path], units, 3e-5));
      }
    }
  };

const gradientAgrees =
  (plan: RolloutPlan): Check =>
  (kernel, codePath) => {
    const { parameters, inputs, slopes, historySlopes, gradient } = runBlock(kernel, codePath, plan);
    const valueAt = (direction: Float32Array, step: number) => {
      const moved = Array.from(parameters, (value, i) => value + step * direction[i]);
      return slopes.reduce((sum, slope, path) => {
        const { wealth, history } = followPath(plan, moved, inputs, path);
        return history.reduce(
          (total, value, period) => total + value * historySlopes[period * BLOCK + path],
          sum + slope * wealth,
        );
      }, 0);
    };
    // A random direction within each sixth of the parameters; the capital alone comes last.
    const cuts = [0, 1, 2, 3, 4, 5, 6].map((part) => Math.floor((part * (parameters.length - 1)) / 6));
    for (const [part, from] of cuts.entries()) {
      const to = cuts[part + 1] ?? parameters.length;
      const direction = noise(parameters.length, 1, 31337 + part).map((value, i) => (i >= from && i < to ? value : 0));
      const expected = (valueAt(direction, 1e-7) - valueAt(direction, -1e-7)) / 2e-7;
      const actual = gradient.reduce((sum, slope, i) => sum + slope * direction[i], 0);
      near(actual, expected, 1e-4 * Math.hypot(...gradient.subarray(from, to)) + 1e-5);
    }
  };

const sharesTheFirstPeriod: Check = (kernel, codePath) => {
  for (const trains of [true, false]) {
    const plan = { ...PLANS['odd widths'], trains };
    const { parameters, inputs, wealth } = createArrays(plan);
    // Every path starts from one point, but for one that differs in its last input alone.
    for (let row = 0; row < plan.features + 3; row++) inputs.fill(0.1 * row, row * BLOCK, (row + 1) * BLOCK);
    inputs[(plan.features + 3) * BLOCK - 20] = -1;
    const rollout = new kernel.Rollout(plan, codePath);
    for (const weights of [parameters, parameters.map((value, i) => (i < parameters.length - 1 ? -value : value))]) {
      rollout.load(weights);
      for (let first = 0; first <= BLOCK; first += rollout.tile) rollout.forward(inputs, first % BLOCK, wealth);
      wealth.forEach((actual, path) => near(actual, followPath(plan, weights, inputs, path).wealth, 3e-5));
    }
    rollout.load(parameters);
    rollout.forward(inputs, 0, wealth);
    near(wealth[0], followPath(plan, parameters, inputs, 0).wealth, 3e-5);
  }
};

const activationsAreAccurate: Check = (kernel, codePath) => {
  const layers = [{ type: 'dense', units: 1, activation: 'tanh' }] as const;
  const plan = createPlan([], { periods: 40, features: 1, seesWealth: false, layers });
  const arrays = createArrays(plan);
  const argument = (index: number) => [NaN, Infinity, -1e30][index] ?? Math.fround(index / 128 - 10);
  arrays.parameters.set([1, 0]);
  arrays.positions.forEach((_, i) => (arrays.inputs[(i >> 6) * 5 * BLOCK + (i % BLOCK)] = argument(i)));
  const { positions } = runBlock(kernel, codePath, plan, arrays);
  assert.ok(Number.isNaN(positions[0]), 'NaN must survive');
  for (let i = 1; i < positions.length; i++) near(positions[i], Math.tanh(argument(i)), 3e-6);
};

const multiplies: Check = (kernel, codePath) => {
  for (const [rows, depth, columns] of [
    [1, 16, 77],
    [13, 5, 3],
    [25, 7, 32],
  ]) {
    const [a, b, c] = [
      noise(rows * depth, 1, 54321),
      noise(depth * columns, 1, 98765),
      noise(rows * columns, 1, 11111),
    ];
    kernel.multiply(rows, depth, columns, a, b, c, codePath);
    c.forEach((actual, index) => {
      const row = a.subarray(Math.floor(index / columns) * depth).subarray(0, depth);
      near(
        actual,
        row.reduce((sum, value, k) => sum + value * b[k * columns + (index % columns)], 0),
        1e-5,
      );
    });
    for (const [x, y, z] of [
      [c, b, c],
      [a, a, c],
      [a, b, b],
    ]) {
      assert.throws(() => kernel.multiply(rows, depth, columns, x, y, z, codePath), /must hold/);
    }
  }
};

const packs: Check = (kernel, codePath) => {
  // Arguments of every size, then near 1, and a start that is not aligned.
  const a = Float64Array.from(noise(6 * BLOCK + 1, 1, 777), (x, i) =>
    Math.exp(x * (i < 2 * BLOCK ? 80 : 0.5)),
  ).subarray(1);
  a.set([0, -1, NaN, Infinity, 1, Math.SQRT2, Math.SQRT1_2]);
  const b = Float64Array.from(noise(BLOCK, 0.5, 888), (x, i) => (i < 7 ? 1 : 1 + x));
  // The last pair leaves only what a logarithm in floats would round away.
  const factors = Float64Array.of(1, 0, -2, 0.3, 1e6, -1e6 * Math.log(a[4 * BLOCK]));
  for (const form of Object.values(FORMS)) {
    const [actual, expected] = [0, 1].map(() => new Float32Array(7 * BLOCK + 3).fill(9));
    const operands = (into: Float32Array): Packing => [form, factors, a, 2 * BLOCK, b, 0, into, 3, 3 * BLOCK];
    kernel.pack?.(...operands(actual), codePath);
    pack(...operands(expected));
    expected.forEach(
      (value, i) => Object.is(actual[i], value) || near(actual[i], value, 2e-7 * Math.abs(value) + 1e-8),
    );
    const short = [
      3,
      factors.subarray(1),
      a.subarray(BLOCK + 1),
      3 * BLOCK,
      b.subarray(1),
      1,
      actual.subarray(1),
      4,
      193,
    ];
    short.forEach((wrong, index) => {
      for (const value of [wrong, -1, undefined, new Int32Array(999)]) {
        assert.throws(
          () => kernel.pack?.(...(operands(actual).with(index, value as never) as Packing), codePath),
          /must/,
        );
      }
    });
  }
};

const refusesBadPlans: Check = (kernel, codePath) => {
  const plan = PLANS['odd widths'];
  const faults: [object, RegExp][] = [
    ...[0, -1, 1.5, NaN, 2 ** 32, '3', undefined].map((periods): [object, RegExp] => [{ periods }, /periods must/]),
    [{ features: -1 }, /features must/],
    [{ features: 0, seesWealth: false }, /no inputs/],
    [{ instruments: 2 }, /one unit for each instrument/],
    [{ band: true }, /two for a band/],
    [{ corrects: 1 }, /corrects must be true or false/],
    [{ costs: 1 }, /costs must be true or false/],
    [{ carry: new Float32Array(3) }, /carry must hold 24 values, not 3/],
    [{ limits: [0, 1, 0, 1, 0, 1] }, /limits must be a Float32Array/],
    [{ layers: [] }, /number of layers/],
    [{ layers: { length: 1 } }, /must be an array/],
    [{ layers: [null] }, /a layer must be an object/],
    [{ layers: [{ type: 'rnn', units: 3 }] }, /no layer of the type rnn/],
    [{ layers: [{ type: 'dense', units: 3 }] }, /activation must be a string/],
    [{ layers: [{ type: 'lstm', units: 1e9 }] }, /units must/],
    [createPlan([{ type: 'lstm', units: 512 }], { periods: 1e6 }), /more than 2 GiB/],
  ];
  for (const [fault, message] of faults)
    assert.throws(() => new kernel.Rollout({ ...plan, ...fault }, codePath), message);
  assert.throws(() => new kernel.Rollout(undefined as never, codePath), /plan must be an object/);
  assert.throws(() => new kernel.Rollout(plan, 'neon' as never), /no code path named neon/);
  assert.throws(() => kernel.spin(-1, codePath), /rounds must/);
};

const refusesBadCalls: Check = (kernel, codePath) => {
  const plan = PLANS['odd widths'];
  const { parameters, inputs, wealth, positions, history, slopes, historySlopes, gradient } = createArrays(plan);
  const rollout = new kernel.Rollout(plan, codePath);
  assert.throws(() => rollout.backward(inputs, slopes), /must follow forward/);
  const calls: [keyof Omit<typeof rollout, 'tile'>, unknown[]][] = [
    ['load', [parameters]],
    ['forward', [inputs, 0, wealth, positions, history]],
    ['backward', [inputs, slopes, historySlopes]],
    ['drain', [gradient]],
  ];
  for (const [method, sound] of calls) {
    Reflect.apply(rollout[method], rollout, sound);
    assert.throws(() => Reflect.apply(rollout[method], {}, sound));
    assert.throws(() => Reflect.apply(rollout[method], rollout, []), /must/);
    sound.forEach((argument, index) => {
      const length = typeof argument === 'number' ? 0 : (argument as Float32Array).length;
      const detached = new Float32Array(length);
      structuredClone(detached.buffer, { transfer: [detached.buffer] });
      const arrays = [
        new Float32Array(length + 1),
        new Float32Array(1),
        new Float64Array(length),
        new Int32Array(length),
      ];
      for (const wrong of [...arrays, detached, Array(length).fill(0), null, '0', -1, 0.5, BLOCK - 1]) {
        assert.throws(() => Reflect.apply(rollout[method], rollout, sound.with(index, wrong)), /must/);
      }
    });
  }
  const forwardOnly = new kernel.Rollout({ ...plan, trains: false }, codePath);
  forwardOnly.forward(inputs, 0, wealth);
  assert.throws(() => forwardOnly.backward(inputs, slopes), /a plan that trains/);
};

/** A typed array may start at any multiple of 4 bytes, and an aligned vector instruction would crash on it. */
const takesAnyAlignment: Check = (kernel, codePath) => {
  for (const plan of Object.values(PLANS)) {
    const expected = runBlock(kernel, codePath, plan);
    const shifted = Object.entries(createArrays(plan)).map(([name, values]) => {
      const copy = new Float32Array(values.length + 1).subarray(1);
      copy.set(values);
      return [name, copy];
    });
    assert.deepEqual(runBlock(kernel, codePath, plan, Object.fromEntries(shifted)), expected);
  }
};

/** For both builds. */
export const SHARED_CHECKS: [string, Check][] = [
  ...Object.entries(PLANS).flatMap(([name, plan]): [string, Check][] => [
    [`wealth and positions agree with doubles: ${name}`, forwardAgrees(plan)],
    [`the gradient agrees with finite differences: ${name}`, gradientAgrees(plan)],
  ]),
  ['a shared first period is worked out again for other inputs or weights', sharesTheFirstPeriod],
  ['tanh is within 3e-6 everywhere, and keeps NaN', activationsAreAccurate],
  ['multiply agrees with sums in doubles, and checks its lengths', multiplies],
  ['arrays that are not aligned give the same results', takesAnyAlignment],
  ['a bad plan throws', refusesBadPlans],
  ['a bad call throws', refusesBadCalls],
];

/** For the addon. */
export const CHECKS: [string, Check][] = [
  ...SHARED_CHECKS,
  ['pack agrees with JavaScript, and checks its bounds', packs],
];
