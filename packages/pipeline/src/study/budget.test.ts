import { join } from 'node:path';
import { study } from '../pipeline.fixture.js';
import { outcome, read, runHere, savedUpdate } from './studies.fixture.js';

/** Its rate is too high to settle soon, so it takes several rounds, and its batch grows. */
const RESTLESS = `
market: { type: black-scholes, spot: 100, rate: 0.03, drift: 0.1, volatility: 0.15 }
claim: { type: ratchet-gmmb, years: 2 }
hedge: { capital: 10, instruments: [{ type: underlying }] }
policy: { type: mlp, units: [2] }
steps:
  train: { effort: 0.1, learningRate: 3, schedule: constant, averaging: 0, validationPaths: 512 }
`;

test('a budget of its own gives the same on one thread, and stopped and resumed on two', async () => {
  const { folder, file, out } = study(RESTLESS);
  const [{ steps }] = (await runHere(file, { out })).results.runs;
  const { rounds, stopped } = steps.train.budget;
  expect(rounds.at(-1).batch).toBeGreaterThan(rounds[0].batch);
  expect(stopped).toBe('limit');
  expect(read(out, 'report.html')).toContain('it reached its limit');

  const options = { out: join(folder, 'two'), threads: 2 };
  const controller = new AbortController();
  const onEvent = (event) => void (event.type === 'progress' && controller.abort());
  await expect(runHere(file, { ...options, signal: controller.signal, onEvent })).rejects.toThrow('abort');
  expect(savedUpdate(options.out, 'run')).toBeGreaterThan(0);
  expect(savedUpdate(options.out, 'run')).toBeLessThan(steps.train.updates);
  await runHere(file, options);
  expect(outcome(options.out)).toEqual(outcome(out));
});

test('a pipeline that gives updates gets that many, of 1,000 paths', async () => {
  const { file, out } = study(RESTLESS.replace('effort: 0.1', 'updates: 70'));
  const [{ steps, settings }] = (await runHere(file, { out })).results.runs;
  expect([steps.train.updates, steps.train.budget, settings.steps.train.batch]).toEqual([70, undefined, 1000]);
});
