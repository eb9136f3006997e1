import type { Attribution, AttributionPart } from '@longhedge/core';

export interface Day {
  readonly liability: Attribution;
  /** By the step `value`, whose paths are not those of the attribution. */
  readonly value: number;
}

function variance(numbers: readonly number[]): number {
  const mean = numbers.reduce((sum, each) => sum + each) / numbers.length;
  return numbers.reduce((sum, each) => sum + (each - mean) ** 2, 0) / (numbers.length - 1);
}

/** 1 − var(actual − fitted) / var(actual), with no slope fitted. */
function explained(actual: readonly number[], fitted: readonly number[]): string {
  return `${(100 * (1 - variance(actual.map((each, day) => each - fitted[day])) / variance(actual))).toFixed(1)}%`;
}

/** The shares of the variance of the daily change that are explained. */
export function summary(year: string, days: readonly Day[]): string {
  const sums = (of: (part: AttributionPart) => number | undefined): number[] =>
    days.map(({ liability }) => liability.parts.reduce((sum, part) => sum + (of(part) ?? 0), 0));
  const [changes, greeks] = [days.map(({ liability }) => liability.change), sums(({ estimate }) => estimate)];
  const ofValues = days.slice(1).map(({ value }, before) => value - days[before].value);
  const turnover = sums(({ cause, change }) => (cause === 'came' || cause === 'went' ? change : 0));
  return [
    `Variance of the liability's daily change that is explained, over ${days.length} days of ${year}`,
    `By the Greeks: ${explained(changes, greeks)}`,
    `The same, with the change taken from \`value\` on other paths: ${explained(ofValues, greeks.slice(1))}`,
    `The same, without the contracts that came and went: ${explained(
      changes.map((each, day) => each - turnover[day]),
      greeks,
    )}`,
    `By the Greeks of the indices alone: ${explained(
      changes,
      sums(({ cause, estimate }) => (cause === 'index' ? estimate : 0)),
    )}`,
    `By all parts but the unexplained: ${explained(
      changes,
      sums(({ cause, change }) => (cause === 'unexplained' ? 0 : change)),
    )}`,
  ].join('\n');
}
