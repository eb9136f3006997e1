import { loadKernel } from '@longhedge/kernel';
import { startBackend } from './backend.js';
import { kernelExecutors } from './kernel.js';
import { tfjsExecutors } from './tfjs.js';

function codePaths() {
  try {
    return loadKernel().codePaths;
  } catch {
    return [];
  }
}

const hasNode = await startBackend('node').then(Boolean, () => false);
export const withKernel = testNeeding('the compiled kernel', codePaths().length > 0);

const onTfjs = (backend, test) => ({
  name: `tfjs on ${backend}`,
  options: { engine: 'tfjs', backend },
  test,
  means: async () => ({ engine: 'tfjs', executors: tfjsExecutors(await startBackend(backend)) }),
});

const onKernel = (codePath) => ({
  name: `native on ${codePath}`,
  options: { engine: 'native' },
  test: withKernel,
  means: async () => ({ engine: 'native', executors: kernelExecutors('native', codePath) }),
});

const ON_WASM = {
  name: 'wasm',
  options: { engine: 'wasm' },
  test,
  means: async () => ({ engine: 'wasm', executors: kernelExecutors('wasm') }),
};

/** Every way to run a network on this machine, each with the `test` that skips where it is absent. */
export const BACKENDS = [onTfjs('wasm', test), onTfjs('node', testNeeding('tfjs-node', hasNode))];
export const ENGINES = [...BACKENDS, ON_WASM, ...Array.from(new Set([...codePaths(), 'portable']), onKernel)];
