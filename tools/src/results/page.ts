import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { progress, ToolError } from '../shared/command.js';
import { ROOT } from '../shared/folders.js';
import { markdown, placeTable, type Rows } from './format.js';

/** Puts each text into its place in a page under docs/. A place without a text is left as it is. */
export async function writePlaces(name: string, texts: Readonly<Record<string, string | undefined>>): Promise<void> {
  const file = join(ROOT, 'docs', name);
  let page = readFileSync(file, 'utf8');
  for (const [place, text] of Object.entries(texts)) {
    const placed = text ? placeTable(page, place, text) : page;
    if (placed === undefined) throw new ToolError(`${file} has no place for the table ${place}`);
    progress(`${place}: ${text ? 'written' : 'left as it is'}`);
    page = placed;
  }
  writeFileSync(file, await format(page, { ...(await resolveConfig(file)), filepath: file }));
}

/** Puts each table into its place in docs/results.md. One without rows is left as it is. */
export function writeTables(tables: Readonly<Record<string, Rows | undefined>>): Promise<void> {
  const texts = Object.entries(tables).map(([name, rows]) => [name, rows && markdown(rows)] as const);
  return writePlaces('results.md', Object.fromEntries(texts));
}
