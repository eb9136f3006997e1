import type { EvaluateResult, TrainResult } from '@longhedge/core';
import type { Setting } from './settings.js';

export const OPTIMUM = 'variance-optimal';
const MOST_STANDARD_ERRORS = 2;
const SETTINGS_PER_FALLBACK = 10;
const MOST_EXCESS = 0.03;

/** The trained policy beside its rivals, on the test paths. `loss` is the mean of the run's own. */
export interface Score {
  readonly loss: number;
  readonly worst: number;
  readonly kept: NonNullable<TrainResult['kept']>;
  /** The baseline of least loss, the optimum aside. */
  readonly best: { readonly type: string; readonly loss: number; readonly worst: number };
  /** The policy's loss less that baseline's, in paired standard errors. Below 0 the policy is better. */
  readonly z: number;
  /** `excess` is the policy's RMSE over the optimum's, less 1. */
  readonly optimum?: { readonly rmse: number; readonly excess: number; readonly standardError: number };
}

export type Outcome = Setting['description'] &
  Pick<Setting, 'number' | 'hasOptimum'> & {
    readonly pipeline: string;
    readonly warnings?: readonly string[];
    /** It has one of these two. */
    readonly score?: Score;
    readonly error?: string;
  };

export interface Condition {
  readonly text: string;
  readonly holds: boolean;
  /** The numbers of the settings that count against it, of how many. */
  readonly against: readonly number[];
  readonly of: number;
}

export function scoreOf({ kept = 'network' }: TrainResult, { penalty, worst, baselines = {} }: EvaluateResult): Score {
  const { [OPTIMUM]: optimum, ...rivals } = baselines;
  const [type, best] = Object.entries(rivals).reduce((a, b) => (b[1].penalty < a[1].penalty ? b : a));
  const { penalty: gap = NaN, standardErrors } = best.difference;
  return {
    loss: penalty,
    worst,
    kept,
    best: { type, loss: best.penalty, worst: best.worst },
    // A policy that fell back on this baseline equals it on every path.
    z: gap === 0 ? 0 : gap / (standardErrors.penalty ?? NaN),
    optimum: optimum && {
      rmse: optimum.rmse,
      excess: optimum.difference.rmse / optimum.rmse,
      standardError: optimum.difference.standardErrors.rmse / optimum.rmse,
    },
  };
}

/** A setting that failed, or lacks a figure, counts against every condition that covers it. */
export function judge(outcomes: readonly Outcome[]): Condition[] {
  const condition = (text: string, all: readonly Outcome[], passes: (score: Score) => boolean, most = 0): Condition => {
    const against = all.filter(({ score }) => !score || !passes(score)).map(({ number }) => number);
    return { text, holds: against.length <= most, against, of: all.length };
  };
  return [
    condition(
      `No network is worse than the best baseline by ${MOST_STANDARD_ERRORS} paired standard errors`,
      outcomes,
      ({ z }) => z < MOST_STANDARD_ERRORS,
    ),
    condition(
      `The fallback is needed in at most one setting in ${SETTINGS_PER_FALLBACK}`,
      outcomes,
      ({ kept }) => kept === 'network',
      outcomes.length / SETTINGS_PER_FALLBACK,
    ),
    condition(
      `Every MSE hedge with a known optimum is within ${100 * MOST_EXCESS}% of its RMSE`,
      outcomes.filter(({ hasOptimum }) => hasOptimum),
      ({ optimum }) => optimum !== undefined && optimum.excess <= MOST_EXCESS,
    ),
  ];
}
