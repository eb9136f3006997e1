import { contentFaults } from './contents.js';

const SOUND = {
  'package.json': JSON.stringify({
    name: '@longhedge/example',
    exports: { '.': { types: './dist/index.d.ts', default: './dist/index.js' } },
    bin: { example: 'bin/example.js' },
    dependencies: { yaml: '^2.0.0' },
    peerDependencies: { '@scope/peer': '^1.0.0' },
  }),
  'README.md': 'What it is',
  LICENSE: 'MIT',
  'bin/example.js': "import '../dist/index.js';",
  'dist/index.js': "import 'node:fs'; import 'yaml/util'; // import 'in-a-comment';",
  'dist/index.d.ts': "import type { Peer } from '@scope/peer/types';",
};

function faults(changes: Record<string, string | undefined>) {
  const files = Object.entries({ ...SOUND, ...changes }).filter(([, text]) => text !== undefined);
  return contentFaults(new Map(files), (path) => path === 'src/index.ts');
}

test('a sound package has no faults', () => {
  expect(faults({})).toEqual([]);
});

test.each(['README.md', 'LICENSE', 'dist/index.d.ts', 'bin/example.js'])('%s must be there', (file) => {
  expect(faults({ [file]: undefined })).toEqual([`${file} is missing`]);
});

test.each(['dist/a.test.d.ts', 'dist/a.fixture.d.ts', 'dist/.tsbuildinfo', 'build/kernel.node', 'src/index.ts'])(
  '%s must not be there',
  (file) => {
    expect(faults({ [file]: '0' })).toEqual([`${file} should not be published`]);
  },
);

test('the output of a deleted source is stale', () => {
  expect(faults({ 'dist/old.js': '0', 'dist/old.d.ts': 'export {};' })).toEqual(['dist/old.js has no source']);
});

test.each([
  ['dist/index.js', "export * from 'ajv/dist/core.js';", 'ajv, which is not a dependency'],
  ['dist/index.js', "await import('vega');", 'vega, which is not a dependency'],
  ['dist/index.js', "const tf = require('@tensorflow/tfjs');", '@tensorflow/tfjs, which is not a dependency'],
  ['dist/index.d.ts', "export type A = import('ajv').Ajv;", 'ajv, which is not a dependency'],
  ['dist/index.js', "import './gone.js';", './gone.js, which is missing'],
])('%s may not say %s', (file, text, fault) => {
  expect(faults({ [file]: text })).toEqual([`${file} imports ${fault}`]);
});
