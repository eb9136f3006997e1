import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { progress, runTool, ToolError } from '../shared/command.js';
import { ROOT } from '../shared/folders.js';
import { builtInPlugins } from './built-in.js';
import { renderCatalogue } from './page.js';

const PAGE = join(ROOT, 'docs/catalogue.md');

await runTool('catalogue', async () => {
  const { check, out } = parseArgs({
    options: { check: { type: 'boolean', default: false }, out: { type: 'string', default: PAGE } },
  }).values;
  const page = await renderCatalogue(await builtInPlugins(), PAGE);
  if (!check) writeFileSync(out, page);
  else if (!existsSync(out) || readFileSync(out, 'utf8').replaceAll('\r\n', '\n') !== page) {
    throw new ToolError(`${out} does not match the plug-ins' schemas; run npm run docs:catalogue`);
  }
  progress(`${out} is current`);
});
