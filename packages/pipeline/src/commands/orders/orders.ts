import { InputError } from '@longhedge/core';
import { PipelineError } from '../../base/mistakes.js';
import type { OrderAdvice, OrderOptions } from './advice.js';

/**
 * The orders that take a desk from its real holdings to the positions of the policy in a run's folder, with the Greeks
 * before and after. It prints nothing. Bad input rejects with a `PipelineError`, and then no file is written.
 */
export async function adviseOrders(folder: string, options: OrderOptions): Promise<OrderAdvice> {
  const { adviseFromHoldings } = await import('./advise-orders.js');
  try {
    return await adviseFromHoldings(folder, options);
  } catch (error) {
    throw InputError.is(error) ? new PipelineError([{ message: error.message }]) : error;
  }
}
