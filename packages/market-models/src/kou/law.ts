import type { Complex } from '../fourier/smile.js';

/** Exponential jumps in one direction: `intensity` of them a year. Their `mean` in the log-price is negative for falls. */
export interface ExponentialJumps {
  readonly intensity: number;
  readonly mean: number;
}

/** The law of a log-price that moves by logDrift × t + volatility × W(t) + the rises and the falls up to t. */
export interface KouLaw {
  readonly logDrift: number;
  readonly volatility: number;
  readonly up: ExponentialJumps;
  readonly down: ExponentialJumps;
}

/** The jumps under the measure that weighs a jump J by e^(power × J). It exists while power × mean < 1. */
export function tilt({ intensity, mean }: ExponentialJumps, power: number): ExponentialJumps {
  if (intensity === 0) return { intensity, mean };
  return { intensity: intensity / (1 - power * mean), mean: mean / (1 - power * mean) };
}

/**
 * log E[e^(zX)] for the log-return X of one year, at z = power + iu:
 * logDrift z + σ²z²/2 + the sum over both directions of λ (1 / (1 − z mean) − 1).
 */
export function cumulant({ logDrift, volatility, up, down }: KouLaw, power: number, u = 0): Complex {
  const variance = volatility * volatility;
  let re = logDrift * power + (variance * (power * power - u * u)) / 2;
  let im = (logDrift + variance * power) * u;
  for (const { intensity, mean } of [up, down]) {
    const [real, imaginary] = [1 - power * mean, u * mean];
    const weight = intensity / (real * real + imaginary * imaginary);
    re += weight * real - intensity;
    im += weight * imaginary;
  }
  return { re, im };
}

/** E[e^((power + iu) X)] for the log-return X over `years`, divided by e^`logScale`. */
export function moment(law: KouLaw, years: number, power: number, u: number, logScale = 0): Complex {
  const { re, im } = cumulant(law, power, u);
  const size = Math.exp(years * re - logScale);
  return { re: size * Math.cos(years * im), im: size * Math.sin(years * im) };
}

/** The law under which the expected price grows at the yearly rate `growth`, jumps included. */
export function kouLaw(growth: number, shape: Omit<KouLaw, 'logDrift'>): KouLaw {
  return { ...shape, logDrift: growth - cumulant({ ...shape, logDrift: 0 }, 1).re };
}

/** The yearly variance of the log-return. */
export const varianceOf = ({ volatility, up, down }: KouLaw): number =>
  volatility ** 2 + 2 * (up.intensity * up.mean ** 2 + down.intensity * down.mean ** 2);
