import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** Writes a file of holdings beside `neighbour`. A position is `[name, contracts, strike, expiry]`. */
export function writeHoldings(neighbour: string, date: string, cash: number, positions: unknown[][]) {
  const rows = [...positions, ['cash', cash]].map(([name, contracts, strike, expiry]) =>
    [date, name, contracts, strike, expiry].join(),
  );
  const file = join(dirname(neighbour), 'holdings.csv');
  writeFileSync(file, ['date,instrument,quantity,strike,expiry', ...rows, ''].join('\n'));
  return file;
}

/** The positions that filled orders add. */
export const fills = ({ orders }) =>
  orders.map(({ instrument, symbol, contracts, strike, expiry }) => [symbol ?? instrument, contracts, strike, expiry]);
