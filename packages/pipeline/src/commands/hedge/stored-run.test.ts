import { cpSync, mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { adviseHedge, runPipeline } from '../../index.js';
import { rejection, study } from '../../pipeline.fixture.js';
import { monthEnd, pricesText } from './history.fixture.js';

const prices = study(pricesText([2000, 2100])).file;
const ask = (folder, options = {}) => adviseHedge(folder, { prices, start: monthEnd(0), ...options });

const pipeline = (claim = 'type: gmmb, years: 2', rest = '', steps = 'train: {}') => `
market: { type: black-scholes, spot: 100, rate: 0.03, drift: 0.07, volatility: 0.18 }
claim: { ${claim} }
hedge: { capital: 2.5, rebalancesPerYear: 12, instruments: [{ type: underlying }] }
policy: { type: delta, paths: 256 }
steps: { ${steps} }
${rest}`;

async function finished(text, files = {}) {
  const { file, out, folder } = study(text, files);
  const run = (options = {}) => runPipeline(file, { out, threads: 1, ...options });
  const [{ id }] = (await run()).runs;
  return { file, out, folder, id, run };
}

test.each([
  ['premium: 100', 100],
  ['premium: 101', 101],
  ['account: 100, guarantee: 120', 100],
  ['guarantee: 120', 2000],
  ['guarantee: 20', 2000],
  ['fee: 0.01', 2000],
])('a contract with %s is sized at %d', async (terms, notional) => {
  const { out } = await finished(pipeline(`type: gmmb, years: 2, ${terms}`));
  expect(await ask(out)).toEqual(await ask(out, { notional }));
});

test('the notional of a contract in force is its account', async () => {
  const { out } = await finished(pipeline('type: gmmb, years: 2, premium: 100, account: 80'));
  expect((await ask(out, { notional: 8000 })).claimStates.strike).toBeCloseTo(10_000, 6);
});

test('a run that is outdated, or that the study no longer has, gets a warning', async () => {
  const text = (years, runs) => pipeline(`type: gmmb, years: ${years}`, `matrix: { case: { ${runs} } }`);
  const { file, out, run } = await finished(text(2, 'a: {}, b: { seed: 2 }'));
  const warningsOf = async (id) => (await ask(join(out, id))).warnings;
  expect(await warningsOf('b')).toEqual([]);
  writeFileSync(file, text(3, 'a: {}, b: { seed: 2 }'));
  await run({ only: ['a'] });
  expect([await warningsOf('a'), await warningsOf('b')]).toEqual([[], [expect.stringContaining('b is outdated')]]);
  await run();
  expect(await warningsOf('b')).toEqual([]);
  writeFileSync(file, text(3, 'a: {}'));
  await run();
  expect(await warningsOf('b')).toEqual([expect.stringContaining('no longer has the run b')]);
  expect(await ask(out)).toEqual(await ask(join(out, 'a')));
});

test('a run without a train step is told to add one, which works', async () => {
  const { file, out, run } = await finished(pipeline(undefined, '', 'price: { paths: 256, fairFee: false }'));
  expect(await rejection(ask(out))).toMatchObject([{ message: expect.stringContaining('add `train: {}`') }]);
  writeFileSync(file, pipeline(undefined, '', 'train: {}, price: { paths: 256, fairFee: false }'));
  await run();
  expect((await ask(out)).period).toBe(1);
});

test('a policy that was deleted is told from one that was never trained', async () => {
  const { out, id, run } = await finished(pipeline());
  rmSync(join(out, id, 'policy.json'));
  expect(await rejection(ask(out))).toMatchObject([{ message: expect.stringContaining('again restores it') }]);
  await run();
  expect((await ask(out)).period).toBe(1);
});

const BOOK = 'id,product,years,account,guarantee\n1,gmmb,2,90000,100000\n2,gmmb,1,110000,100000\n';
const TABLE = `age,qx\n${Array.from({ length: 40 }, (_, i) => `${50 + i},${0.004 * 1.1 ** i}\n`).join('')}`;
const elsewhere = () => join(study('').folder, 'moved');

test.each([
  ['a book', 'type: book, file: data/input.csv', BOOK],
  ['a mortality table', 'type: gmdb, years: 2, age: 65, mortality: { type: table, file: data/input.csv }', TABLE],
])('a study with %s may be moved, and so may one of its runs', async (_, claim, input) => {
  const text = pipeline(claim, 'matrix: { case: { a: {}, b: { seed: 2 } } }');
  const { out, folder } = await finished(text, { 'data/input.csv': input });
  const [before, moved, alone] = [await ask(join(out, 'b')), elsewhere(), elsewhere()];
  renameSync(out, moved);
  rmSync(folder, { recursive: true });
  expect(await ask(join(moved, 'b'))).toEqual(before);
  renameSync(join(moved, 'b'), alone);
  expect(await ask(alone)).toEqual(before);
});

test('a moved folder without copies finds the same book above it, or says where to put it', async () => {
  const { out, folder, id } = await finished(pipeline('type: book, file: book.csv'), { 'book.csv': BOOK });
  const before = await ask(out);
  const copies = readdirSync(join(out, id)).filter((name) => name.endsWith('.input'));
  expect(copies).toHaveLength(1);
  rmSync(join(out, id, copies[0]));
  const [deeper, far] = [join(folder, 'archive', 'out'), elsewhere()];
  mkdirSync(join(folder, 'archive'));
  for (const place of [deeper, far]) cpSync(out, place, { recursive: true });
  expect(await ask(deeper)).toEqual(before);

  const place = join(far, id, 'book.csv');
  writeFileSync(place, BOOK.replace('90000', '95000'));
  expect(await rejection(ask(far))).toMatchObject([{ message: expect.stringContaining(`trained on at ${place}`) }]);
  writeFileSync(place, BOOK);
  expect(await ask(far)).toEqual(before);
});
