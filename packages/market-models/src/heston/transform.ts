import type { Complex, Transform } from '../fourier/smile.js';

/** dv = κ (θ − v) dt + ξ √v dB, where B has correlation ρ with the price's own noise. */
export interface VarianceProcess {
  /** κ */
  readonly meanReversion: number;
  /** θ */
  readonly longRunVariance: number;
  /** ξ */
  readonly volOfVariance: number;
  /** ρ */
  readonly correlation: number;
}

const multiply = (a: Complex, b: Complex): Complex => ({
  re: a.re * b.re - a.im * b.im,
  im: a.re * b.im + a.im * b.re,
});

function divide(a: Complex, b: Complex): Complex {
  const size = b.re * b.re + b.im * b.im;
  return multiply(a, { re: b.re / size, im: -b.im / size });
}

/** The principal root of a number whose real part is positive. */
function squareRoot({ re, im }: Complex): Complex {
  const real = Math.sqrt((Math.sqrt(re * re + im * im) + re) / 2);
  return { re: real, im: im / (2 * real) };
}

/** 1 − e^(−z), accurate near 0. */
function oneMinusExp({ re, im }: Complex): Complex {
  const left = Math.exp(-re);
  return { re: 2 * left * Math.sin(im / 2) ** 2 - Math.expm1(-re), im: left * Math.sin(im) };
}

/** log(1 + z) / z, accurate near 0. */
function logRatio(z: Complex): Complex {
  const size = z.re * z.re + z.im * z.im;
  if (size < 1e-30) return { re: 1, im: 0 };
  return divide({ re: Math.log1p(2 * z.re + size) / 2, im: Math.atan2(z.im, 1 + z.re) }, z);
}

/**
 * Heston's transform e^(C + D v), in the form whose logarithm stays on one branch, and arranged so that nothing is
 * divided by ξ. With q = u² + ¼, b = κ − ρξ (½ + iu), d = √(b² + ξ² q), r = −q / (b + d), h = (1 − e^(−dT)) / d and
 * z = ξ² r h / 2, it has C = κθ r (T − h log(1 + z) / z) and D = −q h / (2 (1 + z)).
 */
export function hestonTransform(process: VarianceProcess, years: number, variance: number): Transform {
  const { meanReversion, longRunVariance, volOfVariance, correlation } = process;
  const noise = volOfVariance ** 2;
  const pull = meanReversion * longRunVariance;
  return (u) => {
    const q = u * u + 0.25;
    const b = { re: meanReversion - (correlation * volOfVariance) / 2, im: -correlation * volOfVariance * u };
    const d = squareRoot({ re: b.re * b.re - b.im * b.im + noise * q, im: 2 * b.re * b.im });
    const r = divide({ re: -q, im: 0 }, { re: b.re + d.re, im: b.im + d.im });
    const h = divide(oneMinusExp({ re: d.re * years, im: d.im * years }), d);
    const z = multiply(r, { re: (noise * h.re) / 2, im: (noise * h.im) / 2 });
    const lag = multiply(h, logRatio(z));
    const level = multiply(r, { re: years - lag.re, im: -lag.im });
    const slope = divide(h, { re: 1 + z.re, im: z.im });
    const size = Math.exp(pull * level.re - (q * variance * slope.re) / 2);
    const angle = pull * level.im - (q * variance * slope.im) / 2;
    return { re: size * Math.cos(angle), im: size * Math.sin(angle) };
  };
}
