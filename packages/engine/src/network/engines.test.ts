import { defineMarket, definePolicy } from '@longhedge/core';
import { blackScholes } from '@longhedge/market-models';
import { lstm } from '@longhedge/policies';
import { MARKET, perform } from '../runs.fixture.js';
import { startBackend } from './backend.js';
import { BACKENDS, ENGINES, withKernel } from './engines.fixture.js';

/** Black-Scholes, with every price after date 2 multiplied by `shock`. */
const shocked = defineMarket({
  type: 'shocked',
  description: '',
  create: ({ shock }, context) => {
    const market = blackScholes.create(MARKET, context);
    const simulate = (paths, random) => {
      market.simulate(paths, random);
      for (let i = 3 * paths.count; i < paths.prices[0].length; i++) paths.prices[0][i] *= shock;
    };
    return { spot: market.spot, discount: (time) => market.discount(time), pricing: market.pricing, simulate };
  },
});

async function expectNoForesight(changes) {
  const unitsUnder = async (shock) => {
    const evaluate = { paths: 100, exportPositions: 100, market: { type: 'shocked', shock } };
    const { tables } = await perform({
      ...changes,
      plugins: [shocked],
      claim: { type: 'ratchet-gmmb', years: 5 },
      instruments: [{ type: 'underlying' }, { type: 'put' }],
      steps: { train: { updates: 3, batch: 64 }, evaluate },
    });
    return [0, 1, 2, 3].map((period) =>
      tables.positions.filter((row) => row.period === period).map((row) => row.units),
    );
  };
  const [calm, crashed] = [await unitsUnder(1), await unitsUnder(0.6)];
  expect(crashed.slice(0, 3)).toEqual(calm.slice(0, 3));
  expect(crashed[3].filter((units, i) => units === calm[3][i])).toEqual([]);
}

describe('changing later prices never changes an earlier position', () => {
  for (const { name, options, test } of ENGINES.slice(0, 4)) {
    test(`of an lstm, ${name}`, () => expectNoForesight({ options }));
  }
  test("with the paper's features", () => expectNoForesight({ policy: { type: 'mlp', features: 'paper' } }));
  test.each(['delta', 'local-risk', 'variance-optimal'])('of %s', (type) => expectNoForesight({ policy: { type } }));
});

describe.each(BACKENDS)('$name', ({ options, test }) => {
  test('keeps no tensor after training and evaluating', async () => {
    const tf = await startBackend(options.backend);
    const before = tf.memory().numTensors;
    const { session } = await perform({ options });
    expect([session.engine, session.backend]).toEqual(['tfjs', options.backend]);
    expect(tf.memory().numTensors).toBe(before);
  });
});

withKernel('both engines train to the same hedge, on a batch that tfjs takes in parts', async () => {
  const changes = { steps: { train: { updates: 8, batch: 1100 }, evaluate: { paths: 1500 } }, capital: 'learned' };
  const [native, tfjs] = [await perform(changes), await perform({ ...changes, options: ENGINES[0].options })];
  expect(native.session.engine).toBe('native');
  expect(tfjs.evaluate.rmse / native.evaluate.rmse).toBeCloseTo(1, 4);
  expect(tfjs.session.capital / native.session.capital).toBeCloseTo(1, 4);
});

withKernel('wasm trains to the hedge that native does', async () => {
  const on = (engine) =>
    perform({ steps: { train: { updates: 8, batch: 640 }, evaluate: { paths: 1500 } }, options: { engine } });
  const [native, wasm] = [await on('native'), await on('wasm')];
  expect(wasm.session.engine).toBe('wasm');
  expect(wasm.evaluate.rmse / native.evaluate.rmse).toBeCloseTo(1, 4);
});

describe('a network that does not describe its layers', () => {
  const opaque = definePolicy({
    type: 'opaque',
    description: '',
    create: (_, context) => {
      const policy = lstm.create({ units: [3] }, context);
      return { ...policy, network: (shape) => ({ ...policy.network(shape), layers: undefined }) };
    },
  });
  const changes = { plugins: [opaque], policy: { type: 'opaque' } };

  test('trains on tfjs, with a notice that says why', async () => {
    const { session, events } = await perform(changes);
    expect(session.engine).toBe('tfjs');
    expect(events[0]).toEqual({
      type: 'notice',
      message: expect.stringContaining('opaque does not describe its layers'),
    });
  });

  test.each(['native', 'wasm'])('is refused by the %s engine', async (engine) => {
    await expect(perform({ ...changes, options: { engine } })).rejects.toMatchObject({ name: 'InputError' });
  });
});

test('without the compiled kernel a run says which engine it took, and how to get the fast one', async () => {
  const original = process.env.LONGHEDGE_KERNEL ?? '';
  process.env.LONGHEDGE_KERNEL = 'absent.node';
  const { session, events } = await perform().finally(() => (process.env.LONGHEDGE_KERNEL = original));
  expect(session.engine).toBe('wasm');
  expect(events[0].message).toMatch(/slower wasm engine.*not built.*install a C\+\+ compiler/);
});
