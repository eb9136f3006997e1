import { InputError } from '@longhedge/core';
import { loadKernel } from '@longhedge/kernel';
import type { EngineOptions, RunHooks } from '../api.js';
import { startBackend, type Backend } from './backend.js';
import { nativeExecutors } from './native.js';
import { networkOf } from './runner.js';
import { tfjsExecutors } from './tfjs.js';
import type { Run } from '../plugins/assemble.js';
import type { ExecutorFactory } from './executor.js';

/** How a run's network is executed. */
export interface Runtime {
  readonly engine: 'native' | 'tfjs';
  readonly backend?: 'node' | 'wasm';
  readonly executors: ExecutorFactory;
}

const HOW_TO_BUILD =
  'For the fast native engine, install a C++ compiler (g++ or clang++) and run: npm rebuild @longhedge/kernel';

/** Why the kernel cannot serve the run, if it cannot. */
function nativeObstacle({ spec, problem, policy }: Run): string | undefined {
  if (policy.kind === 'network' && problem.instruments.length > 0 && !networkOf(problem, policy).layers) {
    return `the policy ${spec.policy.type} does not describe its layers to the kernel`;
  }
  try {
    loadKernel();
    return undefined;
  } catch (error) {
    return `${(error as Error).message}. ${HOW_TO_BUILD}`;
  }
}

async function tfjsOn(backend: Backend): Promise<Runtime> {
  return { engine: 'tfjs', backend, executors: tfjsExecutors(await startBackend(backend)) };
}

/** Takes the engine and back end that were asked for, or under `auto` the fastest that work, and says why. */
export async function chooseRuntime(run: Run, options: EngineOptions, hooks: RunHooks): Promise<Runtime> {
  const { engine = 'auto', backend = 'auto' } = options;
  if (engine !== 'tfjs') {
    const obstacle = nativeObstacle(run);
    if (obstacle === undefined) return { engine: 'native', executors: nativeExecutors() };
    if (engine === 'native') throw new InputError(`the native engine cannot run, because ${obstacle}`);
    hooks.emit({ type: 'notice', message: `Taking the slower tfjs engine, because ${obstacle}` });
  }
  try {
    return await tfjsOn(backend === 'auto' ? 'node' : backend);
  } catch (error) {
    const reason = (error as Error).message;
    if (backend !== 'auto') throw new InputError(`the ${backend} back end of TensorFlow.js cannot run: ${reason}`);
    hooks.emit({ type: 'notice', message: `Taking WebAssembly, because @tensorflow/tfjs-node cannot run: ${reason}` });
    return tfjsOn('wasm');
  }
}
