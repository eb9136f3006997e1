import js from '@eslint/js';
import nx from '@nx/eslint-plugin';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { folderOrder } from './tools/eslint/folder-order.js';

const mayUse = (source, ...targets) => ({
  sourceTag: `layer:${source}`,
  onlyDependOnLibsWithTags: targets.map((target) => `layer:${target}`),
});

const boundaries = (...alsoInTests) => ({
  '@nx/enforce-module-boundaries': [
    'error',
    {
      // The kernel and the chart library load on first use, while their types are imported anywhere.
      checkDynamicDependenciesExceptions: ['@longhedge/.*'],
      depConstraints: [
        mayUse('core'),
        mayUse('kernel'),
        mayUse('data', 'core'),
        mayUse('plugin', 'core', 'data'),
        mayUse('steps', 'core', 'data'),
        mayUse('report', 'core', 'steps'),
        mayUse('engine', 'core', 'data', 'kernel', 'steps', ...alsoInTests),
        mayUse('runner', 'core', 'data', 'steps', 'engine', 'report', ...alsoInTests),
        mayUse('tools', 'core', 'data', 'kernel', 'plugin', 'steps', 'engine', 'report', 'runner'),
      ],
    },
  ],
});

export default typescript.config(
  { ignores: ['**/dist', '**/build', 'out', '.cache', '.nx'] },
  js.configs.recommended,
  ...typescript.configs.strict,
  {
    languageOptions: { globals: globals.node },
    plugins: { '@nx': nx },
    rules: {
      eqeqeq: 'error',
      ...boundaries(),
    },
  },
  {
    files: ['**/*.ts'],
    ignores: ['**/*.test.ts', '**/*.fixture.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  // Each folder imports only those before it.
  folderOrder('data', [
    'table',
    'dates',
    'prices',
    'records',
    'mortality',
    'scenarios',
    'curves',
    'options',
    'holdings',
    'history',
  ]),
  folderOrder('report', ['page', 'charts', 'results', 'sections']),
  folderOrder('engine', [
    'api',
    'plugins',
    'scenario',
    'ledger',
    'network',
    'statistics',
    'threads',
    'training',
    'valuation',
    'revaluation',
    'history',
    'desk',
    'session',
    'checks',
  ]),
  folderOrder('pipeline', [
    'manifest',
    'base',
    'yaml',
    'registry',
    'language',
    'inputs',
    'fit',
    'plan',
    'store',
    'runners',
    'study',
    'commands',
    'cli',
  ]),
  // The engine and the runner are tested on the real plug-ins.
  { files: ['**/*.test.ts', '**/*.fixture.ts'], rules: boundaries('plugin') },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
);
