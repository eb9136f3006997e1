import type { Comparison } from '@longhedge/core';
import type { Sample } from '../api.js';
import { buildFigures } from './risk.js';

function standardErrorOfMean(values: readonly number[]): number {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  const squares = values.reduce((sum, value) => sum + (value - mean) ** 2, 0);
  return Math.sqrt(squares / (values.length * (values.length - 1)));
}

/** The figures of `run` less those of `against`, at the levels that both have. Both must share a `pathsKey`. */
export function compareSamples(run: Sample, against: Sample): Omit<Comparison, 'step' | 'run' | 'against'> {
  const levels = Object.fromEntries(Object.entries(run.figures.var).filter(([level]) => level in against.figures.var));
  const common = { ...run.figures, var: levels, cvar: levels };
  const figures = buildFigures(common, (pick) => pick<number>(run.figures) - pick<number>(against.figures));
  const standardErrors = buildFigures(common, (pick) =>
    standardErrorOfMean(run.groups.map((group, g) => pick<number>(group) - pick<number>(against.groups[g]))),
  );
  if (run.penalty.key !== against.penalty.key) return { ...figures, standardErrors };
  const gaps = run.penalty.groups.map((mean, g) => mean - against.penalty.groups[g]);
  const penalty = run.penalty.value - against.penalty.value;
  return { ...figures, penalty, standardErrors: { ...standardErrors, penalty: standardErrorOfMean(gaps) } };
}
