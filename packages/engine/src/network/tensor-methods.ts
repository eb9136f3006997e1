import type { Tf } from '@longhedge/core';
import type { DataType, Tensor, Tensor3D } from '@tensorflow/tfjs-core';

type Method = (tensor: Tensor, ...rest: never[]) => unknown;

/** The methods that are not simply the operation of their name with the tensor as its first argument. */
function irregularMethods(tf: Tf): Record<string, Method> {
  const reshaped = (x: Tensor, ...shape: number[]): Tensor => tf.reshape(x, shape);
  const flatten = (x: Tensor): Tensor => reshaped(x, x.size);
  const castTo = (type: DataType) => (x: Tensor) => tf.cast(x, type);
  return {
    ...{ asScalar: reshaped, as1D: flatten, as2D: reshaped, as3D: reshaped, as4D: reshaped, as5D: reshaped, flatten },
    ...{ asType: tf.cast, toBool: castTo('bool'), toFloat: castTo('float32'), toInt: castTo('int32') },
    reshapeAs: (x, other: Tensor) => tf.reshape(x, other.shape),
    concat: (x, others: Tensor | Tensor[], axis?: number) => tf.concat([x, others].flat(), axis),
    stack: (x, others: Tensor | Tensor[], axis?: number) => tf.stack([x, others].flat(), axis),
    where: (x, condition: Tensor, other: Tensor) => tf.where(condition, x, other),
    resizeBilinear: (x, ...rest: [[number, number]]) => tf.image.resizeBilinear(x as Tensor3D, ...rest),
    resizeNearestNeighbor: (x, ...rest: [[number, number]]) => tf.image.resizeNearestNeighbor(x as Tensor3D, ...rest),
  };
}

/**
 * Lets a network write `x.matMul(w).tanh()`. Under Node only the package `@tensorflow/tfjs` adds these methods, and it
 * is three times the size of all the parts that the engine needs.
 */
export function addTensorMethods(tf: Tf): void {
  // TensorFlow.js ends the function name of each operation with this suffix.
  const isOperation = (value: unknown): boolean =>
    typeof value === 'function' && value.name.endsWith(tf.OP_SCOPE_SUFFIX);
  const operations = Object.entries(tf).filter(([, value]) => isOperation(value)) as [string, Method][];
  const prototype = tf.Tensor.prototype as unknown as Record<string, unknown>;
  for (const [name, method] of [...Object.entries(irregularMethods(tf)), ...operations]) {
    if (name in prototype) continue;
    prototype[name] = function (this: Tensor, ...rest: never[]): unknown {
      this.throwIfDisposed();
      return method(this, ...rest);
    };
  }
}
