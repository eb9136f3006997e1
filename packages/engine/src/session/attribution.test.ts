import { MARKET, perform } from '../runs.fixture.js';

const boom = () => {
  throw new Error('boom');
};
const plugin = (kind, product) => ({
  kind,
  type: 'mine',
  description: '',
  schema: { properties: {} },
  create: () => product,
});
const mine = { type: 'mine' };
const calm = { spot: MARKET.spot, discount: () => 1, simulate: (paths) => paths.prices[0].fill(100) };
/** Sound on the blocks that are looked at first. */
const lateFog = (paths, { key }) => paths.prices[0].fill(key.purpose !== 'pilot' && key.block > 10 ? NaN : 100);
const rule = (own) => ({ kind: 'rule', solve: () => ({ data: null }), rule: () => own });

test.each([
  ['market', { ...calm, simulate: boom }, {}, 'the market mine failed: boom'],
  ['market', { ...calm, discount: () => NaN }, {}, 'the market mine gave NaN as a discount factor'],
  ['market', { ...calm, simulate: lateFog }, {}, 'the market mine gave NaN as a price'],
  ['market', { ...calm, simulate: lateFog }, { policy: { type: 'none' } }, 'the market mine gave NaN as a price'],
  ['claim', { years: 1, evaluate: boom }, {}, 'the claim mine failed: boom'],
  [
    'claim',
    { years: 1, evaluate: (_, into) => into.cashFlows.fill(NaN) },
    {},
    'the claim mine gave NaN as a cash flow',
  ],
  [
    'instrument',
    { expires: () => true, quote: boom },
    { instruments: [mine] },
    'the instrument mine failed in the market black-scholes: boom',
  ],
  ['loss', { value: boom, slope: boom }, {}, 'the loss mine failed: boom'],
  ['loss', { value: () => NaN, slope: () => 1 }, {}, 'the loss mine failed: its mean is NaN'],
  ['loss', { value: () => 1, slope: () => NaN }, {}, 'the loss mine failed: it gave NaN for the error'],
  ['policy', { ...rule(boom), solve: boom }, {}, 'the policy mine failed in the market black-scholes: boom'],
  ['policy', rule(boom), {}, 'the policy mine failed: boom'],
  [
    'policy',
    rule((_, [units]) => units.fill(NaN)),
    {},
    'the hedging error of the policy mine is not finite on test path 1',
  ],
  [
    'policy',
    { kind: 'network', network: () => ({ weights: [{ shape: [1] }], step: boom }) },
    {},
    'the policy mine failed: boom',
  ],
  ['step', { run: boom }, { steps: { mine: {} } }, 'the step mine failed: boom'],
])('a faulty %s is named (%#)', async (kind, product, changes, message) => {
  const run = perform({ plugins: [plugin(kind, product)], [kind]: mine, ...changes });
  await expect(run).rejects.toThrow(new RegExp(`^${message}`));
});
