import { canonicalJson, type BaselineFigures } from '@longhedge/core';
import type { Sample } from '../api.js';
import type { Run } from '../plugins/assemble.js';
import { compareSamples } from './compare.js';
import { buildFigures, estimateRisk, meanLoss, type Estimate } from './risk.js';

/** One hedge's errors on the test paths, summed up. */
export interface Score {
  readonly sorted: Float64Array;
  readonly risk: ReturnType<typeof estimateRisk>;
  readonly penalty: ReturnType<typeof meanLoss>;
  readonly figures: Omit<BaselineFigures, 'difference'>;
  readonly sample: Sample;
}

/** `amounts` are what the run's loss takes as the errors. */
export function scoreOf(
  { spec, loss }: Run,
  errors: Float64Array,
  amounts: Float64Array,
  levels: readonly number[],
  pathsKey = '',
): Score {
  const sorted = errors.toSorted();
  const [risk, penalty] = [estimateRisk(errors, sorted, levels), meanLoss(amounts, loss)];
  const figures = buildFigures(risk, (pick) => pick<Estimate>(risk).value);
  const standardErrors = {
    ...buildFigures(risk, (pick) => pick<Estimate>(risk).standardError),
    penalty: penalty.standardError,
  };
  const groups = Array.from(risk.mean.groups, (_, g) => buildFigures(risk, (pick) => pick<Estimate>(risk).groups[g]));
  const own = { key: canonicalJson(spec.loss), value: penalty.value, groups: [...penalty.groups] };
  return {
    sorted,
    risk,
    penalty,
    figures: { ...figures, worst: sorted[sorted.length - 1], penalty: penalty.value, standardErrors },
    sample: { pathsKey, figures, groups, penalty: own },
  };
}

export function besideBaseline(own: Score, baseline: Score): BaselineFigures {
  return { ...baseline.figures, difference: compareSamples(own.sample, baseline.sample) };
}
