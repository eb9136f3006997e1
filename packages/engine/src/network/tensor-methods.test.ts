import { createRequire } from 'node:module';
import { startBackend } from './backend.js';

const require = createRequire(import.meta.url);
const tf = await startBackend('wasm');
const methods = () => Object.getOwnPropertyDescriptors(tf.Tensor.prototype);
const ours = methods();

function hasWholePackage() {
  try {
    return Boolean(require.resolve('@tensorflow/tfjs'));
  } catch {
    return false;
  }
}

test('a network gets chained methods, their gradients and tf.layers from the parts alone', () => {
  const activation = tf.layers.activation({ activation: 'relu' });
  const slope = tf.grad((x) =>
    activation
      .apply(x.as2D(1, 2).matMul(tf.tensor2d([[2], [5]])))
      .square()
      .sum(),
  );
  // The slope of (2a + 5b)² at a = b = 1.
  expect(slope(tf.tensor1d([1, 1])).arraySync()).toEqual([28, 70]);
});

testNeeding('tfjs-node', hasWholePackage())('tensors have each method of the whole package, to the same effect', () => {
  const x = tf.tensor2d([1.5, 0, -3, 4], [2, 2]);
  const [y, picture] = [tf.neg(x), tf.reshape(x, [2, 2, 1])];
  const calls = {
    ...{ asScalar: [tf.tensor1d([2])], as1D: [x], as2D: [x, 4, 1], as3D: [x, 1, 4, 1], flatten: [x] },
    ...{ as4D: [x, 1, 1, 4, 1], as5D: [x, 1, 2, 1, 2, 1], reshapeAs: [x, picture], asType: [x, 'int32'] },
    ...{ toBool: [x], toInt: [x], toFloat: [tf.cast(x, 'int32')], where: [x, tf.greater(x, 0), y] },
    ...{ concat: [x, y, 1], stack: [x, [y, y], 2], oneHot: [tf.tensor1d([1, 0], 'int32'), 3] },
    ...{ resizeBilinear: [picture, [3, 3], true], resizeNearestNeighbor: [picture, [3, 3], true] },
    ...{ sub: [x, y], matMul: [x, y, true], sum: [x, 1, true], slice: [x, [0, 1], [2, 1]] },
  };
  // It replaces our methods with its own.
  require('@tensorflow/tfjs');
  const theirs = methods();
  expect(theirs.add.value).not.toBe(ours.add.value);
  expect(Object.keys(theirs).filter((name) => !(name in ours))).toEqual([]);
  for (const [name, [tensor, ...rest]] of Object.entries(calls)) {
    const [actual, expected] = [ours, theirs].map((all) => all[name].value.apply(tensor, rest));
    expect([name, actual.dtype, actual.arraySync()]).toEqual([name, expected.dtype, expected.arraySync()]);
  }
});
