import { cpSync, existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { createEngine } from '@longhedge/engine';
import { renderReport } from '@longhedge/report';
import { adviseHedge, adviseOrders, validatePipeline } from '../index.js';
import { createPlan } from '../plan/plan.js';
import { PACKAGE_ROOT } from '../manifest.js';
import { mistakesOf, study } from '../pipeline.fixture.js';
import { catalogueOf } from '../registry/catalogue.js';
import { catalogueSource } from '../registry/container.js';
import { read, runHere } from '../study/studies.fixture.js';

const STORED = fileURLToPath(new URL('stored', PACKAGE_ROOT));

/** Trains a stopped run on from its checkpoint, and gives the step's result. */
async function resume(run, onUpdate = () => undefined) {
  const { runs, sources } = await createPlan(join(run, 'pipeline.yaml'), {});
  const { checkpoint } = JSON.parse(read(run, 'checkpoint.json'));
  const setup = { catalogue: catalogueOf(sources), source: catalogueSource(sources), options: { threads: 1 } };
  const engine = createEngine(setup);
  const checkpoints = { due: () => (onUpdate(), false), save: async () => undefined };
  const session = await engine.open(runs[0].spec, { emit: () => undefined, writeTable: async () => '', checkpoints });
  return session.runStep('train', checkpoint).finally(() => engine.close());
}

describe.each(readdirSync(STORED).filter((name) => /^\d+$/.test(name)))('what was stored in version %s', (version) => {
  const folder = join(STORED, version);
  const json = (...path: string[]) => JSON.parse(read(folder, ...path));
  const [answers, results] = [json('answers.json'), json('study', 'results.json')];

  test('the pipelines, written and resolved, mean what they meant', async () => {
    const { runs } = await validatePipeline(join(folder, 'study.yaml'));
    expect(runs.map(({ id }) => id)).toEqual(['network', 'recursion', 'regression', 'stopped']);
    for (const { id, settings } of results.runs) {
      expect(runs.find((run) => run.id === id).settings).toMatchObject(settings);
      const resolved = await validatePipeline(join(folder, 'study', id, 'pipeline.yaml'));
      expect(resolved.runs[0].settings).toMatchObject({ ...settings, name: `stored.${id}` });
    }
  });

  test.each(['network', 'recursion', 'regression'])('the policy of %s takes the same positions', async (id) => {
    const history = { prices: join(folder, 'prices.csv'), start: '2000-01-31' };
    const { wealth, cash, positions, warnings } = await adviseHedge(join(folder, 'study', id), history);
    expect([wealth, cash, ...positions.map(({ units }) => units)]).toEqual(
      answers.advice[id].map((value) => expect.closeTo(value, 3)),
    );
    expect(warnings).toEqual([]);
  });

  test('the results give a report', async () => {
    expect(await renderReport(results)).toContain(results.runs[0].steps.evaluate.rmse.toPrecision(4));
  });

  test('the checkpoint goes on from its update, to the same end', async () => {
    const { checkpoint } = json('study', 'stopped', 'checkpoint.json');
    let updates = 0;
    const { validationLoss } = await resume(join(folder, 'study', 'stopped'), () => updates++);
    expect(validationLoss).toBeCloseTo(answers.validationLoss, 1);
    expect(updates).toBe(30 - checkpoint.trainings[0].update);
  });

  test('under the default settings, the checkpoint goes on with the fixed budget that they once gave', async () => {
    const set = ['drop=[steps.train.updates, steps.train.batch, steps.train.validationPaths]'];
    const { runs, sources } = await createPlan(join(folder, 'study', 'stopped', 'pipeline.yaml'), { set });
    const { checkpoint } = json('study', 'stopped', 'checkpoint.json');
    const setup = { catalogue: catalogueOf(sources), source: catalogueSource(sources), options: { threads: 1 } };
    const engine = createEngine(setup);
    const [controller, events] = [new AbortController(), []];
    const checkpoints = { due: () => (controller.abort(), false), save: async () => undefined };
    const hooks = { emit: (event) => events.push(event), writeTable: async () => '', checkpoints };
    const session = await engine.open(runs[0].spec, { ...hooks, signal: controller.signal });
    await expect(session.runStep('train', checkpoint).finally(() => engine.close())).rejects.toThrow('abort');
    expect(events.at(-1)).toMatchObject({ type: 'progress', done: checkpoint.trainings[0].update + 1, total: 6000 });
  });

  test('the study can be finished in its folder, which keeps the results that it had', async () => {
    const copy = study('').folder;
    cpSync(folder, copy, { recursive: true });
    const out = join(copy, 'study');
    const { runs } = (await runHere(join(copy, 'study.yaml'), { out })).results;
    expect(runs.map(({ status }) => status)).toEqual(Array(4).fill('done'));
    // Other versions of the packages, or another engine, compute anew and move what was there.
    const earlier = join(out, 'earlier', '1');
    const kept = JSON.parse(read(existsSync(earlier) ? earlier : out, 'results.json'));
    expect(kept.runs.slice(0, 3)).toMatchObject(results.runs.slice(0, 3));
  });
});

describe('policies that rest on greeks', () => {
  const folder = join(STORED, '1', 'greeks');
  const answers = JSON.parse(read(folder, 'answers.json'));

  test.each(['correction', 'fallback', 'regression'])('that of %s takes the same positions', async (id) => {
    const history = { prices: join(STORED, '1', 'prices.csv'), start: '2000-01-31' };
    const { wealth, cash, positions } = await adviseHedge(join(folder, 'study', id), history);
    expect([wealth, cash, ...positions.map(({ units }) => units)]).toEqual(
      answers[id].map((value) => expect.closeTo(value, 3)),
    );
  });

  test('hedge says that a network gave way to greeks', async () => {
    const history = { prices: join(STORED, '1', 'prices.csv'), start: '2000-01-31' };
    const { warnings } = await adviseHedge(join(folder, 'study', 'fallback'), history);
    expect(warnings).toContainEqual(expect.stringContaining('these are the positions of greeks'));
  });

  test('their results give a report', async () => {
    const results = JSON.parse(read(folder, 'study', 'results.json'));
    expect(await renderReport(results)).toContain(results.runs[0].provenance.settings);
  });
});

describe('a book with every rider', () => {
  const folder = join(STORED, '1', 'riders');
  const results = JSON.parse(read(folder, 'study', 'results.json'));

  test('its policy takes the same positions', async () => {
    const history = { prices: join(STORED, '1', 'prices.csv'), start: '2000-01-31' };
    const { wealth, cash, positions } = await adviseHedge(join(folder, 'study', 'run'), history);
    const answers = JSON.parse(read(folder, 'answers.json'));
    expect([wealth, cash, ...positions.map(({ units }) => units)]).toEqual(
      answers.map((value) => expect.closeTo(value, 3)),
    );
  });

  test('its values give a report, as do those of an outside step that was called value', async () => {
    expect(await renderReport(results)).toContain('Values by product');
    const outside = { ...results.runs[0], steps: { value: { type: 'value', worth: 4321 } } };
    expect(await renderReport({ ...results, runs: [outside] })).toMatch(/worth[^]*4,?321/);
  });
});

test('a pipeline and results of a newer version are refused', async () => {
  expect(await mistakesOf(read(STORED, '1', 'study.yaml').replace('version: 1\n', 'version: 99\n'))).toEqual([
    expect.stringMatching(/version.*upgrade/),
  ]);
  const results = JSON.parse(read(STORED, '1', 'study', 'results.json'));
  await expect(renderReport({ ...results, version: 99 })).rejects.toThrow('version 99');
});

describe("a desk's day, with the default budget", () => {
  const folder = join(STORED, '1', 'desk');
  const answers = JSON.parse(read(folder, 'answers.json'));

  test('its policy takes the same position from real holdings', async () => {
    const copy = study('').folder;
    cpSync(folder, copy, { recursive: true });
    const options = { holdings: join(copy, 'holdings.csv'), baseline: 'none' };
    const { positions } = await adviseOrders(join(copy, 'study', 'finished'), options);
    expect(positions[0].units).toBeCloseTo(answers.units, 2);
  });

  test('its Greeks and its attribution give a report', async () => {
    expect(await renderReport(JSON.parse(read(folder, 'study', 'results.json')))).toMatch(/Delta[^]*Unexplained/);
  });

  test('its checkpoint goes on within a round, to the same end', async () => {
    const { validationLoss, updates } = await resume(join(folder, 'study', 'stopped'));
    expect(validationLoss / answers.validationLoss).toBeCloseTo(1, 3);
    expect(updates).toBe(answers.updates);
  });
});
