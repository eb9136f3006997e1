// Runs `attribution` on each day of a year of real markets, and prints how much of the liability's change the Greeks explain.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import type { AttributionResult, InputFile, ValueResult } from '@longhedge/core';
import { curveOn, readCurveHistory, readPrices, readVolatilities, STALE_DAYS, valueOn } from '@longhedge/data';
import { runPipeline } from '@longhedge/pipeline';
import { progress, runTool, ToolError } from '../shared/command.js';
import { ROOT, SHARED_DATA } from '../shared/folders.js';
import { Book, FUNDS } from './book.js';
import { summary, type Day } from './summary.js';

/** Only a 30-day volatility is known. Each asset's flat one is taken to move by this share of its changes. */
const [USUAL_VOLATILITY, VOLATILITY_SHARE] = [0.2, 0.2];
const CORRELATIONS = {
  spx: { dax: 0.75, ftse: 0.8, nikkei: 0.5 },
  dax: { ftse: 0.75, nikkei: 0.5 },
  ftse: { nikkei: 0.5 },
};
const CLAIM = {
  type: 'book',
  groups: 100,
  funds: Object.fromEntries(FUNDS.map((fund) => [fund, { weights: { [fund]: 1 } }])),
  defaults: { withdrawalsPerYear: 1 },
  mortality: { type: 'gompertz-makeham' },
};

function fileAt(folder: string, name: string): InputFile {
  const path = resolve(folder, name);
  if (!existsSync(path)) throw new ToolError(`there is no ${path}; name the folder of the data with --data`, 2);
  return { name, bytes: readFileSync(path) };
}

/** The last day of the year before, and each day of the year, with its prices and its market. */
async function daysOf(folder: string, year: number): Promise<{ date: string; spots: number[]; market: object }[]> {
  const indices = fileAt(folder, 'prices/spx_dax_ftse_nikkei_1994_2018.csv');
  const prices = await Promise.all(FUNDS.map((column) => readPrices(indices, { column })));
  const curves = await readCurveHistory(fileAt(folder, 'curves/fed_h15_cmt_1981_2022.csv'), {});
  const implied = await readVolatilities(fileAt(folder, 'options/vix_daily.csv'));
  const { dates } = prices[0];
  const [first, end] = [year, year + 1].map((each) => dates.findIndex((date) => date >= String(each)));
  if (first < 1 || end < 0) throw new ToolError(`the prices do not cover the whole of ${year}`, 2);
  return dates.slice(first - 1, end).map((date, day) => {
    const spots = prices.map((each) => each.prices[first - 1 + day]);
    const [vix, rates] = [valueOn(implied, date, STALE_DAYS.volatilities), curveOn(curves, date, STALE_DAYS.curves)];
    if (!vix || !rates) throw new ToolError(`there is no volatility or no curve for ${date}`, 2);
    const volatility = USUAL_VOLATILITY + VOLATILITY_SHARE * (vix.value - USUAL_VOLATILITY);
    const assets = FUNDS.map((name, k) => [name, { type: 'black-scholes', spot: spots[k], drift: 0.07, volatility }]);
    const curve = { zeroRates: Object.fromEntries(rates.tenors.map((tenor, k) => [tenor, rates.zeroRates[k]])) };
    return {
      date,
      spots,
      market: { type: 'economy', curve, assets: Object.fromEntries(assets), correlations: CORRELATIONS },
    };
  });
}

await runTool('docs:attribution', async () => {
  const { values } = parseArgs({
    options: { data: { type: 'string', default: SHARED_DATA }, year: { type: 'string', default: '2008' } },
  });
  const [start, ...days] = await daysOf(values.data, Number(values.year));
  const folder = join(ROOT, 'out', `attribution-${Number(values.year)}`);
  mkdirSync(folder, { recursive: true });
  const book = new Book(start.date);
  const fileOf = (date: string): object => ({ file: `${date}.csv`, valuationDate: date });
  writeFileSync(join(folder, `${start.date}.csv`), book.csv);
  const variants = days.map(({ date, spots, market }, index) => {
    const before = days[index - 1] ?? start;
    book.advance(
      date,
      spots.map((spot, fund) => spot / before.spots[fund]),
    );
    writeFileSync(join(folder, `${date}.csv`), book.csv);
    const passed = (Date.parse(date) - Date.parse(before.date)) / 864e5;
    const attribution = { market: before.market, claim: fileOf(before.date), days: passed, paths: 128 };
    return [date, { market, claim: fileOf(date), steps: { attribution } }] as const;
  });
  const found: Day[] = [];
  for (const month of new Set(days.map(({ date }) => date.slice(0, 7)))) {
    progress(month);
    const day = Object.fromEntries(variants.filter(([date]) => date.startsWith(month)));
    const file = join(folder, `${month}.yaml`);
    writeFileSync(
      file,
      JSON.stringify({ name: month, claim: CLAIM, steps: { value: { paths: 1024 } }, matrix: { day } }),
    );
    for (const { id, error, steps } of (
      await runPipeline(file, { out: join(folder, month), overwrite: true, threads: 1 })
    ).runs) {
      if (error) throw new ToolError(`${id}: ${error}`);
      const { liability } = steps.attribution as unknown as AttributionResult;
      found.push({ liability, value: (steps.value as unknown as ValueResult).value });
    }
  }
  console.log(summary(values.year, found));
});
