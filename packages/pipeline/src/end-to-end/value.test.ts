import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { PACKAGE_ROOT } from '../manifest.js';
import { study } from '../pipeline.fixture.js';
import { startRedis, submit, testWithRedis } from '../runners/queue/queue.fixture.js';
import { longhedge, outcome, read, RUN, runHere, until } from '../study/studies.fixture.js';

const rowsOf = (out, file = 'value.contracts.csv') =>
  read(out, 'run', file)
    .trimEnd()
    .split('\n')
    .slice(1)
    .map((line) => line.split(','));

const MARKET = 'market: { type: black-scholes, spot: 100, rate: 0.03, drift: 0.07, volatility: 0.2 }\n';
const BOOK = `${MARKET}claim: { type: book, file: book.csv, defaults: { fee: 0.01, withdrawalsPerYear: 1 } }\n`;
const HEADER = 'id,product,account,guarantee,years\n';

test('each contract has the value that price gives it alone, and the sums and their errors follow', async () => {
  const text = `${HEADER}a,gmmb,100,120,5\nb,gmwb,80,100,4\nc,gmmb,200,240,5\n`;
  const { file, out } = study(`${BOOK}steps: { value: { paths: 20000 } }`, { 'book.csv': text });
  const { value } = (await runHere(file, { out })).results.runs[0].steps;
  const [a, b, c] = rowsOf(out).map((cells) => cells.slice(2).map(Number));
  for (const [[benefits, fees, net, error], claim] of [
    [a, 'type: gmmb, account: 100, guarantee: 120, years: 5'],
    [b, 'type: gmwb, account: 80, guarantee: 100, years: 4'],
  ]) {
    const alone = study(`${MARKET}claim: { ${claim}, fee: 0.01 }\nsteps: { price: { paths: 20000, fairFee: false } }`);
    const { price } = (await runHere(alone.file, { out: alone.out })).results.runs[0].steps;
    expect(Math.abs(net - price.claim)).toBeLessThan(4 * Math.hypot(error, price.standardError));
    expect(Math.abs(fees - price.fees)).toBeLessThan(4 * Math.SQRT2 * price.standardErrors.fees);
    expect(error / price.standardError).toBeCloseTo(1, 1);
    expect(benefits - fees).toBe(net);
  }
  expect(value.value).toBeCloseTo(a[2] + b[2] + c[2], 9);
  // The two gmmbs move as one, so their errors add up. A sum's error is measured on 1,024 groups of paths.
  expect(value.products).toMatchObject([
    { product: 'gmmb', contracts: 2, value: expect.closeTo(3 * a[2], 9) },
    { product: 'gmwb' },
  ]);
  expect(Math.abs(value.products[0].standardError / (a[3] + c[3]) - 1)).toBeLessThan(4 / Math.sqrt(2 * 1024));
});

test('a claim that lists no contracts is one row', async () => {
  const { file, out } = study(
    `${MARKET}claim: { type: european, option: call, strike: 0.001, years: 1 }\nsteps: { value: {} }`,
  );
  const { value } = (await runHere(file, { out })).results.runs[0].steps;
  expect(Math.abs(value.value - 100)).toBeLessThan(4 * value.standardError);
  expect(rowsOf(out).map((cells) => Number(cells[5]))).toEqual([expect.closeTo(value.standardError, 9)]);
});

test('ids stay text in a spreadsheet', async () => {
  const ids = ['14', 'P-7', '007', '1E5', '1-2', 'Mar-21', '1234567890123456789', 'TRUE', '=1+1', 'March'];
  const { file, out } = study(`${BOOK}steps: { value: { paths: 2 } }`, {
    'book.csv': HEADER + ids.map((id) => `${id},gmmb,100,100,1\n`).join(''),
  });
  await runHere(file, { out });
  expect(rowsOf(out).map(([id]) => id)).toEqual(ids.map((id) => (['14', 'P-7', 'March'].includes(id) ? id : `'${id}`)));
});

/** A market that waits, from the second shard that a process simulates, for as long as the file `gate` lies beside it. */
const GATED = `
import { existsSync, rmSync, writeFileSync } from 'node:fs';
let shards = 0;
export default {
  kind: 'market', type: 'gated', description: 'A coin.', schema: { properties: {} },
  create() {
    const simulate = ({ prices: [prices], count }, random) => {
      if (random.key.purpose === 'value' && random.key.block === 0 && ++shards >= 2) {
        writeFileSync(new URL('held', import.meta.url), '');
        while (existsSync(new URL('gate', import.meta.url))) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
      }
      prices.fill(100, 0, count);
      for (let i = count; i < prices.length; i++) prices[i] = prices[i - count] * (0.9 + 0.2 * random.uniform());
    };
    return { spot: 100, discount: () => 1, simulate, pricing: { simulate, option: () => ({ price: 0, delta: 0 }) } };
  },
};`;
const ROWS = Array.from(
  { length: 6500 },
  (_, k) => `P${k},${k % 3 ? 'gmmb' : 'gmwb'},${50 + (k % 97)},100,${1 + (k % 2)}\n`,
);

/** Four shards, between a step with a checkpoint of its own and one that needs its policy. */
const sharded = () =>
  study(
    `plugins: [./gated.mjs]
market: { type: gated }
claim: { type: book, file: book.csv, groups: 4, defaults: { fee: 0.01, withdrawalsPerYear: 1 } }
hedge: { capital: 0, instruments: [{ type: underlying }] }
policy: { type: lstm, units: [2], baseline: none }
steps: { train: { updates: 2, batch: 64, validationPaths: 64 }, value: { paths: 50 }, evaluate: { paths: 64, baselines: [] } }`,
    { 'gated.mjs': GATED, 'book.csv': HEADER + ROWS.join('') },
  );

let reference;
function undisturbed() {
  const { file, out } = sharded();
  return (reference ??= runHere(file, { out }).then(() => outcome(out)));
}

test.each(['--threads 2', '--jobs 2'])('%s gives the same files, and running again keeps them', async (flags) => {
  const { folder, out } = sharded();
  const run = () => longhedge(folder, `run study.yaml --out out ${flags}`).ended;
  expect(await run()).toMatchObject({
    status: 0,
    output: expect.stringMatching(/done: train .*, value [^,]*s, evaluate/),
  });
  expect(outcome(out)).toEqual(await undisturbed());
  expect((await run()).output).toContain('value kept');
});

test.each(['', ' --jobs 2'])('a valuation%s that is killed goes on from its shards', async (flags) => {
  const { folder, file, out } = sharded();
  writeFileSync(join(folder, 'gate'), '');
  const command = longhedge(folder, `${RUN} --checkpoint-every 0${flags}`);
  const checkpoint = join(out, 'run', 'checkpoint.json');
  await until(() => existsSync(join(folder, 'held')) && existsSync(checkpoint) && read(checkpoint).includes('shards'));
  await command.kill();
  rmSync(join(folder, 'gate'));
  const { events } = await runHere(file, { out });
  expect(events).toContainEqual(expect.objectContaining({ type: 'step-start', step: 'value', resumed: true }));
  expect(outcome(out)).toEqual(await undisturbed());
});

testWithRedis('two workers share a valuation, with the same result', async () => {
  const [redis, { folder, out }] = [await startRedis(), sharded()];
  writeFileSync(join(folder, 'gate'), '');
  const workers = [0, 1].map(() => longhedge(folder, `worker --queue ${redis.url} --threads 1 --plugin ./gated.mjs`));
  const command = submit(folder, redis.url);
  // The gate holds a worker on its second shard, so the other must take one too.
  for (const worker of workers) await until(() => /\(value \d\/4\): done/.test(worker.output()));
  rmSync(join(folder, 'gate'));
  expect((await command.ended).status).toBe(0);
  expect(outcome(out)).toEqual(await undisturbed());
  expect(await redis.leftovers()).toEqual([]);
});

testNeeding('the reference data', sharedFolder)(
  'the published in-force file reads whole, with its months',
  async () => {
    const { out } = study('');
    const set = [
      `claim.file=${join(sharedFolder, 'data/books/inforce_3800.csv')}`,
      'steps.value.paths=2',
      'drop=[steps.train, steps.evaluate]',
    ];
    const { results, notices } = await runHere(fileURLToPath(new URL('../../pipelines/in-force.yaml', PACKAGE_ROOT)), {
      out,
      set,
    });
    expect(notices.join()).toMatch(
      /3800 rows.*"1\/10\/2033" is read as 2033-10-01; the accounts add up to 825,822,789.05 on 2014-06-01/,
    );
    expect(results.runs[0].warnings ?? []).toEqual([]);
    expect(results.runs[0].steps.value.products.map(({ contracts }) => contracts)).toEqual(Array(19).fill(200));
  },
);
