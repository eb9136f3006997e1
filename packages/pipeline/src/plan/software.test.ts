import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createPlan } from './plan.js';
import { MANIFEST } from '../manifest.js';
import { BASE, pluginSource, study } from '../pipeline.fixture.js';
import { catalogueOf } from '../registry/catalogue.js';
import { keySteps } from './keys.js';
import { Installation } from './software.js';

const manifest = (version: string) => JSON.stringify({ name: 'mine', version, type: 'module', exports: './index.js' });

test('the versions of longhedge and of a plug-in package are in the keys, and a worker names what differs', async () => {
  const { file, folder } = study(`plugins: [mine]\n${BASE}steps: { train: , mine: }`, {
    'node_modules/mine/package.json': manifest('1.0.0'),
    'node_modules/mine/index.js': `export default ${pluginSource('step', 'mine')};`,
  });
  const { sources, runs } = await createPlan(file, {});
  const keys = (installation: Installation) =>
    keySteps(runs[0].spec, { engine: 'native' }, catalogueOf(sources), installation).map(({ key }) => key);
  const first = new Installation(sources);
  const needed = first.softwareFor('mine');
  expect(first.packages).toMatchObject({
    '@longhedge/pipeline': MANIFEST.version,
    '@longhedge/kernel': expect.any(String),
  });
  expect(first.shortfall(needed)).toBeUndefined();

  const upgraded = new Installation(sources);
  upgraded.packages['@longhedge/engine'] = '99.0.0';
  expect(keys(upgraded).filter((key) => keys(first).includes(key))).toEqual([]);
  expect(upgraded.shortfall(needed)).toContain('has @longhedge/engine in version 99.0.0');

  writeFileSync(join(folder, 'node_modules/mine/package.json'), manifest('1.0.1'));
  const second = new Installation(sources);
  expect(keys(second).map((key) => keys(first).includes(key))).toEqual([true, false]);
  expect(second.shortfall(needed)).toBe('has the plug-in mine with other content or in another version');
});
