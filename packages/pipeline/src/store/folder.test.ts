import { cpSync, mkdirSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { PipelineError } from '../index.js';
import { BASE, rejection, study, TINY } from '../pipeline.fixture.js';
import { contents, outcome, read, runHere } from '../study/studies.fixture.js';

const { file, out: whole, folder } = study(`${BASE}${TINY}matrix: { m: { a: { policy: { type: none } }, b: } }`);
const stopped = join(folder, 'stopped');

/** The first run is finished, and the second has a checkpoint. */
beforeAll(async () => {
  await runHere(file, { out: whole });
  const stop = new AbortController();
  const onEvent = (event: { type: string; run?: string }) =>
    event.type === 'progress' && event.run === 'b' && stop.abort();
  await expect(runHere(file, { out: stopped, signal: stop.signal, onEvent })).rejects.toThrow();
});

function copy() {
  const { out } = study('');
  cpSync(stopped, out, { recursive: true });
  return out;
}

const STORED = ['a/steps.json', 'b/checkpoint.json', 'a/policy.json', 'results.json'];

test.each(STORED)('%s of a newer version is refused and left untouched', async (name) => {
  const out = copy();
  writeFileSync(join(out, name), read(out, name).replace(/"version": ?1/, '"version":2'));
  const before = contents(out);
  expect(await rejection(runHere(file, { out, overwrite: true }))).toEqual([
    { file: join(out, name), message: expect.stringContaining('has version 2, and this longhedge reads version 1') },
  ]);
  expect(contents(out)).toEqual(before);
});

test('one wrong letter in a checkpoint is found, and the advice works', async () => {
  const out = copy();
  const path = join(out, 'b', 'checkpoint.json');
  writeFileSync(
    path,
    read(path).replace(/(?<="best":")./, (letter) => (letter === 'A' ? 'B' : 'A')),
  );
  expect(await rejection(runHere(file, { out }))).toEqual([
    { file: path, message: expect.stringMatching(/damaged.*delete/) },
  ]);
  rmSync(path);
  await runHere(file, { out });
  expect(outcome(out)).toEqual(outcome(whole));
});

test('whatever becomes of a stored file, a rerun refuses it by name or gives the right results', async () => {
  const junk = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.json(),
    fc.constantFrom('7', 'null', '1e999', '['.repeat(1e5)),
  );
  const damage = fc.record({
    name: fc.constantFrom(...STORED, 'b/pipeline.yaml'),
    at: fc.nat(1e6),
    junk,
    kind: fc.nat(4),
  });
  const seen = new Set<string>();
  const property = fc.asyncProperty(damage, async ({ name, at, junk, kind }) => {
    const out = copy();
    const text = read(out, name);
    const [head, tail] = [text.slice(0, at % text.length), text.slice(at % text.length)];
    const values = [
      tail.replace(/\d/, (digit) => String((+digit + 1) % 10)),
      tail.replace(/(?<=": ?)[^,{}[\]]+/, () => junk),
    ];
    writeFileSync(join(out, name), [head, junk, head + junk + tail, head + values[0], head + values[1]][kind]);
    const before = contents(out);
    const error = await runHere(file, { out }).then(
      () => undefined,
      (thrown) => thrown,
    );
    seen.add(error ? 'refused' : 'mended');
    if (error) {
      expect(error).toBeInstanceOf(PipelineError);
      expect([error.mistakes[0].file, contents(out)]).toEqual([join(out, name), before]);
    } else {
      rmSync(join(out, 'earlier'), { recursive: true, force: true });
      expect(outcome(out)).toEqual(outcome(whole));
    }
  });
  await fc.assert(property, { seed: 8, numRuns: Number(process.env.LONGHEDGE_FUZZ_RUNS ?? 40), endOnFailure: true });
  expect(seen.size).toBe(2);
});

test("somebody else's files of the same names are kept, even under `overwrite`", async () => {
  const { out } = study('');
  const theirs = {
    'results.json': '{"runs": 3}',
    'report.html': 'mine',
    'a/policy.json': '{}',
    'a/pipeline.yaml': '- [',
  };
  mkdirSync(join(out, 'a'), { recursive: true });
  for (const [name, text] of Object.entries({ ...theirs, 'a/notes.txt': 'stay' })) writeFileSync(join(out, name), text);
  await runHere(file, { out, overwrite: true, only: ['a'] });
  expect([contents(join(out, 'earlier', '1')), read(out, 'a', 'notes.txt')]).toEqual([theirs, 'stay']);
});

test.each([
  ['a', ''],
  ['earlier', ''],
  ['results.csv', 'study.yaml'],
  ['report.html', 'absent'],
  ['b/policy.json', 'study.yaml'],
  ['b/evaluate.errors.csv', 'study.yaml'],
])('a symbolic link at %s leads no write outside', async (name, target) => {
  const [out, outside] = [copy(), study('precious').folder];
  rmSync(join(out, name), { recursive: true, force: true });
  symlinkSync(join(outside, target), join(out, name));
  expect(await rejection(runHere(file, { out, set: ['seed=2'] }))).toEqual([
    { file: join(out, name), message: expect.stringContaining('is a symbolic link') },
  ]);
  expect(contents(outside)).toEqual({ 'study.yaml': 'precious' });
});

test('nor does one that is planted while the study runs', async () => {
  const [{ out }, outside] = [study(''), study('precious').folder];
  const onEvent = (event: { type: string; run?: string }) => {
    if (event.type === 'run-end' && event.run === 'a') symlinkSync(outside, join(out, 'b'));
  };
  await expect(runHere(file, { out, onEvent })).rejects.toThrow('is a symbolic link');
  expect(readdirSync(outside)).toEqual(['study.yaml']);
});

test('no name of a run or a step leads outside, and steps with like names keep their own exports', async () => {
  const step = '{ type: evaluate, paths: 100, exportErrors: true }';
  const steps = `steps: { ../../x: ${step}, /x: ${step}, '..\\X': ${step} }`;
  const { file, out } = study(`${BASE}policy: { type: none }\n${steps}\nmatrix: { m: { ..: , .lock: , Earlier: } }`);
  await runHere(file, { out });
  const files = Object.keys(contents(dirname(out))).filter((name) => name.endsWith('errors.csv'));
  const expected = ['_', 'lock', 'Earlier-2'].flatMap((id) =>
    ['x', 'x-2', 'X-3'].map((stem) => join('out', id, `${stem}.errors.csv`)),
  );
  expect([files, readdirSync(dirname(out)).sort()]).toEqual([expected.sort(), ['out', 'study.yaml']]);
});
