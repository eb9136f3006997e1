import { poissonTable } from './poisson.js';

/** Jumps of the log-price: `intensity` (λ) of them a year on average, each normal with `mean` and `volatility`. */
export interface Jumps {
  readonly intensity: number;
  readonly mean: number;
  readonly volatility: number;
}

export const NO_JUMPS: Jumps = { intensity: 0, mean: 0, volatility: 0 };

/** The law of a log-price that moves by logDrift × t + volatility × W(t) + the jumps up to t. */
export interface JumpDiffusion {
  readonly logDrift: number;
  readonly volatility: number;
  readonly jumps: Jumps;
}

/** One normal law in a mixture. */
export interface Component {
  readonly weight: number;
  readonly mean: number;
  readonly deviation: number;
}

/** The jumps under the measure that weighs a jump J by e^(power × J). */
export function tiltJumps({ intensity, mean, volatility }: Jumps, power: number): Jumps {
  if (intensity === 0) return NO_JUMPS;
  const shift = power * volatility ** 2;
  return { intensity: intensity * Math.exp(power * (mean + shift / 2)), mean: mean + shift, volatility };
}

/** The law under the measure that weighs a path by its price. */
export function shareMeasure({ logDrift, volatility, jumps }: JumpDiffusion): JumpDiffusion {
  return { logDrift: logDrift + volatility ** 2, volatility, jumps: tiltJumps(jumps, 1) };
}

/** log E[e^(power × X)] for the log-return X of one year. */
export function cumulant({ logDrift, volatility, jumps }: JumpDiffusion, power: number): number {
  return power * logDrift + (power * volatility) ** 2 / 2 + tiltJumps(jumps, power).intensity - jumps.intensity;
}

/** The law under which the expected price grows at the yearly rate `growth`, jumps included. */
export function growingAt(growth: number, volatility: number, jumps: Jumps): JumpDiffusion {
  return { logDrift: growth - cumulant({ logDrift: 0, volatility, jumps }, 1), volatility, jumps };
}

/** The log-return over `years`, as one normal law for each count of jumps that `poissonTable` keeps at `cutoff`. */
export function mixture({ logDrift, volatility, jumps }: JumpDiffusion, years: number, cutoff?: number): Component[] {
  const { first, probabilities } = poissonTable(jumps.intensity * years, cutoff);
  return probabilities.map((weight, index) => ({
    weight,
    mean: logDrift * years + (first + index) * jumps.mean,
    deviation: Math.sqrt(volatility ** 2 * years + (first + index) * jumps.volatility ** 2),
  }));
}
