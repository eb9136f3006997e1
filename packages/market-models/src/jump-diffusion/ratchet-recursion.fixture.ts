const LOWEST = -1.5;
const SPACING = 0.0125;
const POINTS = 520;

/** Gauss-Jordan elimination, for a positive definite matrix. */
function solve(matrix, vector) {
  const rows = matrix.map((row, i) => [...row, vector[i]]);
  rows.forEach((_, i) => {
    const pivot = rows[i].map((value) => value / rows[i][i]);
    rows.forEach((row, k) => (rows[k] = k === i ? pivot : row.map((value, j) => value - row[i] * pivot[j])));
  });
  return rows.map((row) => row.at(-1));
}

/** Signed weights that value a payoff at the cost of its least-squares replica. Each asset is `{ begin, end }`. */
export function replicaWeights({ logReturns, weights }, assets) {
  const ends = assets.map(({ end }) => logReturns.map((x) => end(Math.exp(x))));
  const gram = ends.map((a) => ends.map((b) => weights.reduce((sum, w, j) => sum + w * a[j] * b[j], 0)));
  const prices = assets.map(({ begin }) => begin);
  const loadings = solve(gram, prices);
  return weights.map((w, j) => w * loadings.reduce((sum, loading, i) => sum + loading * ends[i][j], 0));
}

function cubic(values, x) {
  const place = Math.min(Math.max((x - LOWEST) / SPACING, 1), POINTS - 3);
  const i = Math.floor(place);
  const t = place - i;
  const outer = (t * (t - 1) * ((t + 1) * values[i + 2] - (t - 2) * values[i - 1])) / 6;
  return outer + ((t + 1) * (t - 2) * ((t - 1) * values[i] - t * values[i + 1])) / 2;
}

/** The ten-year ratchet guarantee at spot 100, backwards in x = log(Z / S). `weights` include the discount. */
export function ratchetValue(logReturns, weights, stepsPerYear) {
  const steps = 10 * stepsPerYear;
  const grown = weights.map((w, j) => w * Math.exp(logReturns[j]));
  let values = new Float64Array(POINTS);
  for (let date = steps; date > 0; date--) {
    const later = values;
    const floor = date % stepsPerYear === 0 ? 0 : -Infinity;
    values = later.map((_, i) => {
      let sum = 0;
      for (let j = 0; j < grown.length; j++) {
        const x = Math.max(LOWEST + i * SPACING - logReturns[j], floor);
        sum += grown[j] * (date === steps ? Math.expm1(x) : cubic(later, x));
      }
      return sum;
    });
  }
  return 100 * cubic(values, 0);
}
