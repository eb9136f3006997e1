import { existsSync } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { InputError } from '@longhedge/core';
import { RUN_FILES } from '../base/file-names.js';
import { missingFile, resolvePath } from '../base/paths.js';
import { isRecord, printable } from '../base/text.js';
import type { KnownFile } from './files.js';
import { unseal, VERSION } from './seal.js';

const RUNS_SHOWN = 8;

/** A run's copy of a policy that it started from. The name begins with the digest of the training's settings. */
export const START_COPY = /^[\da-f]{16}\.start$/;

/** Who asks for a stored policy: the id of the run, and the name that its own copy of that policy has. */
export interface PolicyReader {
  readonly run: string;
  readonly copy: string;
}

/** Gives the file that a pipeline's `path` to a stored policy stands for. Rejects with an `InputError`. */
export type PolicyLocator = (path: string, reader: PolicyReader) => Promise<{ path: string; note?: string }>;

const isRun = (folder: string): boolean =>
  [RUN_FILES.pipeline, RUN_FILES.policy].some((name) => existsSync(join(folder, name)));

/** In a study's folder, the run with this id or else the only one. Any other folder is itself the run's. */
async function runFolder(written: string, folder: string, id: string): Promise<string> {
  if (existsSync(join(folder, RUN_FILES.policy))) return folder;
  const runs = (await readdir(folder)).filter((name) => isRun(join(folder, name))).sort();
  if (runs.length === 0) return folder;
  if (runs.length === 1 || runs.includes(id)) return join(folder, runs.length === 1 ? runs[0] : id);
  const names = printable(runs.slice(0, RUNS_SHOWN).join(', '));
  throw new InputError(
    `${written} has ${runs.length} runs, and none is called ${id}; name the folder of one: ${names}`,
  );
}

/**
 * Finds stored policies on this machine, as seen from `directory`. A run may write into the folder that it starts from,
 * and so replace that policy. Its copy then stands in, so that the same command resumes it or keeps its results.
 */
export function policyLocator(directory: string): PolicyLocator {
  return async (path, { run, copy }) => {
    const [whole, written] = [resolvePath(directory, path), printable(path)];
    const isFolder = (await stat(whole).catch(() => undefined))?.isDirectory();
    if (!isFolder && basename(whole) !== RUN_FILES.policy) return { path };
    const folder = isFolder ? await runFolder(written, whole, run) : dirname(whole);
    const names = await readdir(folder).catch(() => undefined);
    if (!names) throw new InputError(`${written}: ${missingFile(path, whole)}`);
    if (names.includes(copy)) {
      const note = `${written} holds this very training, which therefore starts from the same policy as it did there`;
      return { path: join(folder, copy), note };
    }
    if (names.includes(RUN_FILES.policy)) return { path: join(folder, RUN_FILES.policy) };
    const copies = names.filter((name) => START_COPY.test(name));
    if (copies.length === 1) {
      const note = `the training in ${written} is unfinished, so this one starts from the policy that it started from`;
      return { path: join(folder, copies[0]), note };
    }
    const cause = isRun(folder) ? 'its training is not finished' : 'name a folder that `longhedge run` wrote';
    throw new InputError(`${written} has no ${RUN_FILES.policy}; ${cause}`);
  };
}

/** What a `policy.json` holds, once its version and its checksum are found right. */
export function parsePolicy({ name, bytes }: KnownFile): Readonly<Record<string, unknown>> {
  const refuse = (cause: string): InputError => new InputError(`${printable(name)} ${cause}`);
  let stored: Readonly<Record<string, unknown>> | undefined;
  let isIntact = false;
  try {
    const value: unknown = JSON.parse(new TextDecoder().decode(bytes));
    stored = isRecord(value) ? value : undefined;
    isIntact = unseal(stored) !== undefined;
  } catch {
    stored = undefined;
  }
  if (Number.isInteger(stored?.version) && Number(stored?.version) > VERSION)
    throw refuse(`has version ${stored?.version}, and this longhedge reads version ${VERSION}; upgrade longhedge`);
  if (!stored || !isRecord(stored.policy))
    throw refuse(`is not a stored policy; name a run's folder or its ${RUN_FILES.policy}`);
  if (!isIntact) throw refuse('holds a policy that is damaged or was edited');
  return stored;
}
