import { availableParallelism } from 'node:os';
import type { EngineSetup, RunHooks, RunSpec, Session } from '../api.js';
import { Pool } from '../threads/pool.js';
import { assemble } from './assemble.js';
import { chooseMeans } from './means.js';
import { Pricer } from './pricing.js';
import { RunSession } from './session.js';
import { Workshop, type Means } from './workshop.js';

/** What the runs of a pipeline share. */
export class Plant {
  private readonly pool: Pool;
  private readonly pricer = new Pricer();

  constructor(private readonly setup: EngineSetup) {
    this.pool = new Pool(setup.source, setup.options?.threads ?? availableParallelism());
  }

  async equip(spec: RunSpec, hooks: RunHooks): Promise<{ workshop: Workshop; means: Means }> {
    this.pool.start();
    const run = assemble(spec, this.setup.catalogue);
    const means = await chooseMeans(run, this.setup.options ?? {}, hooks);
    return { workshop: new Workshop(run, this.pool, means, hooks), means };
  }

  async open(spec: RunSpec, hooks: RunHooks): Promise<Session> {
    const { workshop, means } = await this.equip(spec, hooks);
    return new RunSession(workshop, this.pricer, means);
  }

  close(): Promise<void> {
    return this.pool.close();
  }
}
