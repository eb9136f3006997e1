import { createRequire } from 'node:module';
import type { Tf } from '@longhedge/core';
import { addTensorMethods } from './tensor-methods.js';

export type Backend = 'node' | 'wasm';

const require = createRequire(import.meta.url);

/** tfjs-node 4.22 calls helpers that Node 23 removed from `util`. */
function restoreUtilHelpers(): void {
  const util = require('node:util') as Record<string, unknown>;
  util.isNullOrUndefined = (value: unknown): boolean => value === null || value === undefined;
  util.isArray = Array.isArray;
}

/** Under Node, tfjs-core leaves it to tfjs-layers to register the gradients of its operations. */
function load(): Tf {
  const tf = { ...require('@tensorflow/tfjs-core'), ...require('@tensorflow/tfjs-layers') } as Tf;
  addTensorMethods(tf);
  return tf;
}

function register(backend: Backend): void {
  if (backend === 'wasm') return void require('@tensorflow/tfjs-backend-wasm');
  process.env.TF_CPP_MIN_LOG_LEVEL ??= '3';
  restoreUtilHelpers();
  require('@tensorflow/tfjs-node');
}

/**
 * While it starts, TensorFlow.js advertises and warns on the console, and its WebAssembly module takes over the
 * handling of the process's uncaught errors. Neither is a library's business.
 */
async function quietly<T>(action: () => Promise<T>): Promise<T> {
  const { warn } = console;
  const emitter: NodeJS.EventEmitter = process;
  const events = ['uncaughtException', 'unhandledRejection'];
  const before = events.flatMap((event) => emitter.listeners(event));
  console.warn = () => undefined;
  try {
    return await action();
  } finally {
    console.warn = warn;
    for (const event of events) {
      const added = emitter.listeners(event).filter((listener) => !before.includes(listener));
      for (const listener of added) emitter.off(event, listener as () => void);
    }
  }
}

/**
 * Makes `backend` the current one, and proves it with a gradient: an import can succeed where operations fail.
 * Rejects with a one-line reason.
 */
export function startBackend(backend: Backend): Promise<Tf> {
  return quietly(async () => {
    try {
      const tf = load();
      register(backend);
      if (!(await tf.setBackend(backend === 'node' ? 'tensorflow' : 'wasm'))) throw new Error('it did not start');
      const slope = tf.tidy(
        () =>
          tf
            .grad((x) => tf.sum(tf.matMul(x, x)))(tf.tensor2d([[3]]))
            .dataSync()[0],
      );
      if (slope !== 6) throw new Error(`it gave ${slope} as the slope of x² at 3`);
      return tf;
    } catch (cause) {
      const [line] = (cause as Error).message.split('\n');
      const absent = /Cannot find module|can not be found/.test(line);
      throw new Error(absent ? 'it is not installed, or its binding is not built' : line, { cause });
    }
  });
}
