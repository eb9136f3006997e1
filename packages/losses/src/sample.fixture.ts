import { createRandom, type Loss } from '@longhedge/core';

export function normals(count: number, mean: number, deviation: number) {
  const random = createRandom({ seed: 1, purpose: 'test', block: 0 });
  return Float64Array.from({ length: count }, () => mean + deviation * random.normal());
}

export const average = (errors: Float64Array, of: (error: number) => number) =>
  errors.reduce((sum, error) => sum + of(error), 0) / errors.length;

export const fitted = (loss: Loss, errors: Float64Array) => loss.scalars?.fit(errors) ?? [];

/** The mean loss, by default with the scalars at their best. */
export const risk = (loss: Loss, errors: Float64Array, scalars = fitted(loss, errors)) =>
  average(errors, (error) => loss.value(error, scalars));
