import type { Calibration } from '@longhedge/core';

type Ranges = Calibration['parameters'];

// The bounds keep clear of densities that are almost a spike, whose Fourier series are slow.
export const VOLATILITY_RANGE: Ranges = { volatility: { bounds: [0.01, 3], starts: [0.05, 0.6] } };

export const VARIANCE_RANGES: Ranges = {
  variance: { bounds: [1e-4, 4], starts: [0.005, 0.4] },
  meanReversion: { bounds: [0.02, 50], starts: [0.5, 10] },
  longRunVariance: { bounds: [1e-3, 1], starts: [0.01, 0.3] },
  volOfVariance: { bounds: [0.01, 5], starts: [0.2, 2] },
  correlation: { bounds: [-0.99, 0.99], starts: [-0.9, 0.3] },
};

const JUMP_INTENSITY = { bounds: [0.001, 50], starts: [0.05, 3] } as const;

export const NORMAL_JUMP_RANGES: Ranges = {
  jumpIntensity: JUMP_INTENSITY,
  jumpMean: { bounds: [-1.5, 0.5], starts: [-0.4, 0.1] },
  jumpVolatility: { bounds: [0.005, 1], starts: [0.03, 0.3] },
};

export const EXPONENTIAL_JUMP_RANGES: Ranges = {
  jumpIntensity: JUMP_INTENSITY,
  upProbability: { bounds: [0, 1], starts: [0.1, 0.7] },
  upJumpMean: { bounds: [0.002, 0.45], starts: [0.02, 0.15] },
  downJumpMean: { bounds: [0.002, 1], starts: [0.03, 0.3] },
};

const RISK_AVERSION = {
  value: 1,
  advice: 'options tell only the priced jumps, so the real-world ones are taken to be the same',
};

/** The `calibration` of a market whose options depend on these parameters, and not on its `drift`. */
export function calibrationOf(...ranges: Ranges[]): (known: { readonly rate: number }) => Promise<Calibration> {
  const parameters: Ranges = Object.assign({}, ...ranges);
  return async ({ rate }) => ({
    parameters,
    assumed: {
      drift: { value: rate, advice: 'options cannot tell it; put the growth that you expect of the price' },
      ...('jumpIntensity' in parameters && { riskAversion: RISK_AVERSION }),
    },
  });
}
