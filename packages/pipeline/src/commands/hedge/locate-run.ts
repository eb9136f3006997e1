import { existsSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { PipelineError } from '../../base/mistakes.js';
import { endOf, listedRuns } from './run-status.js';

const RUNS_SHOWN = 8;

const isRun = (folder: string): boolean => existsSync(join(folder, 'pipeline.yaml'));

/** Leaves out the runs that have ended and that `results.json` does not list: the study no longer has them. */
async function currentRuns(study: string, folders: readonly string[]): Promise<readonly string[]> {
  const listed = await listedRuns(study);
  const current = [];
  for (const folder of folders)
    if (!listed || listed.has(basename(folder)) || !(await endOf(folder))) current.push(folder);
  return current.length > 0 ? current : folders;
}

/** The folder of a run: `folder` itself, or the only run of the study that it holds. */
export async function locateRun(folder: string): Promise<string> {
  if (isRun(folder) && !existsSync(join(folder, 'results.json'))) return folder;
  const names = await readdir(folder).catch(() => undefined);
  const runs = await currentRuns(folder, (names ?? []).map((name) => join(folder, name)).filter(isRun));
  if (runs.length === 1) return runs[0];
  const message =
    runs.length > 0
      ? `this study has ${runs.length} runs; name the folder of one, such as ${runs.slice(0, RUNS_SHOWN).join(', ')}`
      : `${names ? 'this folder holds no run' : 'there is no such folder'}; name one that \`longhedge run\` wrote`;
  throw new PipelineError([{ file: folder, message }]);
}
