import type { Fit } from './fit.js';

/** Where a calibration looks for one number. It moves in logarithms when the lower bound is positive. */
export interface SearchRange {
  /** [least, most], within what the schema admits. */
  readonly bounds: readonly [number, number];
  /** [least, most] of the starting points, within the bounds: the values that are usual. The bounds when left out. */
  readonly starts?: readonly [number, number];
}

/**
 * How to calibrate a market to option quotes. The search creates the market with trial values, its `spot` and its
 * `rate`, and asks `pricing.option` for today's quotes, expiry by expiry. Prices must scale with the spot and the strike.
 */
export interface Calibration {
  /** The parameters that options tell, by name. */
  readonly parameters: Readonly<Record<string, SearchRange>>;
  /** What options cannot tell, such as the drift: a value that makes the block whole, and what the user should put. */
  readonly assumed?: Fit['assumed'];
}
