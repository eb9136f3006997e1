import { gridFor, type Reduction } from './reduction.js';
import { NODES, readCurve, type StateGrid } from './state-grid.js';

/** One step back in time, for the liabilities of a claim. Values are shares of the price on their own date. */
export class Recursion {
  readonly grid: StateGrid;
  /** The price on the next date over the price on this one, for each node of the quadrature. */
  readonly growths: Float64Array;
  readonly weights: Float64Array;
  private readonly logReturns: Float64Array;
  private readonly outcomes: Float64Array;
  // The next state for each node and return, cached with its place on the grid: on most dates it does not change.
  private readonly nextStates: Float64Array;
  private readonly pieces: Uint16Array;
  private readonly offsets: Float64Array;

  constructor(
    private readonly reduction: Reduction,
    grid?: StateGrid,
  ) {
    const quadrature = reduction.quadrature();
    this.grid = grid ?? gridFor(reduction, quadrature);
    this.logReturns = quadrature.logReturns;
    this.weights = quadrature.weights;
    this.growths = this.logReturns.map(Math.exp);
    this.outcomes = new Float64Array(this.weights.length);
    this.nextStates = new Float64Array(NODES * this.weights.length).fill(NaN);
    this.pieces = new Uint16Array(this.nextStates.length);
    this.offsets = new Float64Array(this.nextStates.length);
  }

  /**
   * Takes the values on the nodes on the date after `date`. What is then owed, with that date's cash flow, is
   * discounted to `date` and summed over the quadrature against each of `loadings`. Returns one sum on every node for
   * each loading.
   */
  step(date: number, next: Float64Array, loadings: readonly Float64Array[]): Float64Array[] {
    const curve = this.grid.fit(next);
    const discount = this.reduction.discount(date);
    const sums = loadings.map(() => new Float64Array(NODES));
    for (let node = 0; node < NODES; node++) {
      const outcomes = this.owed(date + 1, node, curve);
      for (let i = 0; i < loadings.length; i++) sums[i][node] = discount * dot(loadings[i], outcomes);
    }
    return sums;
  }

  /** What is owed on `date` after each move from `node`, as a share of the price before the move. */
  private owed(date: number, node: number, curve: Float64Array): Float64Array {
    const { grid, growths, logReturns, outcomes, nextStates, pieces, offsets } = this;
    const { claim, schedule } = this.reduction;
    const from = grid.states[node];
    for (let k = 0, at = node * outcomes.length; k < outcomes.length; k++, at++) {
      const x = claim.advance(from, logReturns[k], date, schedule);
      if (x !== nextStates[at]) {
        nextStates[at] = x;
        pieces[at] = grid.piece(x);
        offsets[at] = grid.offset(pieces[at], Math.exp(x));
      }
      outcomes[k] = growths[k] * (readCurve(curve, pieces[at], offsets[at]) + claim.cashFlow(x, date, schedule));
    }
    return outcomes;
  }
}

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < a.length; k++) sum += a[k] * b[k];
  return sum;
}
