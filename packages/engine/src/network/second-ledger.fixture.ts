// The hedge of a ratchet put as the paper writes it, with a bank account and undiscounted money, in doubles. It shares
// no code with the engine: only the paths, the instruments' quotes and the weights come from there.

const sigmoid = (x) => 1 / (1 + Math.exp(-x));

function positionsOf(policy, held, weights, inputs, memory) {
  let at = 0;
  const affine = (x, width, ones = [1]) => {
    const sums = Array(width).fill(0);
    for (const value of [...x, ...ones]) for (let j = 0; j < width; j++) sums[j] += value * weights[at++];
    return sums;
  };
  const hidden = policy.units.reduce((x, n, layer) => {
    if (policy.activation) return affine(x, n).map(policy.activation === 'tanh' ? Math.tanh : (v) => Math.max(v, 0));
    const { h, c } = memory[layer] ?? { h: Array(n).fill(0), c: Array(n).fill(0) };
    if (policy.type === 'gru') {
      const [a, b] = [affine(h, 3 * n, []), affine(x, 3 * n)];
      const gate = (j) => sigmoid(a[j] + b[j]);
      memory[layer] = {
        h: h.map(
          (last, j) => gate(n + j) * last + (1 - gate(n + j)) * Math.tanh(b[2 * n + j] + gate(j) * a[2 * n + j]),
        ),
      };
      return memory[layer].h;
    }
    const z = affine([...h, ...x], 4 * n);
    const cell = c.map((kept, j) => sigmoid(z[j]) * Math.tanh(z[2 * n + j]) + sigmoid(z[n + j]) * kept);
    memory[layer] = { c: cell, h: cell.map((value, j) => sigmoid(z[3 * n + j]) * Math.tanh(value)) };
    return memory[layer].h;
  }, inputs);
  if (policy.type !== 'no-transaction-band') return affine(hidden, held.length);
  const band = affine(hidden, 2 * held.length);
  return held.map((units, i) => {
    const [centre, reach] = [band[i], Math.abs(band[held.length + i])];
    return Math.abs(units - centre) <= reach ? units : centre + Math.sign(units - centre) * reach;
  });
}

/** `path` has `prices[date]`, and `begin[instrument][period]` and `end` likewise. `point` ends with capital / spot. */
export function errorOfPath(spec, { scalings, capital }, point, { prices, begin, end }) {
  const { rebalancesPerYear: perYear, instruments } = spec.hedge;
  const periods = prices.length - 1;
  const paper = spec.policy.features === 'paper';
  const lives = instruments.map(({ type, tenor }) =>
    type === 'underlying' ? Infinity : (tenor ?? 1 / perYear) * perYear,
  );
  const memory = [];
  let [value, ratchet, held] = [point[point.length - 1] * spec.market.spot, 0, instruments.map(() => 0)];
  for (let n = 0; n < periods; n++) {
    const price = prices[n];
    if (n % perYear === 0) ratchet = Math.max(ratchet, price);
    const known = {
      price: Math.log(paper ? price : price / spec.market.spot),
      ratchet: Math.log(paper ? ratchet : ratchet / price),
      'time-left': 1 - n / periods,
      anniversary: (n / perYear) % 1,
      wealth: value / (paper ? capital : price),
      ...Object.fromEntries(held.map((units, i) => [`held-${i + 1}`, units])),
      ...Object.fromEntries(begin.map((quotes, i) => [`instrument-${i + 1}`, Math.log(quotes[n])])),
    };
    const inputs = scalings.map(({ name, shift, scale }) => (known[name] - shift) * scale);
    const units = positionsOf(spec.policy, held, point, inputs, memory).map((wanted, i) => {
      const [least, most] = instruments[i].limits ?? [-Infinity, Infinity];
      return Math.min(Math.max(wanted, least), most);
    });
    const sum = (term) => units.reduce((total, _, i) => total + term(i), 0);
    const bank = value - sum((i) => begin[i][n] * (units[i] + instruments[i].cost * Math.abs(units[i] - held[i])));
    value = bank * Math.exp(spec.market.rate / perYear) + sum((i) => units[i] * end[i][n]);
    held = units.map((kept, i) => ((n + 1) % lives[i] === 0 ? 0 : kept));
  }
  const closing = held.reduce((sum, units, i) => sum + instruments[i].cost * Math.abs(units) * end[i][periods - 1], 0);
  return Math.max(ratchet - prices[periods], 0) - (value - closing);
}
