import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { createEngine } from '../index.js';
import { withKernel } from '../network/engines.fixture.js';
import { catalogueWith, runSteps, specOf } from '../runs.fixture.js';

const folder = mkdtempSync(join(tmpdir(), 'longhedge-pool-'));
const log = join(folder, 'log');
afterAll(() => rmSync(folder, { recursive: true }));

/** The workers' catalogue: the built-in plug-ins, with a market that runs `spy` whenever it simulates. */
function sourceWith(name, spy) {
  const packages = ['market-models', 'claims', 'instruments', 'policies', 'losses'];
  const urls = packages.map((each) => new URL(`../../../${each}/dist/index.js`, import.meta.url).href);
  const file = join(folder, `${name}.mjs`);
  writeFileSync(
    file,
    `import { appendFileSync } from 'node:fs';
    const plugins = (await Promise.all(${JSON.stringify(urls)}.map((url) => import(url)))).flatMap((m) => m.default);
    const watched = (plugin, log) => ({ ...plugin, create: (...given) => {
      const market = plugin.create(...given);
      return { ...market, simulate: (paths, random) => { ${spy}; market.simulate(paths, random); } };
    } });
    export default async (log) => ({ find: (kind, type) => {
      const plugin = plugins.find((each) => each.kind === kind && each.type === type);
      return kind === 'market' ? watched(plugin, log) : plugin;
    } });`,
  );
  return { module: pathToFileURL(file).href, argument: log };
}

const spec = specOf({
  instruments: [{ type: 'call' }, { type: 'put' }],
  steps: { price: { paths: 50_001 }, train: { updates: 60, batch: 1000 }, evaluate: { paths: 50_001 } },
});

/** A worker joins in only once it has started, so this repeats the run until `done`. */
async function repeat(source, threads, done, kernel = 'native') {
  const engine = createEngine({ catalogue: catalogueWith(), source, options: { engine: kernel, threads } });
  try {
    for (;;) {
      writeFileSync(log, '');
      const { price, train, evaluate, session } = await runSteps(engine, spec);
      if (done()) return { price, curve: train.curve, evaluate, policy: session.storedPolicy() };
    }
  } finally {
    await engine.close();
  }
}

withKernel('one, two and three threads give identical results', async () => {
  const source = sourceWith('logging', "appendFileSync(log, random.key.purpose + ' ')");
  const workersHelped = () => ['train', 'test'].every((purpose) => readFileSync(log, 'utf8').includes(purpose));
  const alone = await repeat(source, 1, () => true);
  expect(await repeat(source, 2, workersHelped)).toEqual(alone);
  expect(await repeat(source, 3, workersHelped)).toEqual(alone);
});

test('so do one and two threads on WebAssembly', async () => {
  const source = sourceWith('logging', "appendFileSync(log, random.key.purpose + ' ')");
  const workersHelped = () => readFileSync(log, 'utf8').includes('train');
  expect(await repeat(source, 2, workersHelped, 'wasm')).toEqual(await repeat(source, 1, () => true, 'wasm'));
});

withKernel('what a worker throws fails the run', async () => {
  const source = sourceWith('throwing', "throw new Error('out of paths')");
  await expect(repeat(source, 2, () => false)).rejects.toThrow('out of paths');
});

withKernel('a worker that dies in a task fails the run', async () => {
  await expect(repeat(sourceWith('dying', 'process.exit(3)'), 2, () => false)).rejects.toThrow(
    'stopped with the code 3',
  );
});
