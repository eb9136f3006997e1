import { FileNames, labelSlug, slug } from '../base/file-names.js';

type Labels = readonly string[];

/** The id of each run, from its labels. `kept` has the id that a run must keep, where there is one. */
export function runIds(runs: readonly Labels[], kept: readonly (string | undefined)[] = []): string[] {
  const names = FileNames.besideResults();
  for (const id of kept) if (id !== undefined) names.take(id);
  return runs.map((labels, index) => kept[index] ?? names.claimAsIs(labels.map(labelSlug).join('.') || 'run'));
}

/** The ids without signs and symbols, under which a stored study may hold these runs. */
export function plainRunIds(runs: readonly Labels[]): string[] {
  const names = FileNames.besideResults();
  return runs.map((labels) => names.claim(labels.map(slug).join('.') || 'run'));
}
