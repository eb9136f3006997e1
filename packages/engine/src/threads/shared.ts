/** Zeroed arrays that every thread sees. */
export function sharedDoubles(length: number): Float64Array {
  return new Float64Array(new SharedArrayBuffer(8 * length));
}

export function sharedFloats(length: number): Float32Array {
  return new Float32Array(new SharedArrayBuffer(4 * length));
}

/** The part of `values` that belongs to one task, when each has `size` values. */
export function shareOf<Values extends Float32Array | Float64Array>(
  values: Values,
  task: number,
  size: number,
): Values {
  return values.subarray(task * size, (task + 1) * size) as Values;
}

/** Adds up the tasks' parts, always in the same order. */
export function sumShares(values: Float32Array | Float64Array, total: Float64Array): Float64Array {
  const size = total.length;
  total.fill(0);
  let at = 0;
  for (; at + 4 * size <= values.length; at += 4 * size) {
    const [b, c, d] = [at + size, at + 2 * size, at + 3 * size];
    for (let i = 0; i < size; i++) total[i] += values[at + i] + values[b + i] + (values[c + i] + values[d + i]);
  }
  for (; at < values.length; at += size) for (let i = 0; i < size; i++) total[i] += values[at + i];
  return total;
}
