import { checkRun, createEngine } from '../index.js';
import { catalogueWith, MARKET, perform, recorder, runSteps, specOf } from '../runs.fixture.js';

const catalogue = catalogueWith();
const engine = createEngine({ catalogue, source: undefined, options: { threads: 1 } });
const TRAIN = { updates: 150, batch: 256, validationPaths: 4096 };
/** One update that moves nothing. */
const STILL = { updates: 1, batch: 64, learningRate: 1e-30, validationPaths: 4096 };
const policy = { type: 'lstm', units: [8], baseline: 'none' };

const from = (stored, train, changes = {}) => ({
  ...specOf({ policy, ...changes, steps: { train: { ...train, from: 'yesterday', $data: 'stored' } } }),
  data: { stored },
});

let yesterday;
beforeAll(async () => {
  const { session, train } = await perform({ policy, steps: { train: TRAIN } });
  yesterday = { stored: session.storedPolicy(), loss: train.validationLoss };
});

test('where nothing has moved, it starts at the stored loss, and trains on new paths', async () => {
  const { train, session } = await runSteps(engine, from(yesterday.stored, STILL));
  expect(train.validationLoss / yesterday.loss).toBeCloseTo(1, 5);
  expect(train.from).toEqual({ added: [], dropped: [] });
  expect(session.storedPolicy().blocksUsed).toBe(yesterday.stored.blocksUsed + 1);
});

test('after a move and with a shorter term, a few updates beat the same from nothing', async () => {
  const moved = { market: { ...MARKET, spot: 90, rate: 0.025 }, claim: { type: 'ratchet-gmmb', years: 2 }, capital: 8 };
  const few = { ...TRAIN, updates: 10 };
  const warm = await runSteps(engine, from(yesterday.stored, few, moved));
  const cold = await perform({ policy, ...moved, steps: { train: few } });
  expect(warm.train.validationLoss).toBeLessThan(0.9 * cold.train.validationLoss);
  expect(warm.session.storedPolicy().features).toEqual(cold.session.storedPolicy().features);
});

test('with a budget of its own, the stored weights stay until a round does about as well', async () => {
  const wild = { effort: 0.1, learningRate: 30, schedule: 'constant', averaging: 0, validationPaths: 4096 };
  const { train } = await runSteps(engine, from(yesterday.stored, wild));
  expect(train.bestUpdate).toBe(0);
  expect(train.validationLoss / yesterday.loss).toBeCloseTo(1, 5);
});

test('weights follow their inputs by name, and a new input starts at 0', async () => {
  const changes = { rebalancesPerYear: 2, policy: { ...policy, without: ['price'] } };
  const { train, session, events } = await runSteps(engine, from(yesterday.stored, STILL, changes));
  expect(train.from).toEqual({ added: ['anniversary'], dropped: ['price'] });
  expect(events.find(({ type }) => type === 'warning').message).toMatch(/did not see anniversary.*saw price/);
  const row = ({ features, weights: [{ values }] }, name) => {
    const at = 32 * (8 + features.findIndex((feature) => feature.name === name));
    return values.slice(at, at + 32);
  };
  const today = session.storedPolicy();
  for (const name of ['ratchet', 'time-left', 'wealth']) expect(row(today, name)).toEqual(row(yesterday.stored, name));
  expect(Math.max(...row(today, 'anniversary').map(Math.abs))).toBeLessThan(1e-20);
});

test('the baseline is solved anew', async () => {
  const corrects = { policy: { type: 'lstm', units: [8] } };
  const moved = { ...corrects, market: { ...MARKET, volatility: 0.2 } };
  const solution = ({ session }) => session.storedPolicy().correction.solution;
  const before = await perform({ ...corrects, steps: { train: STILL } });
  const warm = await runSteps(engine, from(before.session.storedPolicy(), STILL, moved));
  expect(solution(warm)).toEqual(solution(await perform({ ...moved, steps: { train: STILL } })));
  expect(solution(warm)).not.toEqual(solution(before));
  const plain = await engine.open(from(yesterday.stored, STILL, corrects), recorder());
  await expect(plain.runStep('train')).rejects.toThrow('set policy.baseline to none');
});

test.each([
  ['another type', { policy: { ...policy, type: 'gru' } }, {}, 'the stored policy is "lstm", and the run\'s is "gru"'],
  [
    'other units',
    { policy: { ...policy, units: [9] } },
    {},
    'have the shapes 12×32, 32, 8×1, 1, and the run needs 13×36',
  ],
  ['more instruments', { instruments: [{ type: 'call' }, { type: 'put' }] }, {}, 'the number of instruments'],
  ['other features', { policy: { ...policy, features: 'paper' } }, {}, "the paper's features"],
  ['a correction', {}, { correction: {} }, 'corrects a baseline'],
  ['a solved policy', {}, { kind: 'rule' }, 'has no weights'],
  ['lost weights', {}, { weights: [{ shape: [2], values: [1] }] }, 'damaged'],
])('what cannot fit is refused before the run: %s', (_, changes, edits, message) => {
  const mistakes = checkRun(from({ ...yesterday.stored, ...edits }, STILL, changes), catalogue);
  expect(mistakes.map(({ key }) => key)).toEqual([['steps', 'train', 'from']]);
  expect(mistakes[0].message).toContain(message);
});
