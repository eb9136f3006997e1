import type { Conventions } from './publishers.js';

type Compounding = NonNullable<Conventions['compounding']>;

/** A rate, as a decimal, at a tenor in years. Lists of points have rising tenors. */
export interface Point {
  readonly tenor: number;
  readonly rate: number;
}

const PERIODS_PER_YEAR = { annual: 1, semiannual: 2, quarterly: 4, monthly: 12 } as const;
/** A curve that bends between its tenors gets a pillar each month. */
const MONTHS = 12;
const SAME_TENOR = 1e-9;

/** The logarithm of what 1 grows to in `years`. */
function logGrowth(rate: number, years: number, compounding: Compounding): number {
  if (compounding === 'continuous') return rate * years;
  if (compounding === 'simple') return Math.log1p(rate * years);
  const periods = PERIODS_PER_YEAR[compounding];
  return periods * years * Math.log1p(rate / periods);
}

/** Linear between the points, and flat beyond them, for tenors that are asked in rising order. */
function interpolator(points: readonly Point[]): (tenor: number) => number {
  let next = 0;
  return (tenor) => {
    while (next < points.length && points[next].tenor < tenor) next++;
    const [left, right] = [points[next - 1], points[next]];
    if (!left || !right) return (left ?? right).rate;
    return left.rate + ((right.rate - left.rate) * (tenor - left.tenor)) / (right.tenor - left.tenor);
  };
}

/**
 * A bond with the coupon c at the dates 1 to n is worth par, so D(n) = (1 − c Σ D(i < n)) / (1 + c). Par yields are
 * linear in the tenor. A tenor before the first coupon is a bill, with simple interest. Continuous coupons are gathered
 * month by month.
 */
function bootstrap(points: readonly Point[], compounding: Compounding): Point[] {
  const isContinuous = compounding === 'continuous' || compounding === 'simple';
  const periods = isContinuous ? MONTHS : PERIODS_PER_YEAR[compounding];
  const zeros = points
    .filter(({ tenor }) => tenor > 0 && tenor < 1 / periods - SAME_TENOR)
    .map(({ tenor, rate }) => ({
      tenor,
      rate: logGrowth(rate, tenor, isContinuous ? 'continuous' : 'simple') / tenor,
    }));
  const parYieldAt = interpolator(points);
  const last = points[points.length - 1].tenor;
  if (last < 1 / periods - SAME_TENOR) return zeros;
  let annuity = 0;
  for (let date = 1; date < last * periods + 1 - SAME_TENOR; date++) {
    const tenor = date / periods;
    const coupon = Math.expm1(logGrowth(parYieldAt(tenor), 1 / periods, compounding));
    const discount = (1 - coupon * annuity) / (1 + coupon);
    annuity += discount;
    zeros.push({ tenor, rate: -Math.log(discount) / tenor });
  }
  return zeros;
}

/** Rates that start at the tenor 0 belong to the periods that begin at their tenors. The last is as long as the one before. */
function fromForwards(points: readonly Point[], compounding: Compounding): Point[] {
  const ends = points.map(({ tenor }) => tenor);
  if (ends[0] === 0) ends.push(2 * ends[ends.length - 1] - ends[ends.length - 2]);
  else ends.unshift(0);
  let sum = 0;
  return points.map(({ rate }, i) => {
    sum += logGrowth(rate, ends[i + 1] - ends[i], compounding);
    return { tenor: ends[i + 1], rate: sum / ends[i + 1] };
  });
}

/** Integrates forward rates that are linear between their tenors. */
function fromInstantaneous(points: readonly Point[], compounding: Compounding): Point[] {
  const zeros: Point[] = [];
  const forces = points.map(({ tenor, rate }) => ({
    tenor,
    rate: logGrowth(rate, 1, compounding === 'simple' ? 'continuous' : compounding),
  }));
  const forceAt = interpolator(forces);
  let [start, sum] = [0, 0];
  for (const { tenor: end } of points) {
    const steps = Math.ceil((end - start) * MONTHS - SAME_TENOR);
    const length = (end - start) / steps;
    for (let step = 1; step <= steps; step++) {
      const tenor = step === steps ? end : start + step * length;
      sum += forceAt(tenor - length / 2) * length;
      zeros.push({ tenor, rate: sum / tenor });
    }
    start = end;
  }
  return zeros;
}

/** Continuously compounded zero rates. One that no discount factor can give is NaN or infinite. */
export function zeroRatesOf(points: readonly Point[], { kind, compounding }: Required<Conventions>): Point[] {
  if (kind === 'par') return bootstrap(points, compounding);
  if (kind === 'forward') return fromForwards(points, compounding);
  if (kind === 'instantaneous-forward') return fromInstantaneous(points, compounding);
  return points
    .filter(({ tenor }) => tenor > 0)
    .map(({ tenor, rate }) => ({
      tenor,
      rate: (kind === 'zero' ? logGrowth(rate, tenor, compounding) : -Math.log(rate)) / tenor,
    }));
}

/** The zero rates at rising `tenors`, with flat forwards between the pillars. */
export function zeroRatesAt(zeros: readonly Point[], tenors: readonly number[]): number[] {
  const logGrowthAt = interpolator([
    { tenor: 0, rate: 0 },
    ...zeros.map(({ tenor, rate }) => ({ tenor, rate: rate * tenor })),
  ]);
  return tenors.map((tenor) => logGrowthAt(tenor) / tenor);
}
