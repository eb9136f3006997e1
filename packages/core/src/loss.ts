import type { Schedule } from './grid.js';
import type { Problem } from './problem.js';

/** Amounts of money that a loss owns and that are trained with the policy, such as the threshold of CVaR. */
export interface LossScalars {
  /** The scalars that minimise the mean loss of a sample. They start training, and score validation and test paths. */
  fit(errors: Float64Array): number[];
  /**
   * The slope of `value` in each scalar. Without it the scalars are not trained but fitted to each batch, which costs
   * one more forward pass.
   */
  slopes?(error: number, scalars: readonly number[]): number[];
}

/**
 * What a hedging error costs. The error is what is owed less what is held, in money at maturity: positive is a loss.
 * Training minimises the mean of `value` over paths.
 */
export interface Loss {
  value(error: number, scalars: readonly number[]): number;
  /** The slope of `value` in the error. */
  slope(error: number, scalars: readonly number[]): number;
  readonly scalars?: LossScalars;
  /**
   * For a loss on the whole path: turns the surplus into the one amount that the other members take as the error.
   * `surplus` is the portfolio less the liability, in money today, on each trading date and then at maturity. It fills
   * `slopes`, which are 0 on entry, with the amount's slope in each.
   */
  path?(surplus: Float64Array, slopes: Float64Array, schedule: Schedule): number;
  /** Whether the mean loss is an amount of money that rises by c when every error does, as CVaR is. */
  readonly monetary?: boolean;
  /** A warning, when the mean loss of these test errors should not be trusted. */
  review?(errors: Float64Array, scalars: readonly number[]): string | undefined;
  /** Throws an `InputError` when training on this loss makes no sense for the problem. It must be quick. */
  check?(problem: Problem): void;
}
