/** What fixes a grid. Both are distances in x. */
export type GridShape = {
  /** The grid runs from −reach to reach. */
  readonly reach: number;
  /** Within this distance of 0 the nodes are evenly spaced. Beyond it their spacing grows like √|x|. */
  readonly core: number;
};

const HALF = 150;

/** The number of nodes in a grid. */
export const NODES = 2 * HALF + 1;

const stretch = (x: number, core: number): number => x / Math.sqrt(Math.sqrt(core * core + x * x));

function unstretch(u: number, core: number): number {
  const fourth = u ** 4;
  return Math.sign(u) * Math.sqrt(fourth / 2 + Math.sqrt(fourth * (fourth / 4 + core * core)));
}

/**
 * Nodes in x = log(level / price), dense around 0, where payoffs have their kinks.
 *
 * Functions are interpolated by cubics in the ratio e^x, and continued by straight lines in it. Cash and shares are
 * affine in that ratio, so a claim far in or out of the money is read without error, inside the grid or beyond it.
 */
export class StateGrid {
  readonly states: Float64Array;
  private readonly ratios: Float64Array;
  private readonly nodesPerUnit: number;
  private readonly coefficients = new Float64Array(4);

  constructor(readonly shape: GridShape) {
    this.nodesPerUnit = HALF / stretch(shape.reach, shape.core);
    this.states = Float64Array.from({ length: NODES }, (_, i) => unstretch((i - HALF) / this.nodesPerUnit, shape.core));
    this.ratios = this.states.map(Math.exp);
  }

  /** The piece that holds x: 0 below the grid, NODES above it, and otherwise the index of the next node up. */
  piece(x: number): number {
    if (x >= this.shape.reach) return NODES;
    return x > -this.shape.reach ? Math.floor(stretch(x, this.shape.core) * this.nodesPerUnit + HALF + 1) : 0;
  }

  /** How far `ratio` lies from the node on which the polynomial of `piece` is centred. */
  offset(piece: number, ratio: number): number {
    return ratio - this.ratios[Math.max(piece - 1, 0)];
  }

  /** The coefficients of `piece`, lowest power first, through `values` on the nodes. The next call overwrites them. */
  private fitPiece(values: ArrayLike<number>, piece: number): Float64Array {
    const { ratios: z, coefficients } = this;
    const centre = Math.max(piece - 1, 0);
    const first = Math.min(Math.max(piece - 2, 0), NODES - 4);
    coefficients[0] = values[centre];
    if (piece === 0 || piece === NODES) {
      coefficients[1] = this.secant(values, first, first + 3);
      return coefficients.fill(0, 2);
    }
    // Newton's divided differences, on the centre and then the other three nodes.
    const a = first < centre ? first : first + 1;
    const b = first + 1 < centre ? first + 1 : first + 2;
    const c = first + 2 < centre ? first + 2 : first + 3;
    const inner = this.secant(values, centre, a);
    const middle = this.secant(values, a, b);
    const second = (middle - inner) / (z[b] - z[centre]);
    const third = ((this.secant(values, b, c) - middle) / (z[c] - z[a]) - second) / (z[c] - z[centre]);
    const toA = z[a] - z[centre];
    const toB = z[b] - z[centre];
    coefficients[1] = inner - second * toA + third * toA * toB;
    coefficients[2] = second - third * (toA + toB);
    coefficients[3] = third;
    return coefficients;
  }

  private secant(values: ArrayLike<number>, from: number, to: number): number {
    return (values[to] - values[from]) / (this.ratios[to] - this.ratios[from]);
  }

  /** The function that has `values` on the nodes, at one ratio. */
  interpolate(values: ArrayLike<number>, ratio: number, piece = this.piece(Math.log(ratio))): number {
    return readCurve(this.fitPiece(values, piece), 0, this.offset(piece, ratio));
  }

  /** All the pieces of that function, for when it is read many times. */
  fit(values: ArrayLike<number>): Float64Array {
    const curve = new Float64Array(4 * (NODES + 1));
    for (let piece = 0; piece <= NODES; piece++) curve.set(this.fitPiece(values, piece), 4 * piece);
    return curve;
  }

  /** The slope of a curve in x on a node: the mean of those of the two pieces that meet there. */
  slope(curve: Float64Array, node: number): number {
    const t = this.offset(node, this.ratios[node]);
    const below = curve[4 * node + 1] + t * (2 * curve[4 * node + 2] + 3 * t * curve[4 * node + 3]);
    return (this.ratios[node] * (below + curve[4 * node + 5])) / 2;
  }
}

/** The value of a curve from `StateGrid.fit`, at an offset within a piece. */
export function readCurve(curve: Float64Array, piece: number, offset: number): number {
  const at = 4 * piece;
  return curve[at] + offset * (curve[at + 1] + offset * (curve[at + 2] + offset * curve[at + 3]));
}
