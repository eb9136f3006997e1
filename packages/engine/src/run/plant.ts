import type { EngineSetup, RunHooks, RunSpec, Session } from '../api.js';
import { Pricer } from '../pricing/pricer.js';
import { availableCores } from '../threads/cores.js';
import { Pool } from '../threads/pool.js';
import { assemble } from './assemble.js';
import { chooseMeans } from './means.js';
import { RunSession } from './session.js';
import { Workshop } from './workshop.js';

/** What the runs of a pipeline share. */
export class Plant {
  private readonly pool: Pool;
  private readonly pricer = new Pricer();

  constructor(private readonly setup: EngineSetup) {
    this.pool = new Pool(setup.source, setup.options?.threads ?? availableCores());
  }

  async equip(spec: RunSpec, hooks: RunHooks): Promise<Workshop> {
    this.pool.start();
    const run = assemble(spec, this.setup.catalogue);
    const means = await chooseMeans(run, this.setup.options ?? {}, hooks);
    return new Workshop(run, this.pool, means, hooks);
  }

  async open(spec: RunSpec, hooks: RunHooks): Promise<Session> {
    return new RunSession(await this.equip(spec, hooks), this.pricer);
  }

  close(): Promise<void> {
    return this.pool.close();
  }
}
