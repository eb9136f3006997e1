// Backtests hedges on the S&P 500 and Treasury curves from 1990, and writes the tables into docs/results.md.
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { writeTables } from '../results/page.js';
import { progress, runTool, ToolError } from '../shared/command.js';
import { ROOT, SHARED_DATA } from '../shared/folders.js';
import { cohortOf, type Cohort } from './cohort.js';
import { effectivenessTable, errorTable } from './tables.js';

/** Three in each decade. The curves end in 2022, before a contract of 2013 would mature. */
const YEARS = [1990, 1993, 1997, 2000, 2003, 2007, 2010];

await runTool('docs:history', async () => {
  const { values } = parseArgs({ options: { data: { type: 'string', default: SHARED_DATA } } });
  const files = {
    prices: resolve(values.data, 'prices/yahoo_gspc_daily_1950_2018.csv'),
    laterPrices: resolve(values.data, 'prices/yfinance_gspc_3row_header.csv'),
    dividends: resolve(values.data, 'prices/shiller_sp500_monthly.csv'),
    curves: resolve(values.data, 'curves/fed_h15_cmt_1981_2022.csv'),
  };
  const missing = Object.values(files).find((file) => !existsSync(file));
  if (missing) throw new ToolError(`there is no ${missing}; name the folder of the data with --data`, 2);
  const cohorts: Cohort[] = [];
  for (const year of YEARS) {
    progress(`the contract of ${year}`);
    cohorts.push(await cohortOf(files, year, join(ROOT, 'out', 'history')));
  }
  await writeTables({ 'history-effectiveness': effectivenessTable(cohorts), 'history-errors': errorTable(cohorts) });
});
