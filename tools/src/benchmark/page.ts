// Writes the tables of docs/performance.md from out/benchmark.json. A part that did not run is left alone.
import { existsSync, readFileSync } from 'node:fs';
import { writePlaces } from '../results/page.js';
import { runTool, ToolError } from '../shared/command.js';
import { MEASUREMENTS_FILE, type Measurements } from './measurements.js';
import { renderParts } from './parts.js';

await runTool('docs:performance', async () => {
  if (!existsSync(MEASUREMENTS_FILE))
    throw new ToolError(`there is no ${MEASUREMENTS_FILE}: run \`npm run benchmark\``);
  const measurements = JSON.parse(readFileSync(MEASUREMENTS_FILE, 'utf8')) as Measurements;
  await writePlaces('performance.md', renderParts(measurements));
});
