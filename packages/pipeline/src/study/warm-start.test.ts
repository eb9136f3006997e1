import { cpSync, existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { BASE, mistakesOf, study } from '../pipeline.fixture.js';
import { withStoredRun } from '../commands/hedge/stored-run.js';
import { read, runHere } from './studies.fixture.js';

const PLAIN = `${BASE}policy: { type: lstm, units: [4], baseline: none }
steps: { train: { updates: 30, batch: 64, validationPaths: 256, ranges: { volatility: [0.1, 0.2] } } }
`;
const today = (from: string, volatility = 0.16) => [`steps.train.from=${from}`, `market.volatility=${volatility}`];
const weights = (...folder: string[]) => JSON.parse(read(...folder, 'policy.json')).weights;

/** A study that ran yesterday into `out`, with a copy of that folder as `copy`. */
async function ranYesterday(text = PLAIN) {
  const paths = study(text);
  await runHere(paths.file, { out: paths.out });
  cpSync(paths.out, join(paths.folder, 'copy'), { recursive: true });
  return paths;
}

/** Stops a run at its first report of progress. */
async function interrupt(file: string, options: object) {
  const controller = new AbortController();
  const onEvent = ({ type }) => type === 'progress' && controller.abort();
  await expect(runHere(file, { ...options, signal: controller.signal, onEvent })).rejects.toThrow();
}

test('a study, a run and a file name the same policy, whose content keys the step', async () => {
  const { file, folder } = await ranYesterday();
  const out = join(folder, 'today');
  const all = [];
  for (const from of ['copy', 'copy/run', 'copy/run/policy.json']) {
    await runHere(file, { out, set: today(from) });
    all.push(weights(out, 'run'));
  }
  expect(all).toEqual([all[0], all[0], all[0]]);
  const set = today('copy/run/policy.json');
  expect((await runHere(file, { out, set })).computed).toEqual([]);
  await runHere(file, { out: join(folder, 'copy'), set: ['seed=5'] });
  expect((await runHere(file, { out, set })).computed).toEqual(['run train']);
  expect(weights(out, 'run')).not.toEqual(all[0]);
});

test('a run may start from the folder that it overwrites: it resumes exactly, is kept, and starts the next day', async () => {
  const { file, folder, out } = await ranYesterday();
  const apart = join(folder, 'apart');
  await runHere(file, { out: apart, set: today('copy') });

  const options = { out, set: today('out'), overwrite: true };
  await interrupt(file, options);
  expect(['policy.json', 'checkpoint.json'].map((name) => existsSync(join(out, 'run', name)))).toEqual([false, true]);
  await runHere(file, options);
  expect(weights(out, 'run')).toEqual(weights(apart, 'run'));
  expect((await runHere(file, options)).computed).toEqual([]);

  // A day that was left unfinished is passed over.
  await interrupt(file, { ...options, set: today('out', 0.19) });
  const { notices } = await runHere(file, { ...options, set: today('out', 0.17) });
  expect(notices.join()).toContain('is unfinished');
  await runHere(file, { out: join(folder, 'next'), set: today('apart', 0.17), jobs: 1 });
  expect(weights(out, 'run')).toEqual(weights(folder, 'next', 'run'));
  expect(readdirSync(join(out, 'run')).filter((name) => name.endsWith('.start'))).toHaveLength(1);
  expect(
    await withStoredRun(
      out,
      () => undefined,
      async ({ capital }) => capital,
    ),
  ).toBe(12);
});

test('each run of a matrix starts from the run of its own id', async () => {
  const matrix = 'matrix: { net: { a: , b: { policy: { units: [3] } }, c: { policy: { type: delta } } } }';
  const { file, out } = await ranYesterday(PLAIN + matrix);
  const { results } = await runHere(file, { out, set: today('out') });
  expect(results.runs.map(({ status, steps }) => [status, 'from' in steps.train])).toEqual([
    ['done', true],
    ['done', true],
    ['done', false],
  ]);
});

test('what is no policy is refused at its key', async () => {
  const { out } = await ranYesterday();
  const text = read(out, 'run', 'policy.json');
  writeFileSync(join(out, 'edited.json'), text.replace('"capital":12', '"capital":13'));
  const files = { 'two/a/pipeline.yaml': '', 'two/b/pipeline.yaml': '', 'empty/x': '', 'new.json': '{"version":2}' };
  for (const [from, message] of [
    ['nowhere', 'nowhere: there is no file'],
    ['empty', 'empty has no policy.json; name a folder that'],
    ['two/a', 'its training is not finished'],
    ['two', 'two has 2 runs, and none is called run; name the folder of one: a, b'],
    ['study.yaml', 'study.yaml is not a stored policy'],
    ['new.json', 'new.json has version 2'],
    [join(out, 'edited.json'), 'is damaged or was edited'],
  ]) {
    const mistakes = await mistakesOf(PLAIN, today(from), files);
    expect(mistakes).toEqual([expect.stringMatching(/steps\.train\.from: /)]);
    expect(mistakes[0]).toContain(message);
  }
});
