import type { StoredPolicy } from '@longhedge/engine';
import { withoutData } from '../inputs/loader.js';
import type { PlannedRun } from '../plan/plan.js';
import { blocksOf, keyOf } from '../plan/keys.js';
import { seal } from './stored.js';

/** What `policy.json` holds beside the policy: the digests of what it was trained on. */
export interface Origin {
  /** By the names of the input files. */
  readonly inputs: Readonly<Record<string, string>>;
  readonly settings: string;
}

/** Of the blocks as `pipeline.yaml` has them, so that a key which a later release adds does not change it. */
export function settingsDigest({
  market,
  claim,
  hedge,
}: Partial<Record<'market' | 'claim' | 'hedge', unknown>>): string {
  return keyOf({ market, claim, hedge });
}

export function policyFileText(policy: StoredPolicy, { spec, files }: PlannedRun): string {
  const origin: Origin = {
    inputs: Object.fromEntries(files.map(({ name, digest }) => [name, digest])),
    settings: settingsDigest(withoutData(blocksOf(spec))),
  };
  return seal({ ...policy, ...origin });
}

/** The policy alone, from what its file holds. */
export const policyOf = (content?: object): unknown => ({
  ...content,
  checksum: undefined,
  inputs: undefined,
  settings: undefined,
});
