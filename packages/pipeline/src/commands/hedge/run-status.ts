import { readFile, realpath } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { RESULT_FILES, RUN_FILES } from '../../base/file-names.js';
import { isRecord } from '../../base/text.js';

type Json = Readonly<Record<string, unknown>>;

/** These files only add to what is said of a run, so one that cannot be read counts as absent. */
async function readRecord(file: string): Promise<Json | undefined> {
  try {
    const value: unknown = JSON.parse(await readFile(file, 'utf8'));
    return isRecord(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

/** The runs that the `results.json` of a study lists, by id. */
export async function listedRuns(study: string): Promise<Map<unknown, Json> | undefined> {
  const runs = (await readRecord(join(study, RESULT_FILES.json)))?.runs;
  return Array.isArray(runs) ? new Map(runs.filter(isRecord).map((run) => [run.id, run])) : undefined;
}

/** How the run in `folder` ended, and whether a step left a policy. Undefined while it has not ended. */
export async function endOf(folder: string): Promise<{ error?: unknown; trained: boolean } | undefined> {
  const { ending, policies } = (await readRecord(join(folder, RUN_FILES.steps))) ?? {};
  if (!isRecord(ending)) return undefined;
  return { error: ending.error, trained: isRecord(policies) && Object.keys(policies).length > 0 };
}

/** Why the run in `folder` has no `policy.json`, and what gives it one. */
export async function whyNoPolicy(folder: string): Promise<string> {
  const end = await endOf(folder);
  if (!end) return 'the run has no policy yet; let its training finish';
  if (end.error !== undefined) return `the run has no policy, because it failed: ${String(end.error)}`;
  return end.trained
    ? "the run's policy is missing; running its pipeline again restores it"
    : 'the run has no train step, so it stored no policy; add `train: {}` as the first of its steps, and run it again';
}

/** A warning when the study that holds the run in `folder` no longer stands behind it. */
export async function staleness(folder: string): Promise<string | undefined> {
  const path = await realpath(folder);
  const [id, runs] = [basename(path), await listedRuns(dirname(path))];
  if (runs?.get(id)?.outdated) {
    return `the run ${id} is outdated: its pipeline has changed since it was computed; run that again without --only`;
  }
  if (!runs || runs.has(id)) return undefined;
  return (await endOf(path))
    ? `the study no longer has the run ${id}: ${RESULT_FILES.json} does not list it, so it is left from an earlier pipeline`
    : `the run ${id} has not ended, and ${RESULT_FILES.json} does not list it; run its pipeline again`;
}

/** A warning when a step found the policy in `folder` to be a bet. */
export async function betWarning(folder: string): Promise<string | undefined> {
  const { steps } = (await readRecord(join(folder, RUN_FILES.steps))) ?? {};
  const found = [steps].flat().find((step) => isRecord(step) && isRecord(step.result) && step.result.bet === true);
  if (!isRecord(found)) return undefined;
  return `the step ${String(found.name)} found this policy to be a bet on the market, and not a hedge; see the run's report`;
}
