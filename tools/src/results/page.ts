import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { progress, ToolError } from '../shared/command.js';
import { ROOT } from '../shared/folders.js';
import { markdown, placeTable, type Rows } from './format.js';

const PAGE = join(ROOT, 'docs', 'results.md');

/** Puts each table into its place in docs/results.md. One without rows is left as it is. */
export async function writeTables(tables: Readonly<Record<string, Rows | undefined>>): Promise<void> {
  let page = readFileSync(PAGE, 'utf8');
  for (const [name, rows] of Object.entries(tables)) {
    const placed = rows ? placeTable(page, name, markdown(rows)) : page;
    if (placed === undefined) throw new ToolError(`${PAGE} has no place for the table ${name}`);
    progress(`${name}: ${rows ? 'written' : 'left as it is'}`);
    page = placed;
  }
  writeFileSync(PAGE, await format(page, { ...(await resolveConfig(PAGE)), filepath: PAGE }));
}
