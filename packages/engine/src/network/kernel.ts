import {
  loadKernel,
  loadWebAssemblyKernel,
  pack,
  type CodePath,
  type Kernel,
  type KernelLayer,
} from '@longhedge/kernel';
import type { ExecutorFactory } from './executor.js';

/** How each engine but `tfjs` loads its build of the kernel. */
export const KERNELS = { native: loadKernel, wasm: loadWebAssemblyKernel };
export type KernelEngine = keyof typeof KERNELS;

/** Runs networks that describe their layers on the kernel: by default, on its fastest code path. */
export function kernelExecutors(engine: KernelEngine, codePath?: CodePath): ExecutorFactory {
  let kernel: Kernel | undefined;
  const loaded = (): Kernel => (kernel ??= KERNELS[engine]());
  const path = (): CodePath => codePath ?? loaded().codePaths[0];
  return {
    multiply: (...operands) => loaded().multiply(...operands, path()),
    pack: (...operands) => {
      const own = loaded().pack;
      if (own) own(...operands, path());
      else pack(...operands);
    },
    slots: () => 1,
    create: (plan, network) => {
      const all = network.layers ?? [];
      const band = all.at(-1)?.type === 'band';
      const layers = (band ? all.slice(0, -1) : all) as readonly KernelLayer[];
      const rollout = new (loaded().Rollout)({ ...plan, layers, band }, path());
      const { tile } = rollout;
      return {
        load: (parameters) => rollout.load(parameters),
        drain: (gradient) => rollout.drain(gradient),
        run: (slots, setSlopes) => {
          for (const slot of slots) {
            // A tile goes backward at once, while its activations are still in the cache.
            for (let first = 0; first < slot.count; first += tile) {
              rollout.forward(slot.inputs, first, slot.wealth, slot.positions, slot.history);
              if (!setSlopes) continue;
              setSlopes(slot, first, Math.min(first + tile, slot.count));
              rollout.backward(slot.inputs, slot.slopes, slot.historySlopes);
            }
          }
        },
      };
    },
  };
}
