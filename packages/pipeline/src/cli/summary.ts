import type { Comparison, Part, Plugin, RunResult, Section } from '@longhedge/core';
import { presentResults } from '@longhedge/report/present';
import { counted, printable, runName } from '../base/text.js';
import { paragraph, table } from './format.js';
import { drawTable, plainText } from './step-table.js';

/** The lines of a note or a list, or of other text that has words for the terminal. */
function remarksOf(part: Part): string[] {
  if (part.kind === 'list') return part.terminal === false ? [] : [...(part.terminal ?? part.items.map(plainText))];
  if (!('text' in part) || part.terminal === false) return [];
  if (part.terminal !== undefined) return [part.terminal];
  return part.kind === 'note' ? [plainText(part.text)] : [];
}

/** A section's tables, and then its remarks. Charts are left to the report. */
function drawSection(step: string, { title, parts }: Section): string {
  const tables = parts.flatMap((part) =>
    part.kind === 'table' && part.terminal !== false
      ? [drawTable(`${step}: ${part.terminal?.title ?? title}`, part)]
      : [],
  );
  const remarks = parts.flatMap(remarksOf).map((remark) => paragraph(remark, '- '));
  if (tables.length === 0 && remarks.length > 0) tables.push(paragraph(`${step}: ${title}`));
  return tables.join('\n') + remarks.join('');
}

/** What the steps present of these runs, and the runs that failed. `steps` are the plug-ins of outside steps. */
export async function summarise(
  runs: readonly RunResult[],
  steps: readonly Plugin<'step'>[] = [],
  comparisons: readonly Comparison[] = [],
): Promise<string> {
  const presented = await presentResults({ runs, comparisons }, steps);
  const parts = presented.flatMap(({ step, sections }) => sections.map((section) => drawSection(step, section)));
  const failed = runs.filter(({ status }) => status === 'failed').map((run) => printable(runName(run)));
  const failures = `${failed.length} of ${counted(runs.length, 'run')} failed:`;
  if (failed.length > 0) parts.push(table([[failures, failed.join(', ')]], 1, 'left'));
  return parts
    .filter(Boolean)
    .map((part) => `\n${part}`)
    .join('');
}
