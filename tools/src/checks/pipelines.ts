// Runs every pipeline that ships, whole, with a small budget.
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runPipeline, validatePipeline } from '@longhedge/pipeline';
import { progress, runTool, ToolError } from '../shared/command.js';
import { ROOT } from '../shared/folders.js';

const BUDGETS: Readonly<Record<string, Readonly<Record<string, number | string>>>> = {
  price: { paths: 1000 },
  value: { paths: 100 },
  train: { updates: 3, batch: 100, validationPaths: 100 },
  evaluate: { paths: 1000 },
  greeks: { paths: 128, contractPaths: 16 },
  attribution: { paths: 128, contractPaths: 16 },
  backtest: { starts: 'yearly' },
};

/** The assignments that cut each step of a pipeline down. */
async function smallBudget(file: string): Promise<string[]> {
  const { runs } = await validatePipeline(file);
  const steps = runs.flatMap(({ settings }) => Object.entries(settings.steps as Record<string, { type: string }>));
  const assignments = steps.flatMap(([key, { type }]) =>
    Object.entries(BUDGETS[type] ?? {}).map(([name, value]) => `steps.${key}.${name}=${value}`),
  );
  // A book's risk-neutral capital takes longer than all the rest, and its price step runs the same code.
  const isBook = runs.some(({ settings }) => (settings.claim as { type: string }).type === 'book');
  return [...new Set(assignments), ...(isBook ? ['hedge.capital=0'] : [])];
}

await runTool('check:pipelines', async () => {
  const scratch = mkdtempSync(join(tmpdir(), 'longhedge-pipelines-'));
  try {
    for (const name of readdirSync(join(ROOT, 'pipelines')).filter((each) => each.endsWith('.yaml'))) {
      const [file, start] = [join(ROOT, 'pipelines', name), performance.now()];
      const { runs } = await runPipeline(file, { set: await smallBudget(file), out: join(scratch, name) });
      const failed = runs.find(({ status }) => status !== 'done');
      if (failed) throw new ToolError(`${name}: the run ${failed.id} failed: ${failed.error}`);
      progress(`${name}: ${runs.length} runs in ${Math.round((performance.now() - start) / 1000)} s`);
    }
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
});
