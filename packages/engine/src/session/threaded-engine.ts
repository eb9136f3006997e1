import type { Solution } from '@longhedge/core';
import type { EngineSetup, RunHooks, RunSpec, Session } from '../api.js';
import { Pricer } from '../valuation/pricer.js';
import { availableCores } from '../threads/cores.js';
import { Pool } from '../threads/pool.js';
import { assemble } from '../plugins/assemble.js';
import { chooseRuntime } from '../network/runtime.js';
import { JOB_TYPES } from './jobs.js';
import { RunSession } from './session.js';
import { RunContext } from '../threads/run-context.js';

/** The threads and the known prices and solutions that the runs of a pipeline share. */
export class ThreadedEngine {
  private readonly pool: Pool;
  private readonly solutions = new Map<string, Solution>();
  private readonly pricer = new Pricer();

  constructor(private readonly setup: EngineSetup) {
    this.pool = new Pool(setup.source, setup.options?.threads ?? availableCores(), JOB_TYPES);
  }

  async contextFor(spec: RunSpec, hooks: RunHooks): Promise<RunContext> {
    this.pool.start();
    const run = assemble(spec, this.setup.catalogue);
    const runtime = await chooseRuntime(run, this.setup.options ?? {}, hooks);
    return new RunContext(run, this.pool, runtime, hooks, this.solutions);
  }

  async open(spec: RunSpec, hooks: RunHooks): Promise<Session> {
    return new RunSession(await this.contextFor(spec, hooks), this.pricer);
  }

  close(): Promise<void> {
    return this.pool.close();
  }
}
