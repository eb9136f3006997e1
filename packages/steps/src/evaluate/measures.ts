import type { Column, EvaluateResult, RiskFigures } from '@longhedge/core';
import { distinct } from '@longhedge/core/presentation';
import { columns, reportColumns } from '../layout.js';
import { isPenalty } from './extras.js';

/** A column that the tables of figures and of differences share. */
export interface Measure {
  readonly title: string;
  /** Of a VaR or a CVaR. */
  readonly level?: string;
  /** Whether less of it is less risk. */
  readonly ranks: boolean;
  of(figures: RiskFigures & { readonly penalty?: number }): number | undefined;
}

/** The mean, the two root mean squares, and VaR and CVaR at every level that any of `samples` has. */
export function riskMeasures(samples: readonly RiskFigures[]): Measure[] {
  const tail = (key: 'var' | 'cvar', name: string): Measure[] =>
    distinct(samples.flatMap((sample) => Object.keys(sample[key])))
      .sort((a, b) => Number(a) - Number(b))
      .map((level) => ({
        title: `${name} ${Number((100 * Number(level)).toPrecision(12))}%`,
        level,
        ranks: true,
        of: (figures) => figures[key][level],
      }));
  return [
    { title: 'Mean', ranks: false, of: ({ mean }) => mean },
    { title: 'RMSE', ranks: true, of: ({ rmse }) => rmse },
    { title: 'Semi-RMSE', ranks: true, of: ({ semiRmse }) => semiRmse },
    ...tail('var', 'VaR'),
    ...tail('cvar', 'CVaR'),
  ];
}

/** The mean of a run's own loss. A comparison has it only when both runs have the same loss. */
export const PENALTY: Measure = { title: 'Penalty', ranks: true, of: ({ penalty }) => penalty };

/** The measure that a run's loss minimises: the RMSE, the semi-RMSE or a CVaR where it is one of those. */
export function ownMeasure(result: EvaluateResult): Measure {
  const amounts = ({ title, of }: Measure): boolean =>
    title.startsWith('CVaR')
      ? isPenalty(result, Number(of(result)))
      : title.endsWith('RMSE') && isPenalty(result, Number(of(result)) ** 2);
  return riskMeasures([result]).find(amounts) ?? PENALTY;
}

/** A measure's title within a sentence. */
export const spoken = ({ title }: Measure): string =>
  title.replace(/^[A-Z](?=[a-z]{2})/, (first) => first.toLowerCase());

/** The terminal has room for no VaR, and for the CVaR at the two highest levels. */
export function measureColumns(measures: readonly Measure[]): Column[] {
  const highest = measures.filter(({ title }) => title.startsWith('CVaR')).slice(-2);
  return measures.flatMap((measure) => {
    const { title, level } = measure;
    if (highest.includes(measure)) return [{ title, terminal: title.replace('%', '') }];
    return level ? reportColumns(title) : columns(title);
  });
}
