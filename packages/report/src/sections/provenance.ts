import type { PlacedRun, RunResult } from '@longhedge/core';
import { distinct, groupBy, inline, namesOf } from '@longhedge/core/presentation';
import { type Content, markup, type Section, table } from '../page/html.js';

/** With more runs than this, the digests of their settings are folded. */
const MOST_OPEN = 4;
const MOST_SEEDS = 4;

/** The version of longhedge and the seed, as far as the results record them. */
export function provenanceLine(runs: readonly RunResult[]): string[] {
  const versions = distinct(runs.flatMap(({ provenance }) => provenance?.version ?? []));
  const seeds = distinct(runs.flatMap(({ settings: { seed } }) => (seed === undefined ? [] : [inline(seed)])));
  const seed =
    seeds.length > MOST_SEEDS ? `${seeds.length} seeds` : `seed${seeds.length > 1 ? 's' : ''} ${seeds.join(', ')}`;
  return [versions.length > 0 ? `longhedge ${versions.join(', ')}` : '', seeds.length > 0 ? seed : ''];
}

const digestRow = (name: Content, digest: string): Content[] => [name, markup`<code>${digest}</code>`];

/** A row for each file or plug-in, which names its runs unless they are all. */
function inputRows(entries: readonly PlacedRun[], kind: 'files' | 'plugins'): Content[][] {
  const uses = entries.flatMap((entry) => (entry.run.provenance?.[kind] ?? []).map((input) => ({ ...input, entry })));
  return groupBy(uses, ({ name, digest }) => JSON.stringify([name, digest])).map((same) => {
    const users = distinct(same.map(({ entry }) => entry));
    const who = users.length < entries.length && markup`<small>${namesOf(users, entries).join('; ')}</small>`;
    return digestRow([same[0].name, who], same[0].digest);
  });
}

/** The digests of all that went into the runs. Results that record none have no such section. */
export function provenanceSection(entries: readonly PlacedRun[]): Section | undefined {
  const settings = entries.flatMap(({ fullName, run: { provenance } }) =>
    provenance ? [digestRow(fullName, provenance.settings)] : [],
  );
  if (settings.length === 0) return undefined;
  const inputs = [
    { title: 'Files', rows: inputRows(entries, 'files') },
    { title: 'Plug-ins', rows: inputRows(entries, 'plugins') },
  ];
  const hasInputs = inputs.some(({ rows }) => rows.length > 0);
  const ofRuns = table('words', ['Settings of', 'SHA-256'], [{ rows: settings }]);
  const unknown = entries.length - settings.length;
  return {
    title: 'Inputs',
    body: [
      markup`<p>Equal digests mean equal inputs. ${
        hasInputs
          ? markup`That of a file is what <code>sha256sum</code> prints for it.`
          : 'No file was read beside the pipeline, and every plug-in is built in.'
      }${unknown > 0 && ` Nothing is recorded for ${unknown} of the runs.`}</p>`,
      hasInputs && table('words', ['Input', 'SHA-256'], inputs),
      settings.length > MOST_OPEN
        ? markup`<details><summary>The settings of each run</summary>${ofRuns}</details>`
        : ofRuns,
    ],
  };
}
