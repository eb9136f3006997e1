import type { DiscountCurve, HistoryContents, Schedule } from '@longhedge/core';

/** A value on each grid date of each window. */
export type WindowSeries = (window: number, date: number) => number;

/** Stretches of history on the run's grid. What they leave out is taken from the model. */
export interface Windows {
  readonly count: number;
  /** Without dividends, and scaled so that each asset starts at its spot. */
  price(window: number, date: number, asset: number): number;
  /** That day's yield curve. */
  readonly curve?: (window: number, date: number) => DiscountCurve;
  /** The tenor in years whose real zero rate sets the state of a model of rates. See `rateTenorOn` for the default. */
  readonly rateTenor?: number;
  /** By asset: the 30-day implied volatility, as a decimal. */
  readonly volatilities?: readonly (WindowSeries | undefined)[];
  /** By asset: the yearly dividend yield known on that date, which is paid continuously until the next. */
  readonly dividends?: readonly (WindowSeries | undefined)[];
}

/** The indices of the assets that have a series. */
export const assetsWith = (series: readonly unknown[] = []): number[] => [...series.keys()].filter((i) => series[i]);

/** What `demandObservable` needs to know of windows with prices for this many assets. */
export function contentsOf({ curve, volatilities }: Windows, assets = 1): HistoryContents {
  return { assets, curves: curve !== undefined, volatilities: assetsWith(volatilities) };
}

const RATE_TENORS = { shortest: 1, longest: 10 };

/**
 * One factor can match one point of a real curve. The claim's value depends on the rates to its payments and hardly on
 * the overnight rate, so the point is the claim's remaining term, kept within the liquid tenors of 1 to 10 years.
 */
export function rateTenorOn({ rateTenor }: Pick<Windows, 'rateTenor'>, schedule: Schedule, date: number): number {
  const left = (schedule.steps - date) / schedule.stepsPerYear;
  return rateTenor ?? Math.min(Math.max(left, RATE_TENORS.shortest), RATE_TENORS.longest);
}
