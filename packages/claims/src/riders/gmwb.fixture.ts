const NODES = 400;
const TOP = 200;
const SPACING = 0.04;

/**
 * The policyholder's side of a gmwb on a premium of 1 under Black-Scholes: the withdrawals and what is left at the end,
 * less the premium. It is a backward recursion on the account, and never looks at a fee or a benefit.
 */
export function valueByRecursion({ years, withdrawalsPerYear, fee, rate, volatility }) {
  const [dates, step] = [Math.round(years * withdrawalsPerYear), 1 / withdrawalsPerYear];
  const withdrawal = 1 / dates;
  const width = Math.log1p(TOP / withdrawal) / (NODES - 1);
  const accounts = Float64Array.from({ length: NODES }, (_, node) => withdrawal * Math.expm1(node * width));
  const moves = Array.from({ length: 14 / SPACING + 1 }, (_, k) => k * SPACING - 7).map((z) => ({
    growth: Math.exp((rate - fee - volatility ** 2 / 2) * step + volatility * Math.sqrt(step) * z),
    weight: (SPACING * Math.exp(-rate * step - (z * z) / 2)) / Math.sqrt(2 * Math.PI),
  }));
  /** The weight of each node a date later: cubic between nodes, and a straight line above the last. */
  const weightsFrom = (account) => {
    const weights = new Float64Array(NODES);
    for (const { growth, weight } of moves) {
      const next = Math.max(account * growth - withdrawal, 0);
      const size = next > TOP ? 2 : 4;
      const first = Math.min(Math.max(Math.floor(Math.log1p(next / withdrawal) / width) - 1, 0), NODES - size);
      for (let i = first; i < first + size; i++) {
        let share = weight;
        for (let j = first; j < first + size; j++)
          if (j !== i) share *= (next - accounts[j]) / (accounts[i] - accounts[j]);
        weights[i] += share;
      }
    }
    return weights;
  };
  const expected = (weights, values) => {
    let sum = 0;
    for (let node = 0; node < NODES; node++) sum += weights[node] * values[node];
    return sum;
  };
  const rows = Array.from(accounts, weightsFrom);
  let [values, annuity] = [accounts, 0];
  for (let date = 1; date <= dates; date++) {
    annuity += withdrawal * Math.exp(-rate * date * step);
    const later = values;
    if (date < dates) values = Float64Array.from(rows, (weights) => expected(weights, later));
  }
  return annuity + expected(weightsFrom(1), values) - 1;
}

/** By the secant method. */
export function fairFeeByRecursion(terms) {
  const point = (fee) => ({ fee, value: valueByRecursion({ ...terms, fee }) });
  let [before, last] = [point(0), point(0.01)];
  while (Math.abs(last.fee - before.fee) > 1e-6) {
    [before, last] = [last, point(last.fee - (last.value * (last.fee - before.fee)) / (last.value - before.value))];
  }
  return last.fee;
}
