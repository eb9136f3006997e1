import { InputError } from '@longhedge/core';
import type { Standing } from './rider.js';

/** The age today and the last age of a benefit that is paid for life. */
export function agesOf(
  type: string,
  { age, lastAge }: { readonly age?: number; readonly lastAge?: number },
  { oldestAge }: Standing,
): { readonly age: number; readonly lastAge: number } {
  if (oldestAge === undefined) {
    throw new InputError(`a ${type} pays for life, so it needs mortality, such as { type: gompertz-makeham }`);
  }
  if (age === undefined) throw new InputError("mortality needs the policyholder's age today", { key: 'age' });
  return { age, lastAge: lastAge ?? oldestAge };
}
