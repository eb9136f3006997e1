import type { Transform } from '../fourier/smile.js';
import { hestonTransform, type VarianceProcess } from '../heston/transform.js';
import { growingAt, tiltJumps, type Jumps } from '../jump-diffusion/jump-diffusion.js';

/**
 * Heston's transform times that of independent, compensated jumps. With z = ½ + iu, the second factor is
 * exp(T (b z + λ (e^(μz + σ²z²/2) − 1))), where b = −λ (e^(μ + σ²/2) − 1) keeps the forward unchanged.
 */
export function batesTransform(process: VarianceProcess, jumps: Jumps, years: number, variance: number): Transform {
  const diffusion = hestonTransform(process, years, variance);
  const { logDrift } = growingAt(0, 0, jumps);
  const tilted = tiltJumps(jumps, 0.5);
  return (u) => {
    const weight = tilted.intensity * Math.exp(-((jumps.volatility * u) ** 2) / 2);
    const size = Math.exp(years * (logDrift / 2 + weight * Math.cos(tilted.mean * u) - jumps.intensity));
    const angle = years * (logDrift * u + weight * Math.sin(tilted.mean * u));
    const [cos, sin] = [size * Math.cos(angle), size * Math.sin(angle)];
    const { re, im } = diffusion(u);
    return { re: re * cos - im * sin, im: re * sin + im * cos };
  };
}
