import { InputError, type Fit, type Returns } from '@longhedge/core';

export const LOG_ROOT_TWO_PI = Math.log(2 * Math.PI) / 2;

/** Yearly limits on what is fitted, within those of the markets' schemas. */
const LEAST_VOLATILITY = 0.001;
export const MOST_VOLATILITY = 5;
export const MOST_DRIFT = 10;

export const ASSUMED_RATE: Fit['assumed'] = {
  rate: { value: 0.03, advice: "use today's risk-free yield for the contract's term, continuously compounded" },
};

/** Returns that can be fitted, and the lognormal law that fits them best. */
export interface Sample extends Returns {
  /** Of one log-return. */
  readonly mean: number;
  readonly deviation: number;
  /** As the parameters of `black-scholes`. */
  readonly drift: number;
  readonly volatility: number;
  readonly driftError: number;
  readonly volatilityError: number;
  readonly logLikelihood: number;
}

/** Six digits are far more than any history tells, and make a printed block the very one that was fitted. */
export const rounded = (value: number): number => Number(value.toPrecision(6));

function checkPlausible(name: string, value: number, most: number): void {
  if (Math.abs(value) <= most) return;
  throw new InputError(
    `the returns have a yearly ${name} of ${value.toPrecision(3)}, beyond the limit of ${most} in size; ` +
      'check that the column holds prices, or use a longer history',
  );
}

/** Throws an `InputError` for returns that are fewer than `least`, or that no market could have made. */
export function sampleOf({ logReturns, stepsPerYear }: Returns, type: string, least: number): Sample {
  const count = logReturns.length;
  if (count < least) {
    throw new InputError(
      `too little data: ${type} needs at least ${least} returns, and has ${count}; ` +
        'use a longer history or a higher frequency',
    );
  }
  if (!Number.isInteger(stepsPerYear) || stepsPerYear < 1 || stepsPerYear > 366) {
    throw new InputError(`stepsPerYear must be a whole number from 1 to 366, not ${stepsPerYear}`);
  }
  const faulty = logReturns.findIndex((value) => !Number.isFinite(value));
  if (faulty >= 0) throw new InputError(`return ${faulty + 1} is ${logReturns[faulty]}, not a finite number`);

  const mean = logReturns.reduce((sum, value) => sum + value, 0) / count;
  const deviation = Math.sqrt(logReturns.reduce((sum, value) => sum + (value - mean) ** 2, 0) / count);
  const volatility = deviation * Math.sqrt(stepsPerYear);
  if (volatility < LEAST_VOLATILITY) {
    throw new InputError(
      `the prices are constant or grow at a constant rate, with a volatility below ${LEAST_VOLATILITY}, ` +
        'so there is nothing to fit',
    );
  }
  const drift = mean * stepsPerYear + volatility ** 2 / 2;
  checkPlausible('volatility', volatility, MOST_VOLATILITY);
  checkPlausible('drift', drift, MOST_DRIFT);
  return {
    logReturns,
    stepsPerYear,
    mean,
    deviation,
    drift,
    volatility,
    driftError: volatility * Math.sqrt((stepsPerYear + volatility ** 2 / 2) / count),
    volatilityError: volatility / Math.sqrt(2 * count),
    logLikelihood: -count * (Math.log(deviation) + LOG_ROOT_TWO_PI + 0.5),
  };
}

const median = (values: Float64Array): number => values.slice().sort()[values.length >> 1];

/** The median of the absolute value of a standard normal number. */
const NORMAL_QUARTILE = 0.67449;

/** The yearly volatility that the middle half of the returns suggests, whatever the tails hold. */
export function typicalVolatility({ logReturns, stepsPerYear }: Returns): number {
  const centre = median(logReturns);
  const spread = median(logReturns.map((value) => Math.abs(value - centre))) / NORMAL_QUARTILE;
  const volatility = spread * Math.sqrt(stepsPerYear);
  if (volatility >= LEAST_VOLATILITY) return volatility;
  throw new InputError(
    'half of the returns or more are all but equal, as when prices are stale, so the likelihood has no maximum; ' +
      'use a lower frequency',
  );
}

/** A normal law that narrows around one return has a likelihood without limit, so a mixture's parts stay this wide. */
export const volatilityFloor = (typical: number): number => Math.max(typical / 5, LEAST_VOLATILITY);

/**
 * The steps a year of a model in discrete time that was fitted to `sample`. Its drifts and variances are yearly, so they
 * hold for a slightly other step too. A count of trading days becomes one that months divide, since a run's grid must
 * hold the model's dates as well as its own: 252 for any five-day week, and otherwise the nearest multiple of 12.
 */
export function modelStepsPerYear({ stepsPerYear }: Returns): number {
  if (stepsPerYear <= 104 || stepsPerYear >= 365) return stepsPerYear;
  return stepsPerYear >= 235 && stepsPerYear <= 265 ? 252 : 12 * Math.round(stepsPerYear / 12);
}
