import type { Quadrature } from '@longhedge/core';
import { cumulant, moment, varianceOf, type KouLaw } from './law.js';

const NODES = 800;
/** The logarithm of the share of the probability, or of the price's second moment, that a dropped tail may hold. */
const LOG_NEGLIGIBLE = Math.log(1e-12);
/** The transform is cut off where the diffusion has damped it by e^(−reach² / 2). */
const FREQUENCY_REACH = 8.5;

/**
 * Where a tail becomes negligible under the measure that weighs a path by e^(power × X), by Chernoff's bound.
 * `pole` is the power at which that tail's moments become infinite.
 */
function tailEnd(law: KouLaw, years: number, power: number, pole: number): number {
  const ends = Array.from({ length: 60 }, (_, n) => {
    const step = 0.98 * 0.8 ** n * (pole - power);
    return (years * (cumulant(law, power + step).re - cumulant(law, power).re) - LOG_NEGLIGIBLE) / step;
  });
  return pole > power ? Math.min(...ends) : Math.max(...ends);
}

/** The density of the log-return, as the Fourier series of e^(power × x) times it, whose period is `period`. */
function densityOf(law: KouLaw, years: number, power: number, period: number): (x: number) => number {
  const spacing = (2 * Math.PI) / period;
  const logScale = years * cumulant(law, power).re;
  const length = Math.ceil(FREQUENCY_REACH / (law.volatility * Math.sqrt(years) * spacing));
  const terms = Array.from({ length }, (_, n) => moment(law, years, power, (n + 1) * spacing, logScale));
  return (x) => {
    const [cos, sin] = [Math.cos(spacing * x), -Math.sin(spacing * x)];
    let re = 0;
    let im = 0;
    // Horner's rule in e^(−i spacing x).
    for (let n = length - 1; n >= 0; n--) {
      const real = re + terms[n].re;
      const imaginary = im + terms[n].im;
      re = real * cos - imaginary * sin;
      im = real * sin + imaginary * cos;
    }
    return (Math.max(1 + 2 * re, 0) * Math.exp(logScale - power * x)) / period;
  };
}

/**
 * The trapezoid rule on the density of the log-return over `years`, in rising order. Nodes lie at centre + width ×
 * sinh(t) for equally spaced t: close together on the peak of the paths without a jump, and far apart in the tails.
 */
export function kouQuadrature(law: KouLaw, years: number): Quadrature {
  if (years === 0) return { logReturns: Float64Array.of(0), weights: Float64Array.of(1) };
  const { logDrift, volatility, up, down } = law;
  const from = tailEnd(law, years, 0, 1 / down.mean);
  const to = tailEnd(law, years, 2, 1 / up.mean);
  const hasPeak = -(up.intensity + down.intensity) * years > LOG_NEGLIGIBLE;
  const centre = years * (logDrift + (hasPeak ? 0 : up.intensity * up.mean + down.intensity * down.mean));
  const width = 2 * Math.sqrt(years * (hasPeak ? volatility ** 2 : varianceOf(law)));
  const [first, last] = [from, to].map((end) => Math.asinh((end - centre) / width));
  const coordinates = Float64Array.from({ length: NODES }, (_, i) => first + ((last - first) * i) / (NODES - 1));
  const logReturns = coordinates.map((t) => centre + width * Math.sinh(t));
  // The square of the price would magnify the rounding errors of the plain series in the upper tail.
  const [lower, upper] = [0, 2].map((power) => densityOf(law, years, power, to - from));
  const crossover = (years * cumulant(law, 2).re) / 2;
  const masses = logReturns.map((x, i) => (x > crossover ? upper : lower)(x) * Math.cosh(coordinates[i]));
  const total = masses.reduce((sum, mass) => sum + mass);
  return { logReturns, weights: masses.map((mass) => mass / total) };
}
