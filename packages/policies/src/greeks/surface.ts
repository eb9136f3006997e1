import { findAsset, type Problem } from '@longhedge/core';
import { damaged, notFinite } from '../recursion/table.js';
import { variablesOf } from '../regression/variables.js';
import { Design, MOST_TERMS, termCount, type Basis } from './design.js';
import { Exposures } from './exposures.js';
import { quantitiesOf, type Dependence } from './quantities.js';
import { columns, type Reader } from './reader.js';
import type { Role } from './roles.js';

/** The value and then each exposure on one date, over the claim's notional, in the layout of `Design.evaluate`. */
export interface Surface {
  readonly basis: Basis;
  readonly coefficients: Float64Array;
}

/** The regression's solution, as JSON. */
export type Surfaces = Dependence & {
  /** The names of what the hedger observes. */
  readonly variables: readonly string[];
  /** The coefficients are base64 of little-endian float32 values. */
  readonly periods: readonly (Basis & { readonly coefficients: string })[];
};

const BYTES = Float32Array.BYTES_PER_ELEMENT;

export const notionalOf = ({ claim, market }: Problem): number => claim.notional ?? findAsset(market, claim.asset).spot;

export const variableNames = (problem: Problem): string[] => variablesOf(problem).map(({ name }) => name);

export function packSurface({ basis, coefficients }: Surface): Surfaces['periods'][number] {
  const bytes = Buffer.alloc(BYTES * coefficients.length);
  coefficients.forEach((value, i) => {
    if (!Number.isFinite(Math.fround(value))) throw notFinite();
    bytes.writeFloatLE(value, BYTES * i);
  });
  return { ...basis, coefficients: bytes.toString('base64') };
}

export const isListOf = <Item>(list: readonly Item[], valid: (item: Item, i: number) => boolean): boolean =>
  Array.isArray(list) && list.every(valid);

function unpackSurface(stored: Surfaces['periods'][number], quantities: number, outputs: number): Surface {
  if (typeof stored?.coefficients !== 'string') throw damaged();
  const { above, below, knots, factors } = stored;
  const known = (i: number): boolean => Number.isInteger(i) && i >= 0 && i < quantities;
  const bytes = Buffer.from(stored.coefficients, 'base64');
  const isValid =
    isListOf(above, known) &&
    known(below) &&
    isListOf(knots, (knot, i) => Number.isFinite(knot) && (i === 0 ? knot >= 0 : knot > knots[i - 1])) &&
    knots.length > 1 &&
    isListOf(factors, (each) => known(each?.quantity) && each.deviation > 0) &&
    factors.every(({ mean, deviation, least, most }) => [mean, deviation, least, most].every(Number.isFinite)) &&
    factors.length < MOST_TERMS &&
    bytes.length === BYTES * (knots.length + 1) * outputs * termCount(factors.length);
  if (!isValid) throw damaged();
  const coefficients = Float64Array.from({ length: bytes.length / BYTES }, (_, i) => bytes.readFloatLE(BYTES * i));
  if (!coefficients.every(Number.isFinite)) throw damaged();
  return { basis: { above, below, knots, factors }, coefficients };
}

/** Writes the value and the exposures. Beyond the knots the deltas keep their units, and the value follows them. */
export function readSurface(design: Design, coefficients: Float64Array, deltas: number, into: Float64Array[]): void {
  for (let output = 0; output < into.length; output++) design.evaluate(coefficients, into.length, output, into[output]);
  const { excess, count } = design;
  for (let row = 0; row < count; row++) {
    for (let output = 1; excess[row] !== 1 && output <= deltas; output++) {
      into[0][row] += (excess[row] - 1) * into[output][row];
      into[output][row] *= excess[row];
    }
  }
}

export function surfaceReader(data: Surfaces, roles: readonly Role[], problem: Problem): Reader {
  const assets = problem.market.assets ?? 1;
  const isValid =
    JSON.stringify(data?.variables) === JSON.stringify(variableNames(problem)) &&
    isListOf(data.moving, (name) => data.variables.includes(name)) &&
    isListOf(data.assets, (asset) => Number.isInteger(asset) && asset >= 0 && asset < assets) &&
    isListOf(data.levels, (level) => level > 0) &&
    Array.isArray(data.periods) &&
    data.periods.length === problem.schedule.periods;
  if (!isValid) throw damaged();
  const quantities = quantitiesOf(problem, data);
  const exposures = new Exposures(problem, roles);
  const notional = notionalOf(problem);
  const surfaces = data.periods.map((stored) => unpackSurface(stored, quantities.length, 1 + exposures.count));
  for (const { coefficients } of surfaces) coefficients.forEach((value, i) => (coefficients[i] = notional * value));
  let design = new Design(quantities, 0);
  let values: Float64Array[] = [];
  let outputs: Float64Array[] = [];
  return (observation, positions, liability, shift = 1) => {
    const { count, period } = observation;
    if (design.count !== count) {
      design = new Design(quantities, count);
      [values, outputs] = [columns(quantities.length, count), columns(1 + exposures.count, count)];
    }
    for (let i = 0; i < quantities.length; i++) quantities[i].read(observation, values[i]);
    design.set(surfaces[period].basis, values, shift);
    outputs[0] = liability;
    readSurface(design, surfaces[period].coefficients, exposures.deltas, outputs);
    exposures.toUnits(observation, outputs, 1, positions, shift);
  };
}
