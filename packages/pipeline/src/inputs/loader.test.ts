import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { main } from '../cli/main.js';
import { validatePipeline } from '../index.js';
import { createPlan } from '../plan/plan.js';
import { BASE, mistakesOf, pluginSource, settingsOf, study } from '../pipeline.fixture.js';

const SCHEMA = `schema: { properties: { file: { type: 'string' }, other: { type: 'number', default: 0 } } }`;
const READS = `async ({ file }, { read, note, warn }) => {
  const text = new TextDecoder().decode((await read(file)).bytes);
  note('read ' + text);
  warn('doubtful');
  return { text, call: (globalThis.calls = (globalThis.calls ?? 0) + 1) };
}`;
const filesWith = (load: string) => ({
  'p.mjs': `export default ${pluginSource('step', 'reads', `${SCHEMA}, load: ${load}`)};`,
  'data/a.txt': 'A',
  'data/b.txt': 'B',
});
const reading = (file: string) => `${BASE}plugins: ['.\\p.mjs']\nsteps: { reads: { file: ${file} } }\n`;
const MATRIX = `matrix:
  file: { a: , b: { steps: { reads: { file: data/b.txt } } } }
  other: { x: , y: { steps: { reads: { other: 1 } } } }`;

test('load runs once for the parameters that it looks at, and each run gets its own data', async () => {
  const { runs } = await createPlan(study(reading('data/a.txt') + MATRIX, filesWith(READS)).file, {});
  const data = runs.map(({ spec }) => spec.data[spec.steps[0].block.$data]);
  expect(data.map(({ text, call }) => [text, call - data[0].call])).toEqual([
    ['A', 0],
    ['A', 0],
    ['B', 1],
    ['B', 1],
  ]);
  expect(runs.map(({ files }) => files[0].name)).toEqual(['data/a.txt', 'data/a.txt', 'data/b.txt', 'data/b.txt']);
  expect(runs[3].remarks[1]).toBe(runs[0].remarks[1]);
});

test("the name of the data follows the file's content", async () => {
  const nameWith = async (content: string) => {
    const { runs } = await createPlan(study(reading('a'), { ...filesWith(READS), a: content }).file, {});
    return runs[0].spec.steps[0].block.$data;
  };
  expect(await nameWith('1')).toBe(await nameWith('1'));
  expect(await nameWith('1')).not.toBe(await nameWith('2'));
});

test('validate says each remark once, on standard error', async () => {
  const { file } = study(reading('data/a.txt') + MATRIX, filesWith(READS));
  const [stdout, stderr] = [new PassThrough(), new PassThrough()];
  expect(await main(['validate', file], { stdout, stderr })).toBe(0);
  expect(String(stderr.read())).toBe('read A\nread B\nwarning: doubtful\n');
  expect(String(stdout.read())).toBe(`${file} is valid: 4 runs\n`);
});

test('backslashes and absolute paths lead to the file, and settings keep what was written', async () => {
  const elsewhere = join(study('', { 'c.txt': 'C' }).folder, 'c.txt');
  for (const [path, content] of [
    ['data\\a.txt', 'A'],
    ['.\\data\\..\\data\\b.txt', 'B'],
    [elsewhere, 'C'],
  ]) {
    const { notices, runs } = await validatePipeline(study(reading(path), filesWith(READS)).file);
    expect(notices).toEqual([`read ${content}`]);
    expect(runs[0].settings.steps).toEqual({ reads: { type: 'reads', file: path, other: 0 } });
  }
});

test.each([
  ['absent.txt', '5:10 steps.reads: absent.txt: there is no file /'],
  ['data', 'this is a folder'],
  ["'C:\\data\\a.txt'", 'no Windows drives'],
  ['"data\\a.txt"', 'in double quotes a backslash starts an escape'],
  ['"C:\\Users\\a.txt"', 'in double quotes a backslash starts an escape'],
  ['~/a.txt', 'only a shell takes ~'],
])('the path %s gets its cause', async (path, message) => {
  expect(await mistakesOf(reading(path), [], filesWith(READS))).toEqual([expect.stringContaining(message)]);
});

const refusing = (message: string) =>
  `async () => { throw Object.assign(new Error('${message}'), { name: 'InputError', key: ['file'] }); }`;

test.each([
  [refusing('a is bad'), '5:25 steps.reads.file: a is bad'],
  ["() => { throw new Error('oh'); }", '5:10 steps.reads: the step reads failed: oh'],
  ['async () => () => 1', 'could not be cloned'],
])('the load %s is blamed on its block', async (load, message) => {
  expect(await mistakesOf(reading('a'), [], filesWith(load))).toEqual([expect.stringContaining(message)]);
});

test('a message of many lines keeps them, indented and harmless', async () => {
  const files = filesWith(refusing('a has bad rows:\\nrow 2: \\x1b\\n  row 3: y'));
  const { file } = study(`${reading('a')}matrix: { m: { x: , y: { drop: steps.reads, steps: { price: } } } }`, files);
  await expect(validatePipeline(file)).rejects.toThrow(
    new Error(`${file}:5:25: steps.reads.file: a has bad rows: (in run x)\n  row 2: \\u001b\n  row 3: y`),
  );
});

test.each(['2', '2020', '1.10', '007', 'TRUE', '2020-01-31'])(
  '%s stays as written where text is wanted',
  async (text) => {
    expect(await settingsOf(reading(text), [], filesWith('async () => 1'))).toMatchObject([
      { steps: { reads: { file: text } } },
    ]);
  },
);
