import type { EvaluateResult } from '@longhedge/core';
import { excess, fixed, withError, type Rows } from './format.js';
import type { Study } from './study.js';

type ByHedge = Readonly<Record<string, Readonly<Record<string, number>>>>;

/** The content of the reference folder's `paper.json` and `exact.json`, by market. */
export interface Reference {
  readonly paper: Readonly<Record<string, Record<'localRisk' | 'qdhAtLocalRiskCapital' | 'qdh' | 'sqdh', ByHedge>>>;
  readonly exact: Readonly<Record<string, { hedges: ByHedge; optimalSemiRmseStockYearly: number }>>;
}

const HEDGES = ['stock-yearly', 'stock-monthly', 'two-options', 'six-options'];
const CELLS = ['bsm', 'mjd'].flatMap((market) => HEDGES.map((hedge) => ({ market, hedge, id: `${market}.${hedge}` })));

const COLUMNS: Readonly<Record<string, [heading: string, (figures: EvaluateResult) => number]>> = {
  mean: ['Mean', ({ mean }) => mean],
  rmse: ['RMSE', ({ rmse }) => rmse],
  semiRmse: ['Semi-RMSE', ({ semiRmse }) => semiRmse],
  var95: ['VaR 95', (figures) => figures.var['0.95']],
  var99: ['VaR 99', (figures) => figures.var['0.99']],
  cvar95: ['CVaR 95', ({ cvar }) => cvar['0.95']],
  cvar99: ['CVaR 99', ({ cvar }) => cvar['0.99']],
  skew: ['Skew', ({ skew }) => skew],
};

/** Ours, with the paper's in brackets. */
const beside = (ours: number, theirs: number): string => `${fixed(ours, 2)} (${fixed(theirs, 1)})`;

export function quadraticTable(study: Study, optimum: Study, { paper, exact }: Reference): Rows {
  const rows = CELLS.map(({ market, hedge, id }) => {
    const { rmse, standardErrors, cvar, worst } = study.figures(`${id}.mse`);
    const best = optimum.figures(id).rmse;
    const published = fixed(paper[market].qdh[hedge].rmse, 1);
    const limit = [fixed(exact[market].hedges[hedge].optimalRmse, 3), fixed(best, 3), excess(rmse, best)];
    return [id, published, withError(rmse, standardErrors.rmse, 3), ...limit, fixed(cvar['0.99'], 1), fixed(worst, 0)];
  });
  return [['RMSE', 'Paper', 'Ours', 'Optimum', 'On our paths', 'Ours above it', 'CVaR 99', 'Worst'], ...rows];
}

export function semiQuadraticTable(study: Study, { paper, exact }: Reference): Rows {
  const rows = CELLS.map(({ market, hedge, id }) => {
    const { semiRmse, standardErrors, cvar, worst } = study.figures(`${id}.semi-mse`);
    const best = hedge === 'stock-yearly' ? fixed(exact[market].optimalSemiRmseStockYearly, 2) : 'not known';
    const ours = withError(semiRmse, standardErrors.semiRmse, 3);
    return [id, fixed(paper[market].sqdh[hedge].semiRmse, 1), ours, best, fixed(cvar['0.99'], 1), fixed(worst, 0)];
  });
  return [['Semi-RMSE', 'Paper', 'Ours', 'Optimum', 'CVaR 99', 'Worst'], ...rows];
}

/** The paper's tables 3 and 4. */
export function localRiskTable(study: Study, { paper, exact }: Reference): Rows {
  const names = ['rmse', 'var95', 'cvar95'];
  const methods = [
    ['local-risk', 'localRisk', 'localRiskRmse'],
    ['mse-local-capital', 'qdhAtLocalRiskCapital', 'optimalRmseAtPublishedLocalRiskCapital'],
  ] as const;
  const rows = CELLS.flatMap(({ market, hedge, id }) =>
    methods.map(([method, source, limit]) => {
      const [run, theirs] = [`${id}.${method}`, paper[market][source][hedge]];
      const figures = names.map((name) => beside(COLUMNS[name][1](study.figures(run)), theirs[name]));
      const capital = beside(study.run(run).capital as number, theirs.capital);
      return [run, capital, ...figures, fixed(exact[market].hedges[hedge][limit], 2)];
    }),
  );
  return [['Run', 'Capital', ...names.map((name) => COLUMNS[name][0]), 'Exact RMSE'], ...rows];
}

/** The paper's tables 5 and 6. */
export function penaltyTable(study: Study, { paper }: Reference): Rows {
  const columns = Object.entries(COLUMNS);
  const rows = CELLS.flatMap(({ market, hedge, id }) =>
    Object.entries({ mse: paper[market].qdh[hedge], 'semi-mse': paper[market].sqdh[hedge] }).map(([method, theirs]) => [
      `${id}.${method}`,
      ...columns.map(([name, [, read]]) => beside(read(study.figures(`${id}.${method}`)), theirs[name])),
    ]),
  );
  return [['Run', ...columns.map(([, [heading]]) => heading)], ...rows];
}

/** The paper's table 7. */
export function exposureTable(study: Study, optimum: Study, { paper }: Reference): Rows {
  const rows = CELLS.map(({ market, hedge, id }) => {
    const [mse, semi] = ['mse', 'semi-mse'].map((method) => fixed(study.figures(`${id}.${method}`).exposure, 3));
    const [qdh, sqdh] = [paper[market].qdh, paper[market].sqdh].map((table) => fixed(table[hedge].exposure, 2));
    return [id, qdh, mse, fixed(optimum.figures(id).exposure, 3), sqdh, semi];
  });
  return [['Exposure', 'MSE, paper', 'MSE, ours', 'MSE, optimum', 'Semi-MSE, paper', 'Semi-MSE, ours'], ...rows];
}

/** Whichever cells of the paper's own recipe have been run. */
export function originalTable(study: Study, { paper }: Reference): Rows {
  const sources = { mse: 'qdh', 'semi-mse': 'sqdh', 'mse-local-capital': 'qdhAtLocalRiskCapital' } as const;
  const rows = study.results.runs.flatMap(({ id, labels, steps }) => {
    if (!(labels.method in sources)) return [];
    const name = labels.method === 'semi-mse' ? 'semiRmse' : 'rmse';
    const theirs = paper[labels.market][sources[labels.method as keyof typeof sources]][labels.hedge][name];
    const figures = study.figures(id);
    const ours = withError(figures[name], figures.standardErrors[name], 3);
    return [[id, COLUMNS[name][0], fixed(theirs, 1), ours, excess(figures[name], theirs), String(steps.train.updates)]];
  });
  return [['Run', 'Figure', 'Paper', 'Ours', 'Difference', 'Updates'], ...rows];
}
