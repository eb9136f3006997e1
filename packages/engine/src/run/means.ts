import { InputError } from '@longhedge/core';
import { loadKernel } from '@longhedge/kernel';
import type { EngineOptions, RunHooks } from '../api.js';
import { startBackend, type Backend } from '../network/backend.js';
import { nativeExecutors } from '../network/native.js';
import { networkOf } from '../network/runner.js';
import { tfjsExecutors } from '../network/tfjs.js';
import type { Run } from './assemble.js';
import type { Means } from './workshop.js';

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

async function tfjsOn(backend: Backend): Promise<Means> {
  return { engine: 'tfjs', backend, executors: tfjsExecutors(await startBackend(backend)) };
}

/** Takes the engine and back end that were asked for, or under `auto` the fastest that work, and says why. */
export async function chooseMeans(run: Run, options: EngineOptions, hooks: RunHooks): Promise<Means> {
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
