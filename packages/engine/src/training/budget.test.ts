import { createRandom } from '@longhedge/core';
import { createEngine } from '../index.js';
import { catalogueWith, MARKET, perform, recorder, specOf } from '../runs.fixture.js';
import { changeOf } from './convergence.js';
import { recipeFor } from './recipe.js';

const catalogue = catalogueWith();
const engine = createEngine({ catalogue, source: undefined, options: { threads: 1 } });
const lossOf = (type, parameters = {}) => catalogue.find('loss', type).create(parameters, {});
const problem = { market: {}, schedule: { periods: 10 } };
const SMALL = { policy: { type: 'lstm', units: [4], baseline: 'none' } };

describe('the change between two hedges', () => {
  const random = createRandom({ seed: 1, purpose: 'errors', block: 0 });
  const best = Float64Array.from({ length: 8192 }, () => 5 * random.normal());

  test('noise of a fifth of the RMSE is 2% of it, which the divergence measures better than the gain', () => {
    const noisy = best.map((error) => error + random.normal());
    const { gain, standardError, divergence } = changeOf(lossOf('mse'), noisy, best);
    // A ratio of two mean squares of n normals has the relative standard error 2 / √n.
    const own = 0.02 * (2 / Math.sqrt(best.length));
    expect(Math.abs(divergence - 0.02)).toBeLessThan(3 * own);
    expect(Math.abs(gain - 0.02)).toBeLessThan(3 * standardError);
    expect(standardError).toBeGreaterThan(4 * own);
  });

  test.each([['mse'], ['semi-mse'], ['cvar', { level: 0.95 }]])(
    'errors 1%% larger are 1%% more risk: %s',
    (...loss) => {
      const larger = best.map((error) => 1.01 * error);
      expect(changeOf(lossOf(...loss), larger, best).gain).toBeCloseTo(0.01, 3);
    },
  );

  test('a hedge without any loss has not changed', () => {
    const gains = new Float64Array(10).fill(-1);
    expect(changeOf(lossOf('semi-mse'), gains, gains)).toEqual({ gain: 0, standardError: 0, divergence: 0 });
  });
});

test.each([{ updates: 6000 }, { batch: 1000 }, { paths: 5000 }])('%j fixes the budget', (request) => {
  const recipe = recipeFor(request, problem);
  expect([recipe.updates, recipe.batch, recipe.adaptive]).toEqual([6000, 1000, undefined]);
});

test.each([0.1, 1, 4, 100])('at an effort of %d rounds double, up to at most that many fixed budgets', (effort) => {
  const paths = recipeFor({ effort }, problem).adaptive.rounds.map(({ updates, batch }) => updates * batch);
  expect(paths.slice(1)).toEqual(paths.slice(0, -1).map((each) => 2 * each));
  const share = paths.reduce((a, b) => a + b) / (effort * 6e6);
  expect(share).toBeGreaterThan(0.45);
  expect(share).toBeLessThanOrEqual(1);
});

test('an easy problem stops early, within 1% of the optimum, and less effort stops sooner', async () => {
  const evaluate = { paths: 20_000, baselines: ['variance-optimal'] };
  const { train, evaluate: scored } = await perform({ ...SMALL, steps: { train: {}, evaluate } });
  const { stopped, rounds, tolerance } = train.budget;
  expect(stopped).toBe('converged');
  expect(rounds.at(-1).change).toBeLessThanOrEqual(tolerance);
  expect(rounds.reduce((sum, { updates, batch }) => sum + updates * batch, 0)).toBeGreaterThanOrEqual(480_000);
  expect(train.updates).toBe(rounds.reduce((sum, { updates }) => sum + updates, 0));
  expect(train.updates).toBeLessThan(2000);
  expect(scored.rmse / scored.baselines['variance-optimal'].rmse).toBeLessThan(1.01);
  expect((await perform({ ...SMALL, steps: { train: { effort: 0.1 } } })).train.updates).toBeLessThan(train.updates);
});

test.each([{ learningRate: 1e-4 }, { validationPaths: 1 }])('with %j a quiet round is no convergence', async (own) => {
  const { train } = await perform({ ...SMALL, steps: { train: { effort: 0.1, ...own } } });
  expect(train.budget.stopped).toBe('limit');
});

/** Without decay, so high a rate never settles. Its batch grows. */
const RESTLESS = {
  policy: { type: 'mlp', units: [2], baseline: 'none' },
  market: { ...MARKET, drift: 0.03 },
  claim: { type: 'ratchet-gmmb', years: 2 },
  steps: { train: { effort: 0.1, learningRate: 30, schedule: 'constant', averaging: 0, validationPaths: 256 } },
};

test('a training that does not settle stops at its limit, and goes on from any checkpoint to the same end', async () => {
  const spec = specOf(RESTLESS);
  const saved = [];
  let update = 0;
  // Within the first round, at its end, at the last update of the first batch size, within the next, and at the very end.
  const ends = recipeFor(spec.steps[0].block, problem);
  const due = () => [5, 64, 448, 500, ends.updates].includes(++update);
  const save = async (_, checkpoint) => void saved.push(JSON.parse(JSON.stringify(checkpoint)));
  const finish = async (checkpoint, checkpoints) => {
    const session = await engine.open(spec, { ...recorder(), checkpoints });
    return [{ ...(await session.runStep('train', checkpoint)), seconds: 0 }, session.storedPolicy()];
  };
  const whole = await finish(undefined, { due, save });
  const { stopped, rounds } = whole[0].budget;
  expect([stopped, saved.length]).toEqual(['limit', 5]);
  expect(rounds.at(-1).batch).toBeGreaterThan(rounds[0].batch);
  for (const checkpoint of saved) expect(await finish(checkpoint)).toEqual(whole);
});

test('a checkpoint of a fixed budget goes on as one, and effort beside a fixed budget is warned of', async () => {
  const controller = new AbortController();
  let checkpoint;
  const checkpoints = { due: () => (controller.abort(), true), save: async (_, saved) => void (checkpoint = saved) };
  const first = { ...recorder(), checkpoints, signal: controller.signal };
  const fixed = await engine.open(specOf({ ...SMALL, steps: { train: { batch: 1000, effort: 2 } } }), first);
  await expect(fixed.runStep('train')).rejects.toThrow('abort');
  expect(first.events.find(({ type }) => type === 'warning').message).toContain('effort has no effect');
  const second = { ...first, ...recorder() };
  const resumed = await engine.open(specOf({ ...SMALL, steps: { train: {} } }), second);
  await expect(resumed.runStep('train', checkpoint)).rejects.toThrow('abort');
  expect(second.events.at(-1)).toMatchObject({ type: 'progress', done: 2, total: 6000 });
});
