import { isDeepStrictEqual } from 'node:util';
import type { PlannedRun } from '../plan/plan.js';
import { advise } from '../yaml/suggest.js';
import { PipelineError } from '../base/mistakes.js';
import type { OutputFolder } from '../store/folder.js';
import { runIds } from '../language/run-ids.js';
import { runName } from '../base/text.js';

/** The places among `runs` of those that `only` names: by their labels as written, or else by an id. */
export function selectRuns(runs: readonly PlannedRun[], only?: readonly string[]): Set<number> {
  if (!only) return new Set(runs.keys());
  const [names, ids, plainIds] = [runs.map(runName), runs.map(({ id }) => id), runs.map(({ plainId }) => plainId)];
  const placesOf = (name: string): number[] => {
    // Labels with dots may give two runs one name. Their ids tell them apart.
    const isClear = names.indexOf(name) === names.lastIndexOf(name);
    const list = (isClear ? [names, ids, plainIds] : [ids, names]).find((each) => each.includes(name)) ?? [];
    return list.flatMap((each, index) => (each === name ? [index] : []));
  };
  const mistakes = only
    .filter((name) => placesOf(name).length === 0)
    .map((name) => ({ flag: `--only ${name}`, message: `no run has this id; ${advise(name, names)}` }));
  if (mistakes.length > 0) throw new PipelineError(mistakes);
  return new Set(only.flatMap(placesOf));
}

/** The runs under the ids that they have in `output`. One that lies there under its plain id keeps that. */
export async function withStoredIds(runs: readonly PlannedRun[], output: OutputFolder): Promise<PlannedRun[]> {
  const ids = new Set(runs.map(({ id }) => id));
  const kept: (string | undefined)[] = [];
  for (const run of runs) {
    const stored = run.plainId === run.id ? undefined : await output.peek(run.plainId);
    // A run that has not ended does not say whose it is.
    const isOwn = stored?.labels
      ? isDeepStrictEqual(Object.values(stored.labels), Object.values(run.labels))
      : stored && !ids.has(run.plainId);
    kept.push(isOwn ? run.plainId : undefined);
  }
  if (kept.every((id) => id === undefined)) return [...runs];
  return runIds(
    runs.map(({ labelList }) => labelList),
    kept,
  ).map((id, index) => ({ ...runs[index], id }));
}
