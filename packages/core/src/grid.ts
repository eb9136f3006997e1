import { InputError } from './input-error.js';

/** Equally spaced dates 0 to `steps`. Date d lies d / stepsPerYear years from today. */
export interface Grid {
  readonly stepsPerYear: number;
  readonly steps: number;
}

/** A grid with its trading dates. Period n runs from date n × stride to date (n + 1) × stride. */
export interface Schedule extends Grid {
  readonly rebalancesPerYear: number;
  readonly periods: number;
  readonly stride: number;
}

const WHOLE_TOLERANCE = 1e-6;

/** The number of steps in `years`, or undefined when that is not a whole number of at least one. */
export function wholeSteps(years: number, stepsPerYear: number): number | undefined {
  const steps = Math.round(years * stepsPerYear);
  return steps >= 1 && Math.abs(years * stepsPerYear - steps) <= WHOLE_TOLERANCE ? steps : undefined;
}

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}

/**
 * The coarsest schedule that trades `rebalancesPerYear` times a year and has a date wherever one of `frequencies`
 * (dates a year) needs it.
 */
export function createSchedule(
  years: number,
  rebalancesPerYear: number,
  frequencies: readonly number[] = [],
): Schedule {
  const periods = wholeSteps(years, rebalancesPerYear);
  if (periods === undefined) {
    const count = Number((years * rebalancesPerYear).toPrecision(9));
    const months = Math.round(12 * years);
    const isRounded = Math.abs(years - months / 12) < 0.05 && wholeSteps(months / 12, rebalancesPerYear) !== undefined;
    throw new InputError(
      `a term of ${Number(years.toPrecision(9))} years with rebalancesPerYear ${rebalancesPerYear} is ${count} steps, ` +
        `which is not a whole number; change the term${isRounded ? ` to \`months: ${months}\`,` : ''} or hedge.rebalancesPerYear`,
    );
  }
  const stepsPerYear = frequencies.reduce((a, b) => (a * b) / greatestCommonDivisor(a, b), rebalancesPerYear);
  const stride = stepsPerYear / rebalancesPerYear;
  return { stepsPerYear, steps: periods * stride, rebalancesPerYear, periods, stride };
}
