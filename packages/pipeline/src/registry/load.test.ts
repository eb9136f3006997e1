import { BASE, mistakesOf, pluginSource, settingsOf, study } from '../pipeline.fixture.js';
import threadCatalogue from './catalogue.js';
import { catalogueSource, createCatalogue } from './container.js';
import { loadPlugins } from './load.js';

const module = (...plugins: string[]) => `export default [${plugins.join(', ')}];`;

test('files and packages load from the folder of the pipeline, as ES modules or CommonJS', async () => {
  const text = `${BASE}plugins: [./a b/one.mjs, ./two.cjs, esm-only, ./two.cjs, '@longhedge/losses']
steps: { one: , two: , three: }`;
  const [{ steps }] = await settingsOf(text, [], {
    'a b/one.mjs': `export default ${pluginSource('step', 'one')};`,
    'two.cjs': `exports.default = ${pluginSource('step', 'two')};`,
    'node_modules/esm-only/package.json': '{ "type": "module", "exports": { "import": "./main.js" } }',
    'node_modules/esm-only/main.js': module(pluginSource('step', 'three')),
  });
  expect(steps).toEqual({ one: { type: 'one' }, two: { type: 'two' }, three: { type: 'three' } });
});

test.each([
  ['throw new Error("no licence")', 'cannot load the plug-in "./p.mjs": no licence'],
  ['export const a = 1;', 'no default export'],
  ['export default () => 1;', 'its default export is not a plug-in'],
  [module(pluginSource('markets', 'x')), 'item 0 of its default export needs a `kind`'],
  [module(pluginSource('loss', 'x', 'create: 1')), '("x") needs a `create` function'],
  [module(pluginSource('loss', 'x', 'schema: {}')), '("x") needs a `schema`'],
  [module(pluginSource('loss', 'x', 'load: {}')), '("x") has a `load` that must be a function'],
  [module(pluginSource('market', 'x', 'fit: true')), '("x") has a `fit` that must be a function'],
  [module(pluginSource('loss', 'x', 'schema: { properties: { $data: {} } }')), 'reserved'],
])('the plug-in %s is named where it is listed', async (source, message) => {
  const mistakes = await mistakesOf(`${BASE}plugins: [./p.mjs]\nloss: { type: x }`, [], { 'p.mjs': source });
  expect(mistakes).toEqual([expect.stringContaining(message)]);
  expect(mistakes[0]).toMatch(/^4:11 plugins\[0\]: .*"\.\/p\.mjs"/);
});

test('a name that leads nowhere gets advice', async () => {
  expect(await mistakesOf(`${BASE}plugins: [./absent.js, p.mjs, ./]`, [], { 'p.mjs': '' })).toEqual(
    ['there is no file', 'write ./p.mjs', 'is a folder'].map((text) => expect.stringContaining(text)),
  );
});

test('a faulty schema is blamed on its plug-in, and nested keys are checked', async () => {
  const schemaOf = (property: string) => `schema: { properties: { a: ${property} } }`;
  const files = {
    'p.mjs': module(
      pluginSource('step', 'faulty', schemaOf(`{ type: 'numbr' }`)),
      pluginSource('step', 'nested', schemaOf(`{ type: 'object', properties: { inner: {} }, required: ['inner'] }`)),
    ),
  };
  expect(
    await mistakesOf(`${BASE}plugins: [./p.mjs]\nsteps: { faulty: , nested: { a: { iner: 1 } } }`, [], files),
  ).toEqual(
    ['"faulty" has a faulty schema', 'steps.nested.a.inner: is missing', 'did you mean "inner"?'].map((text) =>
      expect.stringContaining(text),
    ),
  );
});

test('the container and a thread find the same plug-ins, by kind and type', async () => {
  const { folder } = study('', { 'p.mjs': module(pluginSource('step', 'mse')) });
  const sources = await loadPlugins(['./p.mjs'], folder, (_index, message) => {
    throw new Error(message);
  });
  const container = createCatalogue(sources);
  const thread = await threadCatalogue(catalogueSource(sources).argument);
  for (const catalogue of [container, thread]) {
    expect(catalogue.find('step', 'mse')).toBe(sources.at(-1)?.plugins[0]);
    expect(catalogue.find('loss', 'mse')).toMatchObject({ kind: 'loss', type: 'mse' });
    expect(catalogue.find('market', 'mse')).toBeUndefined();
  }
  expect(container.list('step')).toEqual(thread.list('step'));
});
