// An Nx plug-in that gives every package the same four targets. nx.json defines the inputs that they name, and the
// `nx` key of a package.json overrides either for that package.
import { dirname } from 'node:path';

const JEST = 'node --experimental-vm-modules --disable-warning=ExperimentalWarning node_modules/jest/bin/jest.js';
// tsc leaves the output of a deleted source file behind, and the cache would then keep it.
const CLEAN = `node --eval "fs.rmSync('dist', { recursive: true, force: true })"`;

const targetsOf = (root) => ({
  // tsc emits as it checks, and the dependents are checked against the declarations that it emits.
  typecheck: {
    command: `${CLEAN} && tsc --project .`,
    options: { cwd: root },
    dependsOn: ['^typecheck'],
    inputs: ['production', 'typescript', { dependentTasksOutputFiles: '**/*.d.ts', transitive: true }, '^typings'],
    outputs: ['{projectRoot}/dist'],
    cache: true,
  },
  // A package with more to build than TypeScript, such as the kernel, gives this a command.
  build: { executor: 'nx:noop', dependsOn: ['typecheck', '^build'], inputs: ['production'], outputs: [], cache: true },
  lint: {
    command: `eslint --max-warnings 0 ${root} && prettier --check ${root}`,
    inputs: ['default', 'linters'],
    outputs: [],
    cache: true,
  },
  test: {
    // --roots takes a list, so an option must end it before any arguments that Nx passes on.
    command: `${JEST} --roots=${root} --rootDir=.`,
    // Nx turns colours on, which would reach the programs whose output the tests read.
    options: { env: { FORCE_COLOR: '0' } },
    dependsOn: ['build'],
    inputs: [
      ...['default', '^production', 'typescript', 'jest', 'readByTests', 'machine'],
      { dependentTasksOutputFiles: '**/*.{node,wasm}', transitive: true },
    ],
    outputs: [],
    cache: true,
    // jest spreads one package's files over the cores.
    parallelism: false,
  },
});

export const createNodes = [
  '{packages/*,tools}/package.json',
  (manifests) =>
    manifests.map((manifest) => {
      const root = dirname(manifest);
      return [manifest, { projects: { [root]: { targets: targetsOf(root) } } }];
    }),
];
