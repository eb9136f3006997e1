import { InputError, type Observation } from '@longhedge/core';
import { NODES, readNodes, StateGrid, type GridShape } from './state-grid.js';

/** Functions of the claim's reduced state, the same number for each period, as JSON. */
export type Table = GridShape & {
  readonly version: 1;
  /** The claim's `level` state. */
  readonly state: string;
  /** For each period, base64 of little-endian float32 values, laid out `[column * nodes + node]`. */
  readonly periods: readonly string[];
};

const BYTES = Float32Array.BYTES_PER_ELEMENT;

export const notFinite = (): InputError =>
  new InputError("the baseline has no finite solution; check the market's and the claim's parameters");

export const damaged = (): InputError =>
  new InputError("the baseline's stored solution is damaged, or belongs to another hedge or version; solve it again");

/** One entry of `Table.periods`, from each function's values on the nodes. */
export function packPeriod(columns: readonly Float64Array[]): string {
  const bytes = Buffer.alloc(BYTES * NODES * columns.length);
  let at = 0;
  for (const column of columns) {
    for (const value of column) {
      if (!Number.isFinite(Math.fround(value))) throw notFinite();
      at = bytes.writeFloatLE(value, at);
    }
  }
  return bytes.toString('base64');
}

function unpackPeriod(text: string): Float32Array[] {
  const bytes = Buffer.from(typeof text === 'string' ? text : '', 'base64');
  if (bytes.length === 0 || bytes.length % (BYTES * NODES) !== 0) throw damaged();
  return Array.from({ length: bytes.length / (BYTES * NODES) }, (_, column) => {
    const values = new Float32Array(NODES);
    for (let node = 0; node < NODES; node++) values[node] = bytes.readFloatLE(BYTES * (column * NODES + node));
    if (!values.every(Number.isFinite)) throw damaged();
    return values;
  });
}

export function createTable({ shape }: StateGrid, state: string, periods: readonly string[]): Table {
  return { version: 1, ...shape, state, periods };
}

/** Checks a stored table, and gives its grid and each period's columns. */
export function openTable(table: Table): { grid: StateGrid; periods: Float32Array[][] } {
  if (table?.version !== 1)
    throw new InputError("the baseline's stored solution has an unknown version; solve it again");
  const lengths = [table.reach, table.core];
  if (!lengths.every((length) => Number.isFinite(length) && length > 0) || !Array.isArray(table.periods))
    throw damaged();
  return { grid: new StateGrid(table), periods: table.periods.map(unpackPeriod) };
}

/**
 * Returns a function that fills one array for each column with its value on each path. Above the grid the hedge of an
 * affine claim is `flat`, while a column that includes the claim's value goes on as an `affine` function.
 */
export function tableReader(
  table: Table,
  above: 'flat' | 'affine',
): (observation: Observation, into: readonly Float64Array[]) => void {
  const { grid, periods } = openTable(table);
  const mostRatio = above === 'flat' ? Math.exp(table.reach) : Infinity;
  const weights = new Float64Array(4);
  return ({ period, count, prices, claimStates }, into) => {
    const columns = periods[period];
    const levels = claimStates[table.state];
    if (!levels || !columns || columns.length > into.length) throw damaged();
    for (let path = 0; path < count; path++) {
      const ratio = Math.min(levels[path] / prices[0][path], mostRatio);
      const first = grid.weigh(ratio, weights);
      for (let i = 0; i < columns.length; i++) into[i][path] = readNodes(columns[i], first, weights);
    }
  };
}
