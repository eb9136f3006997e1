import { progress } from '../shared/command.js';
import { perturb, requireAgreement, type Agreement } from './agreement.js';
import type { Arena } from './arena.js';
import type { Client } from './client.js';
import { isPeer, type ContenderName } from './contenders.js';
import type { BareJob, Operations } from './protocol.js';

/** A contender that is set up and has been checked. */
export interface Entrant {
  readonly name: ContenderName;
  readonly client: Client;
  readonly setupSeconds: number;
  readonly agreement: Agreement;
}

/** The contenders of one job, each in a process of its own. */
export interface Field {
  readonly setup: Operations['setup']['request'];
  /** Floating-point operations in one update's matrix products. */
  readonly flops: number;
  readonly native: Client;
  /** `native` comes first. */
  readonly entrants: readonly Entrant[];
}

/** Starts `native` and its rivals one at a time, so that none compiles beside another, and checks that they agree. */
export async function prepareField(arena: Arena, job: BareJob, rivals: readonly ContenderName[]): Promise<Field> {
  const native = arena.start('native');
  const { features, weights, flops } = await native.ask('describe', { job });
  const setup = { job: { ...job, features }, weights };
  const { seconds } = await native.ask('setup', setup);
  const probe = { weights: perturb(weights) };
  const reference = await native.ask('check', probe);

  const entrants: Entrant[] = [
    { name: 'native', client: native, setupSeconds: seconds, agreement: { loss: 0, gradient: 0 } },
  ];
  for (const name of rivals) {
    progress(`  setting up and checking ${name}`);
    const client = arena.start(name);
    const { seconds: setupSeconds } = await client.ask('setup', setup);
    const reply = await client.ask('check', isPeer(name) ? { ...probe, prices: reference.prices } : probe);
    entrants.push({ name, client, setupSeconds, agreement: requireAgreement(name, reply, reference) });
  }
  return { setup, flops, native, entrants };
}
