import type { PlacedRun } from '@longhedge/core';
import { counted, distinct, groupBy } from '@longhedge/core/presentation';
import { type Html, markup, type Section } from '../page/html.js';

const OUTDATED = 'These results are outdated: their settings, files or code have changed, and they were not run again.';

/** One box for each distinct message, naming the runs that gave it. */
function notices(
  kind: 'Failed' | 'Warning',
  entries: readonly PlacedRun[],
  of: (entry: PlacedRun) => readonly string[],
): Html[] {
  const all = entries.flatMap((entry) => distinct(of(entry)).map((message) => ({ entry, message })));
  return groupBy(all, ({ message }) => message).map((same) => {
    const everyRun = same.length > 1 && same.length === entries.length;
    const who = everyRun ? `all ${counted(same.length, 'run')}` : same.map(({ entry }) => entry.fullName).join('; ');
    return markup`<div class="notice ${kind.toLowerCase()}"><p><strong>${kind}:</strong> ${who}</p>
      <pre>${same[0].message}</pre></div>`;
  });
}

export function problemsSection(entries: readonly PlacedRun[]): Section | undefined {
  const failures = notices('Failed', entries, ({ run }) =>
    run.status === 'failed' ? [run.error ?? 'No reason was recorded.'] : [],
  );
  const warnings = notices('Warning', entries, ({ run }) => [
    ...(run.outdated ? [OUTDATED] : []),
    ...(run.warnings ?? []),
  ]);
  if (failures.length === 0) return warnings.length > 0 ? { title: 'Warnings', body: warnings } : undefined;
  return {
    title: warnings.length > 0 ? 'Failures and warnings' : 'Failures',
    body: [
      markup`<p>A failed run appears in the results only with the steps that it finished.</p>`,
      failures,
      warnings,
    ],
  };
}
