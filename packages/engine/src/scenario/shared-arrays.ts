/** Zeroed arrays that every thread sees. */
export function sharedDoubles(length: number): Float64Array {
  return new Float64Array(new SharedArrayBuffer(8 * length));
}

export function sharedFloats(length: number): Float32Array {
  return new Float32Array(new SharedArrayBuffer(4 * length));
}

/** The part of `values` that belongs to one task, when each has `size` values. */
export function shareOf(values: Float32Array, task: number, size: number): Float32Array {
  return values.subarray(task * size, (task + 1) * size);
}

/** Adds up the tasks' parts, always in the same order. */
export function sumShares(values: Float64Array, total: Float64Array): Float64Array {
  total.fill(0);
  for (let i = 0; i < values.length; i++) total[i % total.length] += values[i];
  return total;
}
