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

const roughUnits = (price, ratchet, i) => 0.1 * i - (0.3 * ratchet) / (price + ratchet);
const roughLiability = (price, ratchet) => 0.2 * ratchet - 0.1 * price;

/** A baseline that is simple enough to repeat below. */
export const ROUGH = {
  kind: 'policy',
  type: 'rough',
  schema: { properties: {} },
  create() {
    const target = ({ prices: [prices], claimStates: { ratchet } }, positions, liability = []) =>
      prices.forEach((price, p) => {
        positions.forEach((units, i) => (units[p] = roughUnits(price, ratchet[p], i)));
        liability[p] = roughLiability(price, ratchet[p]);
      });
    return { kind: 'rule', solve: () => ({ data: null }), rule: () => target, target: () => target };
  },
};

const squash = (x) => x / (1 + Math.abs(x) / 4);

/** The error at maturity, and the surplus of each date in money today. `path` has `prices[date]`, and `begin[instrument][period]` and `end` likewise. `point` ends with capital / spot. */
export function followPath(spec, { scalings, capital, correction }, point, { prices, begin, end }) {
  const { rebalancesPerYear: perYear, instruments } = spec.hedge;
  const periods = prices.length - 1;
  const paper = spec.policy.features === 'paper';
  const lives = instruments.map(({ type, tenor }) =>
    type === 'underlying' ? Infinity : (tenor ?? 1 / perYear) * perYear,
  );
  const [memory, surplus] = [[], []];
  let [value, ratchet, held] = [point[point.length - 1] * spec.market.spot, 0, instruments.map(() => 0)];
  for (let n = 0; n < periods; n++) {
    const price = prices[n];
    if (n % perYear === 0) ratchet = Math.max(ratchet, price);
    const discount = Math.exp((-spec.market.rate * n) / perYear);
    surplus.push(discount * (value - roughLiability(price, ratchet)));
    const within = (wanted, i) =>
      Math.min(Math.max(wanted, instruments[i].limits?.[0] ?? -Infinity), instruments[i].limits?.[1] ?? Infinity);
    const relative = (price * discount) / spec.market.spot;
    const size = correction && 1 - correction.growth + correction.growth * relative;
    const step = correction ? (correction.outputScale * size) / Math.max(relative, 0.05 * size) : 1;
    const bases = held.map((_, i) => (correction ? within(roughUnits(price, ratchet, i), i) : 0));
    const away = held.map((units, i) => (units - bases[i]) / step);
    const known = {
      surplus: correction && squash(surplus[n] / (correction.surplusScale * size)),
      price: Math.log(paper ? price : price / spec.market.spot),
      ratchet: Math.log(paper ? ratchet : ratchet / price),
      'time-left': 1 - n / periods,
      anniversary: (n / perYear) % 1,
      wealth: value / (paper ? capital : price),
      ...Object.fromEntries(away.map((units, i) => [`held-${i + 1}`, correction ? squash(units) : units])),
      ...Object.fromEntries(begin.map((quotes, i) => [`instrument-${i + 1}`, Math.log(quotes[n])])),
    };
    const inputs = scalings.map(({ name, shift, scale }) => (known[name] - shift) * scale);
    const units = positionsOf(spec.policy, away, point, inputs, memory).map((own, i) =>
      within(bases[i] + step * own, i),
    );
    const sum = (term) => units.reduce((total, _, i) => total + term(i), 0);
    const bank = value - sum((i) => begin[i][n] * (units[i] + instruments[i].cost * Math.abs(units[i] - held[i])));
    value = bank * Math.exp(spec.market.rate / perYear) + sum((i) => units[i] * end[i][n]);
    held = units.map((kept, i) => ((n + 1) % lives[i] === 0 ? 0 : kept));
  }
  const closing = held.reduce((sum, units, i) => sum + instruments[i].cost * Math.abs(units) * end[i][periods - 1], 0);
  const error = Math.max(ratchet - prices[periods], 0) - (value - closing);
  return { error, surplus: [...surplus, -error * Math.exp((-spec.market.rate * periods) / perYear)] };
}
