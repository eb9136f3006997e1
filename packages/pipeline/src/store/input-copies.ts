import { link, readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { KnownFile } from '../inputs/files.js';
import { START_COPY } from '../inputs/policies.js';
import type { PlannedRun } from '../plan/plan.js';
import { inspect, remove } from './disk.js';

const COPY = /^[\da-f]{16}\.input$/;

/** The name, in a run's folder, of the copy of the input file that has this digest. */
export const copyName = (digest: string): string => `${digest.slice(0, 16)}.input`;

/** Where each file was last copied to, so that the runs of a study share one copy on the disk. */
const copies = new WeakMap<KnownFile, string>();

/** The files that the run cannot be opened without: all but those that only a step names, such as a backtest's. */
function neededFiles({ files, spec: { market, claim, hedge, policy, loss, steps } }: PlannedRun): KnownFile[] {
  const [own, ofSteps] = [JSON.stringify([market, claim, hedge, policy, loss]), JSON.stringify(steps)];
  return files.filter(({ name }) => own.includes(JSON.stringify(name)) || !ofSteps.includes(JSON.stringify(name)));
}

/** A policy's copy is not named by its content, which must therefore be compared. */
const holds = async (path: string, { copy, bytes }: KnownFile): Promise<boolean> =>
  copy === undefined || (await readFile(path)).equals(bytes);

async function linkCopy(file: KnownFile, path: string): Promise<boolean> {
  const earlier = copies.get(file);
  if (earlier === undefined) return false;
  return link(earlier, path).then(
    () => true,
    () => false,
  );
}

/**
 * Keeps copies of a run's inputs in its folder, so that `hedge` finds them wherever the folder is moved, and of the
 * policies that it starts from, which its own may replace.
 */
export async function keepInputs(
  folder: string,
  run: PlannedRun,
  write: (name: string, bytes: Uint8Array) => Promise<void>,
): Promise<void> {
  const wanted = new Map(neededFiles(run).map((file) => [copyName(file.digest), file]));
  for (const file of run.files) if (file.copy) wanted.set(file.copy, file);
  for (const [name, file] of wanted) {
    const path = join(folder, name);
    const isThere = (await inspect(path, 'file'))?.size === file.bytes.length && (await holds(path, file));
    if (!isThere && !(await linkCopy(file, path))) await write(name, file.bytes);
    copies.set(file, path);
  }
  for (const name of await readdir(folder))
    if ((COPY.test(name) || START_COPY.test(name)) && !wanted.has(name)) await remove(join(folder, name));
}
