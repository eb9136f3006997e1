import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Packing } from './packing.js';
import type { Rollout, RolloutPlan } from './rollout.js';

export type CodePath = 'avx512' | 'avx2' | 'portable';

export interface Kernel {
  /** Those that this CPU can run, fastest first. */
  readonly codePaths: readonly CodePath[];
  readonly Rollout: new (plan: RolloutPlan, codePath: CodePath) => Rollout;
  /** c = a × b, for matrices stored by rows: a is `rows × depth`, and b is `depth × columns`. */
  multiply(
    rows: number,
    depth: number,
    columns: number,
    a: Float32Array,
    b: Float32Array,
    c: Float32Array,
    codePath: CodePath,
  ): void;
  /** The `pack` of this package, on vectors. Only the addon has it. */
  readonly pack?: (...operands: [...Packing, codePath: CodePath]) => void;
  /** Runs multiply-adds as fast as one core can, and returns the number of floating-point operations. */
  spin(rounds: number, codePath: CodePath): number;
}

/**
 * Loads the compiled addon: the file that the variable `LONGHEDGE_KERNEL` names, or else this package's own build.
 * Throws an error that says why it cannot.
 */
export function loadKernel(): Kernel {
  const file = resolve(process.env.LONGHEDGE_KERNEL || fileURLToPath(new URL('../build/kernel.node', import.meta.url)));
  if (!existsSync(file)) {
    const failure = `${file}.failure`;
    throw new Error(`the kernel is not built${existsSync(failure) ? ` (${readFileSync(failure, 'utf8')})` : ''}`);
  }
  try {
    return createRequire(import.meta.url)(file) as Kernel;
  } catch (cause) {
    throw new Error(`the kernel does not load (${(cause as Error).message.split('\n')[0]})`, { cause });
  }
}
