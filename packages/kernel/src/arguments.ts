// The checks that native/arguments.h makes for the addon, with its messages.

export function wholeNumber(value: unknown, name: string, least: number, most: number): number {
  if (typeof value === 'number' && Number.isInteger(value) && value >= least && value <= most) return value;
  throw new RangeError(`${name} must be a whole number from ${least} to ${most}`);
}

export function boolean(value: unknown, name: string): number {
  if (typeof value !== 'boolean') throw new TypeError(`${name} must be true or false`);
  return Number(value);
}

export function text(value: unknown, name: string): string {
  if (typeof value !== 'string') throw new TypeError(`${name} must be a string`);
  return value;
}

export function object<T>(value: T, name: string): T {
  if (typeof value !== 'object' || value === null) throw new TypeError(`${name} must be an object`);
  return value;
}

export function floatArray(value: unknown, name: string, length: number): Float32Array {
  // `instanceof` would refuse an array from another realm.
  const array = value as Float32Array | undefined;
  if (array?.[Symbol.toStringTag] !== 'Float32Array') throw new TypeError(`${name} must be a Float32Array`);
  if (array.length !== length) throw new RangeError(`${name} must hold ${length} values, not ${array.length}`);
  return array;
}
