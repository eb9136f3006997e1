import { InputError } from '@longhedge/core';
import type { EngineOptions, RunHooks } from '../api.js';
import { startBackend, type Backend } from './backend.js';
import { kernelExecutors, KERNELS, type KernelEngine } from './kernel.js';
import { networkOf } from './runner.js';
import { tfjsExecutors } from './tfjs.js';
import type { Run } from '../plugins/assemble.js';
import type { ExecutorFactory } from './executor.js';

/** How a run's network is executed. */
export interface Runtime {
  readonly engine: KernelEngine | 'tfjs';
  readonly backend?: 'node' | 'wasm';
  readonly executors: ExecutorFactory;
}

const HOW_TO_BUILD =
  process.platform === 'win32'
    ? ''
    : '. For the fast native engine, install a C++ compiler (g++ or clang++) and run: npm rebuild @longhedge/kernel';

/** Why a build of the kernel cannot serve the run, if it cannot. */
function obstacleTo(engine: KernelEngine, { spec, problem, policy }: Run): string | undefined {
  if (policy.kind === 'network' && problem.instruments.length > 0 && !networkOf(problem, policy).layers) {
    return `the policy ${spec.policy.type} does not describe its layers to the kernel`;
  }
  try {
    KERNELS[engine]();
    return undefined;
  } catch (error) {
    return `${(error as Error).message}${engine === 'native' ? HOW_TO_BUILD : ''}`;
  }
}

const onKernel = (engine: KernelEngine): Runtime => ({ engine, executors: kernelExecutors(engine) });

async function tfjsOn(backend: Backend): Promise<Runtime> {
  return { engine: 'tfjs', backend, executors: tfjsExecutors(await startBackend(backend)) };
}

/** Takes the engine and back end that were asked for, or under `auto` the fastest that work, and says why. */
export async function chooseRuntime(run: Run, options: EngineOptions, hooks: RunHooks): Promise<Runtime> {
  const { engine = 'auto', backend = 'auto' } = options;
  if (engine === 'auto') {
    const native = obstacleTo('native', run);
    if (native === undefined) return onKernel('native');
    const wasm = obstacleTo('wasm', run);
    const message = `Taking the slower ${wasm === undefined ? 'wasm' : 'tfjs'} engine, because ${wasm ?? native}`;
    hooks.emit({ type: 'notice', message });
    if (wasm === undefined) return onKernel('wasm');
  } else if (engine !== 'tfjs') {
    const obstacle = obstacleTo(engine, run);
    if (obstacle === undefined) return onKernel(engine);
    throw new InputError(`the ${engine} engine cannot run, because ${obstacle}`);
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
