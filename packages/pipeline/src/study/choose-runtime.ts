import { InputError } from '@longhedge/core';
import { createEngine, type Catalogue, type RunEvent } from '@longhedge/engine';
import { reportInputError } from '../language/cross-check.js';
import { Findings } from '../yaml/findings.js';
import type { PlannedRun } from '../plan/plan.js';
import type { RunOptions } from '../base/options.js';
import type { Runtime } from '../plan/keys.js';

/** Blames the flag that asked for an engine or back end which cannot serve the run. */
function refusal(error: InputError, run: PlannedRun, { engine, backend }: RunOptions): Error {
  const findings = new Findings();
  const flags = Object.entries({ engine, backend }).filter(([, value]) => value !== undefined && value !== 'auto');
  const flag = flags.map(([name, value]) => `--${name} ${value}`).join(' ');
  if (run.tree.entries.has(String(error.key[0]))) reportInputError(error, run.tree, findings.report);
  else findings.report(flag ? { flag } : {}, [], error.message);
  return findings.toError();
}

/** Settles what `auto` means for a run before it starts, since the engine is a part of its keys. */
export async function chooseRuntime(
  run: PlannedRun,
  catalogue: Catalogue,
  options: RunOptions,
  emit: (event: RunEvent) => void,
): Promise<Runtime> {
  const { engine = 'auto', backend = 'auto', queue } = options;
  // Workers may have what this machine lacks.
  if (queue !== undefined && (engine === 'native' || engine === 'wasm')) return { engine };
  if (queue !== undefined && engine === 'tfjs' && backend !== 'auto') return { engine, backend };
  // A single thread loads no catalogue from a source.
  const probe = createEngine({
    catalogue,
    source: { module: '', argument: [] },
    options: { engine, backend, threads: 1 },
  });
  try {
    const session = await probe.open(run.spec, {
      emit,
      writeTable: () => Promise.reject(new Error('no step has run')),
    });
    return { engine: session.engine, ...(session.backend && { backend: session.backend }) };
  } catch (error) {
    throw InputError.is(error) ? refusal(error, run, options) : error;
  } finally {
    await probe.close();
  }
}
