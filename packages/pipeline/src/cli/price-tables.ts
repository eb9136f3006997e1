import type { EqualRiskResult, PriceResult, RunResult } from '@longhedge/core';
import { printable } from '../text.js';
import { figure, paragraph, table } from './format.js';
import { alike, outcomesOf, shownName, whose } from './outcomes.js';

const BASIS_POINT = 1e-4;

/** A row for each figure that the result has beside the price. */
function details({ benefits, fees, parts = {}, fairFee, standardErrors: errors }: PriceResult): string[][] {
  const inPoints = (rate?: number): number | undefined => rate && rate / BASIS_POINT;
  const rows: [name: string, value?: number, error?: number][] = [
    ['benefits', benefits, errors?.benefits],
    ['fees', fees, errors?.fees],
    ...Object.keys(parts).map((name): (typeof rows)[number] => [`part: ${name}`, parts[name], errors?.parts?.[name]]),
    ['fair fee, basis points a year', inPoints(fairFee), inPoints(errors?.fairFee)],
  ];
  return rows.flatMap(([name, value, error]) =>
    value === undefined ? [] : [[printable(name), figure(value), figure(error)]],
  );
}

/** The price of each run's claim. What makes it up is shown once for the runs that share it. */
export function priceTables(runs: readonly RunResult[]): string[] {
  const rows = runs.flatMap((run) =>
    Object.entries(run.steps).flatMap(([key, { claim, standardError }]) =>
      typeof claim === 'number' && typeof standardError === 'number'
        ? [[shownName(run), printable(key), figure(claim), figure(standardError)]]
        : [],
    ),
  );
  if (rows.length === 0) return [];
  const apart = outcomesOf<PriceResult>(runs, 'price').flatMap((priced) =>
    alike(priced, ({ result }) => details(result)).flatMap((sharers) => {
      const [{ step, result }] = sharers;
      const lines = details(result);
      if (lines.length === 0) return [];
      const title = paragraph(`${step}: benefits and fees, in money today${whose(sharers, priced)}`);
      return [title + table([['', 'value', 'standard error'], ...lines], 0, 'right')];
    }),
  );
  return [table([['run', 'step', 'price of the claim', 'standard error'], ...rows], 0, 'right'), ...apart];
}

export function equalRiskTables(runs: readonly RunResult[]): string[] {
  return outcomesOf<EqualRiskResult>(runs, 'equal-risk-price').map((priced) => {
    const sides = priced.some(({ result }) => result.indifference) ? (['seller', 'buyer'] as const) : [];
    const head = ['run', 'equal-risk price', '±', ...sides.flatMap((side) => [side, '±'])];
    const body = priced.map(({ run, result }) => [
      shownName(run),
      ...[result, ...sides.map((side) => result.indifference?.[side])].flatMap((each) =>
        [each?.price, each?.standardError].map(figure),
      ),
    ]);
    const what = sides.length > 0 ? 'equal-risk and indifference prices' : 'equal-risk prices';
    return paragraph(`${priced[0].step}: ${what} (± is the standard error)`) + table([head, ...body], 0, 'right');
  });
}
