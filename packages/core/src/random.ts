/** Names a stream. Equal keys give equal numbers; keys that differ anywhere give independent ones. */
export interface RandomKey {
  readonly seed: number;
  /** What the numbers are for: `train`, `validate`, `test`, `price`, `weights`. */
  readonly purpose: string;
  /** The index of a block of paths. */
  readonly block: number;
}

/** A stream of random numbers. */
export interface Random {
  readonly key: RandomKey;
  /** Uniform on (0, 1), never 0 or 1. */
  uniform(): number;
  /** Standard normal. */
  normal(): number;
}

const TWO_TO_32 = 2 ** 32;

// The ziggurat of Marsaglia and Tsang (2000): 256 strips of equal area cover the half-normal density.
const STRIPS = 256;
const TAIL_START = 3.654152885361009;
const STRIP_AREA = 0.00492867323399;
const density = (x: number): number => Math.exp(-0.5 * x * x);

/** Strip i reaches out to EDGES[i], and lies wholly under the density up to EDGES[i + 1]. */
const EDGES = new Float64Array(STRIPS + 1);
EDGES[0] = STRIP_AREA / density(TAIL_START);
EDGES[1] = TAIL_START;
for (let i = 2; i < STRIPS; i++) EDGES[i] = Math.sqrt(-2 * Math.log(STRIP_AREA / EDGES[i - 1] + density(EDGES[i - 1])));
const HEIGHTS = EDGES.map(density);

/** A bijection of 32-bit words in which each input bit moves about half of the output bits. */
function scramble(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

/** Doty-Humphrey's sfc32 generator. Its counter rules out short cycles, whatever the key. */
class Stream implements Random {
  private a = 0x243f6a88;
  private b = 0x13198a2e;
  private c = 0x03707344;
  private counter = 1;

  constructor(readonly key: RandomKey) {
    for (const value of [key.seed, key.block]) {
      this.absorb(value | 0);
      this.absorb(Math.floor(value / TWO_TO_32) | 0);
    }
    for (let i = 0; i < key.purpose.length; i++) this.absorb(key.purpose.charCodeAt(i));
    for (let i = 0; i < 12; i++) this.word();
  }

  private absorb(value: number): void {
    this.a = scramble(this.a ^ value);
    this.b = scramble((this.b + this.a) | 0);
    this.c = scramble(this.c ^ this.b);
    this.word();
  }

  private word(): number {
    const { a, b, c, counter } = this;
    const result = (a + b + counter) | 0;
    this.counter = (counter + 1) | 0;
    this.a = b ^ (b >>> 9);
    this.b = (c + (c << 3)) | 0;
    this.c = (((c << 21) | (c >>> 11)) + result) | 0;
    return result;
  }

  uniform(): number {
    return ((this.word() >>> 0) + 0.5) / TWO_TO_32;
  }

  normal(): number {
    // The low byte picks the strip; the other 24 bits give the sign and the place in it.
    const word = this.word();
    const strip = word & 0xff;
    const x = ((word >> 8) + 0.5) * 2 ** -23 * EDGES[strip];
    return Math.abs(x) < EDGES[strip + 1] ? x : this.outsideCore(x, strip);
  }

  private outsideCore(x: number, strip: number): number {
    if (strip > 0) {
      const height = HEIGHTS[strip] + this.uniform() * (HEIGHTS[strip + 1] - HEIGHTS[strip]);
      return height < density(x) ? x : this.normal();
    }
    for (;;) {
      const excess = -Math.log(this.uniform()) / TAIL_START;
      if (-2 * Math.log(this.uniform()) > excess * excess) return Math.sign(x) * (TAIL_START + excess);
    }
  }
}

export function createRandom(key: RandomKey): Random {
  return new Stream(key);
}
