import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Ajv } from 'ajv';
import { parse } from 'yaml';
import { describeSchema } from '../cli/plugins.js';
import { runPipeline, validatePipeline } from '../index.js';
import { PACKAGE_ROOT } from '../manifest.js';
import { BASE, study } from '../pipeline.fixture.js';

const REPOSITORY = fileURLToPath(new URL('../../', PACKAGE_ROOT));
const read = (path: string) => readFileSync(join(REPOSITORY, path), 'utf8');
const fenced = (page: string, language: string) =>
  [...page.matchAll(new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\``, 'gm'))].map(([, code]) => code);

/** An example may leave out the market, the claim or the hedge. */
const completed = (example: string) =>
  example + BASE.replace(/^(\w+):.*\n/gm, (line, key) => (new RegExp(`^${key}:`, 'm').test(example) ? '' : line));

const manuals = ['pipelines', 'method', 'markets', 'contracts', 'economy', 'results'].map((page) => `docs/${page}.md`);
const examples = ['README.md', ...manuals, 'packages/pipeline/README.md']
  .filter((path) => existsSync(join(REPOSITORY, path)))
  .flatMap((path) => {
    // A block of JavaScript whose first line is a comment with a file name lies beside the page's pipelines.
    const scripts = fenced(read(path), 'js').flatMap(
      (code) =>
        /^\/\/ (\S+\.m?js)\n/
          .exec(code)
          ?.slice(1)
          .map((name) => [name, code]) ?? [],
    );
    const core = import.meta.resolve('@longhedge/core');
    const files = Object.fromEntries(scripts.map(([name, code]) => [name, code.replace('@longhedge/core', core)]));
    return fenced(read(path), 'ya?ml').map((code, index) => [
      `example ${index + 1} of ${path}`,
      study(completed(code), files).file,
    ]);
  });
const shipped = (existsSync(join(REPOSITORY, 'pipelines')) ? readdirSync(join(REPOSITORY, 'pipelines')) : [])
  .filter((name) => /\.ya?ml$/.test(name))
  .map((name) => [`pipelines/${name}`, join(REPOSITORY, 'pipelines', name)]);

const editor = new Ajv({ allowUnionTypes: true, strictTypes: false, inlineRefs: false }).compile(
  JSON.parse(await describeSchema([])),
);
const editorErrors = (pipeline: unknown) => (editor(pipeline) ? [] : editor.errors);

test('the manual has examples', () => {
  expect(examples.filter(([name]) => name.includes('docs/pipelines.md')).length).toBeGreaterThan(3);
});

test.each([...examples, ...shipped])(
  '%s is valid, also to an editor, before and after it is resolved',
  async (_name, file) => {
    const { runs } = await validatePipeline(file);
    expect(editorErrors(parse(readFileSync(file, 'utf8'), { merge: true }))).toEqual([]);
    expect(runs.flatMap(({ settings }) => editorErrors(settings))).toEqual([]);
  },
);

test.each([...examples, ...shipped].filter(([name]) => /economy|rates/.test(name)))('%s runs', async (_name, file) => {
  const set = [
    'steps.train={ updates: 1, batch: 64, validationPaths: 64 }',
    'steps.price.paths=64',
    'steps.evaluate.paths=64',
    'hedge.capital=10',
  ];
  const { runs } = await runPipeline(file, { out: study('').out, threads: 1, set });
  for (const { steps } of runs) expect(steps.evaluate.today.rmse).toBeGreaterThan(0);
});

test.each([
  'sed: 1',
  'version: 2',
  'market: { type: mertn }',
  'market: { spot: 100 }',
  'market: { type: economy, curve: 0.03, assets: { a: { type: heston, rate: 0.03 } } }',
  'market: { type: economy, curve: 0.03, assets: { a: { type: heston } }, rates: { type: hull-white, drift: 0 } }',
  'claim: { type: european }',
  'hedge: { instruments: [{ type: call, moneynes: 1 }] }',
  'hedge: { instruments: [] }',
  'policy: { unit: [1] }',
  'steps: { train: { updates: many } }',
  'steps: { train: , evaluate: { market: { type: merton, spott: 1 } } }',
  'matrix: { m: { a: { loss: { type: msee } } } }',
  'matrix: { m: { a: { market: { volatilty: 0.2 } } } }',
])('an editor refuses %s', (text) => {
  expect(editorErrors(parse(completed(`${text}\n`)))).not.toEqual([]);
});
