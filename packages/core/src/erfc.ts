// erfc(x) = e^(−x²) y(x), where y is smooth and solves y′ = 2xy − 2/√π.
const FAR = 8;
const NODES_PER_UNIT = 8;
const TERMS = 12;
const ROOT_PI = Math.sqrt(Math.PI);

/** Laplace's continued fraction for y, which converges quickly from `FAR` on. */
function continuedFraction(x: number): number {
  let tail = x;
  for (let n = 12; n > 0; n--) tail = x + n / 2 / tail;
  return 1 / (ROOT_PI * tail);
}

/** The Taylor series of y at each node. Each gives y at the node below: errors die away in that direction. */
function taylorSeries(): Float64Array {
  const series = new Float64Array((FAR * NODES_PER_UNIT + 1) * TERMS);
  for (let node = FAR * NODES_PER_UNIT, y = continuedFraction(FAR); node >= 0; node--) {
    const x = node / NODES_PER_UNIT;
    const terms = [y, 2 * x * y - 2 / ROOT_PI];
    for (let n = 1; n < 18; n++) terms.push((2 * (x * terms[n] + terms[n - 1])) / (n + 1));
    series.set(terms.slice(0, TERMS), node * TERMS);
    y = terms.reduceRight((sum, term) => term - sum / NODES_PER_UNIT);
  }
  return series;
}

const SERIES = taylorSeries();

function taylorSum(x: number): number {
  const node = Math.round(x * NODES_PER_UNIT);
  const gap = x - node / NODES_PER_UNIT;
  let sum = 0;
  for (let first = node * TERMS, i = first + TERMS - 1; i >= first; i--) sum = sum * gap + SERIES[i];
  return sum;
}

/** The complementary error function, with a relative error below 1e-15 × (1 + x²). */
export function erfc(x: number): number {
  const size = Math.abs(x);
  const tail = Math.exp(-x * x) * (size < FAR ? taylorSum(size) : continuedFraction(size));
  return x < 0 ? 2 - tail : tail;
}
