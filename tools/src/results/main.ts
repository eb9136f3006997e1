// Writes the tables of docs/results.md from the results under out/. A table whose pipeline has not run is left alone.
import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { progress, runTool } from '../shared/command.js';
import { ROOT } from '../shared/folders.js';
import { backtestTable } from './annuity-tables.js';
import type { Rows } from './format.js';
import { writeTables } from './page.js';
import * as tables from './paper-tables.js';
import { STUDY_TABLES } from './study-tables.js';
import { Study } from './study.js';

/** What turns the short training of `in-force.yaml` into the full fixed one. */
const FULL_BUDGET = ['drop=[steps.train.updates, steps.train.validationPaths]', 'steps.train.batch=1000'];

function readReference(folder: string): tables.Reference | undefined {
  const files = ['paper.json', 'exact.json'].map((name) => join(folder, name));
  if (!files.every((file) => existsSync(file))) return void progress(`${folder} lacks paper.json and exact.json`);
  const [paper, exact] = files.map((file) => JSON.parse(readFileSync(file, 'utf8')) as never);
  return { paper, exact };
}

async function buildTables(
  reference: tables.Reference | undefined,
  prices: string,
): Promise<Record<string, Rows | undefined>> {
  const [paper, optimum, original] = await Promise.all(
    ['paper', 'optimum', 'paper-original'].map((name) => Study.read(name)),
  );
  const built: Record<string, Rows | undefined> = {
    mse: reference && paper && optimum && tables.quadraticTable(paper, optimum, reference),
    'semi-mse': reference && paper && tables.semiQuadraticTable(paper, reference),
    'local-risk': reference && paper && tables.localRiskTable(paper, reference),
    penalties: reference && paper && tables.penaltyTable(paper, reference),
    exposure: reference && paper && optimum && tables.exposureTable(paper, optimum, reference),
    'paper-original': reference && original && tables.originalTable(original, reference),
  };
  for (const [name, build] of Object.entries(STUDY_TABLES)) {
    const study = await Study.read(name, name === 'in-force' ? FULL_BUDGET : []);
    built[name] = study && build(study);
  }
  const set = ['market.fit.file', 'steps.backtest.file'].map((key) => `${key}=${JSON.stringify(resolve(prices))}`);
  const backtest = existsSync(prices) ? await Study.read('backtest', set) : undefined;
  return { ...built, backtest: backtest && backtestTable(backtest) };
}

await runTool('docs:results', async () => {
  const { values } = parseArgs({
    options: {
      reference: { type: 'string', default: join(ROOT, '../shared/reference') },
      prices: { type: 'string', default: join(ROOT, '../shared/data/prices/yahoo_gspc_daily_1950_2018.csv') },
    },
  });
  await writeTables(await buildTables(readReference(values.reference), values.prices));
});
