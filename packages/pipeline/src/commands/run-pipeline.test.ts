import { existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import type { EvaluateResult, Results } from '@longhedge/core';
import { parse } from 'csv-parse/sync';
import { runPipeline, type PipelineEvent } from '../index.js';
import { BASE, COIN_MARKET, pluginSource, rejection, study, TINY } from '../pipeline.fixture.js';

const read = (...path: string[]) => readFileSync(join(...path), 'utf8');
const rowsOf = (...path: string[]) => parse(read(...path), { columns: true }) as Record<string, string>[];
/** The steps of a run as text, without their timings. */
const numbersOf = ({ runs }: Results, index = 0) =>
  JSON.stringify(runs[index].steps, (key, value) => (key === 'seconds' ? undefined : value));

describe('a study', () => {
  const { file, out } = study(`name: =1+1\n${BASE}${TINY}matrix:
  mean:
    <script>: { steps: { ../stress: { type: evaluate, paths: 500, exportErrors: true, market: { volatility: 0.3 } } } }
    ../results.json: { policy: { type: none } }
    other paths: { seed: 2, policy: { type: none } }`);
  const events: PipelineEvent[] = [];
  const watched: number[] = [];
  let results: Results;
  beforeAll(async () => {
    results = await runPipeline(file, {
      out,
      threads: 1,
      onEvent(event) {
        events.push(event);
        if (event.type === 'run-end') watched.push(JSON.parse(read(out, 'results.json')).runs.length);
      },
    });
  });

  test('writes its files inside the folder, and results.json after each run', () => {
    const folders = ['lt_script_gt', 'results.json-2', 'other-paths'];
    expect(results.runs.map(({ id, status }) => [id, status])).toEqual(folders.map((id) => [id, 'done']));
    expect(readdirSync(out).sort()).toEqual(
      [...folders, 'comparisons.csv', 'report.html', 'results.csv', 'results.json'].sort(),
    );
    expect(readdirSync(join(out, 'lt_script_gt')).sort()).toEqual([
      'pipeline.yaml',
      'policy.json',
      'steps.json',
      'stress.errors.csv',
    ]);
    expect(JSON.parse(read(out, 'results.json'))).toEqual(results);
    expect(JSON.parse(read(out, 'lt_script_gt', 'policy.json'))).toMatchObject({
      version: 1,
      kind: 'network',
      capital: 12,
    });
    expect(watched).toEqual([1, 2, 3]);
  });

  test("keeps the user's text as text, and each figure in its column", () => {
    expect(results).toMatchObject({ name: '=1+1', runs: [{ labels: { mean: '<script>' } }, {}, {}] });
    const rows = rowsOf(out, 'results.csv');
    expect(rows.map(({ step }) => step)).toEqual(['evaluate', '../stress', 'evaluate', 'evaluate']);
    const { mean, cvar, turnover, standardErrors } = results.runs[0].steps.evaluate as unknown as EvaluateResult;
    expect(rows[0]).toMatchObject({
      name: "'=1+1",
      'matrix.mean': '<script>',
      capital: '12',
      mean: String(mean),
      rmse_se: String(standardErrors.rmse),
      'cvar_0.99': String(cvar['0.99']),
      costs: '0',
      turnover: String(turnover),
      turnover_se: String(standardErrors.turnover),
      atLimit: '0',
    });
    expect(read(out, 'report.html')).toContain('=1+1');
    expect(read(out, 'report.html')).not.toContain('<script>');
  });

  test('exports errors whose mean is the reported one', () => {
    const errors = rowsOf(out, 'lt_script_gt', 'stress.errors.csv').map(({ error }) => Number(error));
    expect(errors).toHaveLength(500);
    expect(errors.reduce((a, b) => a + b) / 500).toBeCloseTo(results.runs[0].steps['../stress'].mean as number, 8);
  });

  test('compares the runs on the same paths, later against earlier', () => {
    const [first, second] = results.runs.map(({ steps }) => steps.evaluate.rmse as number);
    expect(results.comparisons).toMatchObject([{ step: 'evaluate', run: 'results.json-2', against: 'lt_script_gt' }]);
    expect(Number(rowsOf(out, 'comparisons.csv')[0].rmse)).toBeCloseTo(second - first, 10);
  });

  test('tells what it is doing', () => {
    const types = events.filter((event) => 'run' in event && event.run === 'other-paths').map(({ type }) => type);
    expect(types.filter((type) => type !== 'progress')).toEqual([
      'run-start',
      'step-start',
      'step-end',
      'step-start',
      'step-end',
      'run-end',
    ]);
    expect(events).toContainEqual(
      expect.objectContaining({ type: 'progress', run: 'lt_script_gt', step: 'train', total: 20 }),
    );
  });

  test('a resolved pipeline gives the same numbers, on two threads too, and leaves nothing stale', async () => {
    const again = await runPipeline(join(out, 'lt_script_gt', 'pipeline.yaml'), { out, threads: 2 });
    expect(again.name).toBe('=1+1.lt_script_gt');
    expect(numbersOf(again)).toBe(numbersOf(results));
    expect(existsSync(join(out, 'comparisons.csv'))).toBe(false);
  });
});

test('a local market trains in worker threads, and its resolved pipeline finds it and its data again', async () => {
  const text = `plugins: [./coin.mjs]
${BASE.replace(/^market.*/, 'market: { type: coin }')}policy: { type: mlp, units: [4] }
steps: { 2: { type: train, updates: 20 }, '<<': { type: evaluate, paths: 2000 }, 1: { type: evaluate, paths: 1e6 } }`;
  const { file, folder } = study(text, { 'coin.mjs': COIN_MARKET, 'step.txt': '0.1' });
  const elsewhere = study('');
  const first = await runPipeline(file, { out: join(elsewhere.out, 'deep'), threads: 2 });
  expect(first.runs).toMatchObject([{ id: 'run', status: 'done' }]);
  expect(existsSync(join(folder, 'worker-was-here'))).toBe(true);

  symlinkSync(join(elsewhere.out, 'deep', 'run'), join(folder, 'link'), 'junction');
  const again = await runPipeline(join(folder, 'link', 'pipeline.yaml'), { out: elsewhere.out, threads: 1 });
  expect(numbersOf(again)).toBe(numbersOf(first));
});

test('runs that diverge, throw or return NaN fail, and the others go on', async () => {
  const step = (type: string, run: string) =>
    pluginSource('step', type, `create: () => ({ run: async (context) => ${run} })`);
  const plugins = [
    step('nan', '({ deep: [{ value: NaN }] })'),
    step('throws', `{ throw new Error('out of luck'); }`),
    step('warns', `{ context.warn('mind'); context.warn('mind'); return {}; }`),
  ];
  const text = `plugins: [./steps.mjs]\n${BASE}${TINY}matrix:
  fate:
    diverges: { policy: { type: mlp }, steps: { train: { learningRate: 1e30 } } }
    nan: { steps: { nan: } }
    throws: { steps: { throws: } }
    warns: { steps: { warns: } }`;
  const { file, out } = study(text, { 'steps.mjs': `export default [${plugins.join(', ')}];` });
  const { runs } = await runPipeline(file, { out, threads: 1 });
  expect(runs).toMatchObject([
    { status: 'failed', error: expect.stringMatching(/^step train: .*finite/) },
    { status: 'failed', error: expect.stringMatching(/^step nan: .*finite/), steps: { evaluate: { paths: 2000 } } },
    { status: 'failed', error: expect.stringContaining('out of luck') },
    { status: 'done', warnings: [expect.stringContaining('mind')] },
  ]);
  expect(Object.keys(runs[1].steps)).toEqual(['train', 'evaluate']);
  expect(read(out, 'results.json')).not.toContain('null');
  expect(rowsOf(out, 'results.csv')[0]).toMatchObject({
    run: 'diverges',
    status: 'failed',
    rmse: '',
    error: runs[0].error,
  });
});

test('bad options and a folder that cannot be written are refused before any work', async () => {
  const { file, out } = study(BASE + TINY);
  const mistakes = await rejection(
    runPipeline(file, { out, threads: 0, engine: 'natve' as 'native', set: ['seed=x'] }),
  );
  expect(mistakes.map(({ flag }) => flag)).toEqual(['--threads', '--engine', '--set seed=x']);
  expect(existsSync(out)).toBe(false);
  expect(await rejection(runPipeline(file, { out: join(file, 'out') }))).toEqual([
    { flag: '--out', message: expect.stringContaining('a part of that path is a file') },
  ]);
});

test('an engine that cannot serve a run is bad input', async () => {
  const network = `create: () => ({ kind: 'network', network: () => ({ weights: [], step() {} }) })`;
  const { file, out } = study(`plugins: [./p.mjs]\n${BASE}policy: { type: layerless }`, {
    'p.mjs': `export default ${pluginSource('policy', 'layerless', network)};`,
  });
  expect(await rejection(runPipeline(file, { out, engine: 'native', threads: 1 }))).toMatchObject([
    { message: expect.stringContaining('native') },
  ]);
  expect(readdirSync(out)).toEqual([]);
});

test('only the runs that are asked for are done, and an unknown id is a mistake', async () => {
  const { file, out } = study(`${BASE}policy: { type: none }\nmatrix: { seed: { first: {}, second: { seed: 2 } } }`);
  const { runs } = await runPipeline(file, { out, threads: 1, only: ['second'] });
  expect(runs.map(({ id }) => id)).toEqual(['second']);
  expect(await rejection(runPipeline(file, { out, only: ['secnd'] }))).toEqual([
    { flag: '--only secnd', message: 'no run has this id; did you mean "second"?' },
  ]);
  const both = await runPipeline(file, { out, threads: 1, only: ['first'] });
  expect(both.runs).toEqual([expect.objectContaining({ id: 'first' }), runs[0]]);
  expect(existsSync(join(out, 'earlier'))).toBe(false);
});

test("an earlier run's exports do not outlive it", async () => {
  const { file, out } = study(`${BASE}policy: { type: none }\nsteps: { evaluate: { paths: 1000 } }`);
  await runPipeline(file, { out, threads: 1, set: ['steps.evaluate.exportErrors=true'] });
  expect(readdirSync(join(out, 'run'))).toContain('evaluate.errors.csv');
  await runPipeline(file, { out, threads: 1 });
  expect(readdirSync(join(out, 'run')).sort()).toEqual(['pipeline.yaml', 'policy.json', 'steps.json']);
});
