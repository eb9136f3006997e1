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

/** The first of the four nodes that fix a piece. */
const firstNode = (piece: number): number => Math.min(Math.max(piece - 2, 0), NODES - 4);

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
  /** For each run of four nodes, the reciprocals of the denominators in Lagrange's formula. */
  private readonly lagrange: Float64Array;

  constructor(readonly shape: GridShape) {
    this.nodesPerUnit = HALF / stretch(shape.reach, shape.core);
    this.states = Float64Array.from({ length: NODES }, (_, i) => unstretch((i - HALF) / this.nodesPerUnit, shape.core));
    this.ratios = this.states.map(Math.exp);
    this.lagrange = Float64Array.from({ length: 4 * (NODES - 3) }, (_, at) => {
      const z = this.ratios.subarray(Math.floor(at / 4), Math.floor(at / 4) + 4);
      return z.reduce((product, other, i) => (i === at % 4 ? product : product / (z[at % 4] - other)), 1);
    });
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

  /** Writes the weights at `ratio` of four neighbouring nodes, for `readNodes`, and returns the first of them. */
  weigh(ratio: number, weights: Float64Array): number {
    const { ratios: z, lagrange } = this;
    const piece = this.piece(Math.log(ratio));
    const first = firstNode(piece);
    const a = ratio - z[first];
    const b = ratio - z[first + 1];
    const c = ratio - z[first + 2];
    const d = ratio - z[first + 3];
    if (piece === 0 || piece === NODES) {
      weights[1] = weights[2] = 0;
      weights[3] = a / (z[first + 3] - z[first]);
      weights[0] = 1 - weights[3];
    } else {
      weights[0] = b * c * d * lagrange[4 * first];
      weights[1] = a * c * d * lagrange[4 * first + 1];
      weights[2] = a * b * d * lagrange[4 * first + 2];
      weights[3] = a * b * c * lagrange[4 * first + 3];
    }
    return first;
  }

  /** The function that has `values` on the nodes, at one ratio. */
  interpolate(values: ArrayLike<number>, ratio: number): number {
    const weights = new Float64Array(4);
    return readNodes(values, this.weigh(ratio, weights), weights);
  }

  /** The same function as four coefficients for each piece, lowest power first: quicker when it is read many times. */
  fit(values: ArrayLike<number>): Float64Array {
    const z = this.ratios;
    const secant = (from: number, to: number): number => (values[to] - values[from]) / (z[to] - z[from]);
    const curve = new Float64Array(4 * (NODES + 1));
    curve.set([values[0], secant(0, 3)]);
    curve.set([values[NODES - 1], secant(NODES - 4, NODES - 1)], 4 * NODES);
    for (let centre = 0; centre < NODES - 1; centre++) {
      // Newton's divided differences, on the centre and then the other three nodes.
      const first = firstNode(centre + 1);
      const [a, b, c] = [first, first + 1, first + 2].map((node) => (node < centre ? node : node + 1));
      const second = (secant(a, b) - secant(centre, a)) / (z[b] - z[centre]);
      const third = ((secant(b, c) - secant(a, b)) / (z[c] - z[a]) - second) / (z[c] - z[centre]);
      const toA = z[a] - z[centre];
      const toB = z[b] - z[centre];
      const linear = secant(centre, a) - second * toA + third * toA * toB;
      curve.set([values[centre], linear, second - third * (toA + toB), third], 4 * (centre + 1));
    }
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

/** The value of the function that has `values` on the nodes, from what `StateGrid.weigh` gave. */
export function readNodes(values: ArrayLike<number>, first: number, weights: Float64Array): number {
  const lower = weights[0] * values[first] + weights[1] * values[first + 1];
  return lower + weights[2] * values[first + 2] + weights[3] * values[first + 3];
}
