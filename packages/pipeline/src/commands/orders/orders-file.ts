import { realpath } from 'node:fs/promises';
import { csvChunks } from '../../store/csv.js';
import { writeWhole } from '../../store/disk.js';
import { messageOf } from '../../base/text.js';
import { refuse } from '../hedge/contract-dates.js';
import type { OrderAdvice } from './advice.js';

const HEADER = ['date', 'instrument', 'symbol', 'side', 'quantity', 'multiplier', 'strike', 'expiry', 'price', 'cost'];

/** Refuses to write the orders over a file that the command reads. */
export async function checkOrdersPath(path: string, inputs: readonly string[]): Promise<void> {
  const [own, ...others] = await Promise.all([path, ...inputs].map((each) => realpath(each).catch(() => undefined)));
  if (own && others.includes(own)) refuse(`--orders ${path}`, 'this is one of the files that are read; name another');
}

/** A day without orders leaves the header alone, so that no earlier order is sent again. */
export async function writeOrders(path: string, { on, orders }: Pick<OrderAdvice, 'on' | 'orders'>): Promise<void> {
  const rows = orders.map(({ instrument, symbol, contracts, multiplier, strike, expiry, price, cost }) => {
    const side = contracts > 0 ? 'buy' : 'sell';
    return [on, instrument, symbol, side, Math.abs(contracts), multiplier, strike, expiry, price, cost];
  });
  await writeWhole(path, csvChunks([HEADER, ...rows])).catch((error) =>
    refuse(
      `--orders ${path}`,
      (error.cause as NodeJS.ErrnoException)?.code === 'ENOENT' ? 'its folder does not exist' : messageOf(error),
    ),
  );
}
