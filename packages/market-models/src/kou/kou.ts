import { defineMarket, InputError, type Dynamics, type Pricing } from '@longhedge/core';
import { calibrationOf, EXPONENTIAL_JUMP_RANGES, VOLATILITY_RANGE } from '../calibration/ranges.js';
import { eachPath, quoteFrom, signOf } from '../fourier/prepared.js';
import { SmileTable } from '../fourier/smile-table.js';
import { fourierSmile } from '../fourier/smile.js';
import { NO_JUMPS } from '../jump-diffusion/jump-diffusion.js';
import { simulator } from '../jump-diffusion/simulation.js';
import { withJumps } from '../jump-diffusion/with-jumps.js';
import { checkJumps, JUMP_PROPERTIES } from '../merton/merton.js';
import { flatDiscount } from '../shared/discount.js';
import { memoize } from '../shared/memoize.js';
import { DIFFUSION_PROPERTIES } from '../shared/parameters.js';
import { kouLaw, moment, tilt, varianceOf, type KouLaw } from './law.js';
import { kouQuadrature } from './quadrature.js';

const PROPERTIES = {
  ...DIFFUSION_PROPERTIES,
  // The Fourier series converge only because the diffusion damps them.
  volatility: { ...DIFFUSION_PROPERTIES.volatility, minimum: 0.01 },
  // Each jump is drawn by itself.
  jumpIntensity: { ...JUMP_PROPERTIES.jumpIntensity, maximum: 1000 },
  upProbability: {
    type: 'number',
    description: 'The real-world probability that a jump is a rise.',
    minimum: 0,
    maximum: 1,
  },
  // From 0.5 on, the price has no variance.
  upJumpMean: {
    type: 'number',
    description: "The real-world mean size of a rise in the log-price, a decimal: 1 over Kou's eta 1.",
    minimum: 1e-4,
    maximum: 0.45,
  },
  downJumpMean: {
    type: 'number',
    description: "The real-world mean size of a fall in the log-price, a positive decimal: 1 over Kou's eta 2.",
    minimum: 1e-4,
    maximum: 2,
  },
  riskAversion: JUMP_PROPERTIES.riskAversion,
} as const;

function dynamicsOf(spot: number, law: KouLaw): Dynamics {
  const { up, down } = law;
  const intensity = up.intensity + down.intensity;
  return {
    ...withJumps(simulator(spot, { ...law, jumps: NO_JUMPS }), intensity, (count, random) => {
      let sum = 0;
      for (let n = 0; n < count; n++) {
        sum -= (random.uniform() * intensity < up.intensity ? up.mean : down.mean) * Math.log(random.uniform());
      }
      return sum;
    }),
    quadrature: (years) => kouQuadrature(law, years),
  };
}

function optionsOf(rate: number, law: KouLaw): Pick<Pricing, 'option' | 'prepare'> {
  const overForward = kouLaw(0, law);
  const smileFor = memoize((years: number) => fourierSmile((u) => moment(overForward, years, 0.5, u)), 256);
  const tableFor = memoize(
    (years: number) => new SmileTable(() => smileFor(years), { fixed: varianceOf(law) * years }),
  );
  return {
    option: (request) => quoteFrom(smileFor(request.years), rate, request),
    prepare(terms) {
      const [table, sign] = [tableFor(terms.years), signOf(terms)];
      return eachPath(rate, terms, () => (strike) => table.quote(strike, sign, 0));
    },
  };
}

/** Exponential jumps have a standard deviation as large as their mean. */
function checkLaw({ up, down }: KouLaw, measure: string, key: string): void {
  for (const jumps of [up, down]) checkJumps({ ...jumps, volatility: jumps.mean }, measure, key);
}

/**
 * Kou (2002): Black-Scholes plus a Poisson number of jumps in the log-price, each an exponential rise or fall. `drift`
 * includes the jumps. As in `merton`, the pricing measure weighs a jump J by e^((γ − 1) J).
 */
export const kou = defineMarket({
  type: 'kou',
  description: 'Lognormal prices with exponential rises and falls in the log-price, and a premium for jump risk.',
  schema: {
    properties: PROPERTIES,
    required: ['rate', 'drift', 'volatility', 'jumpIntensity', 'upProbability', 'upJumpMean', 'downJumpMean'],
  },
  create({ spot, rate, drift, volatility, jumpIntensity, upProbability, upJumpMean, downJumpMean, riskAversion }) {
    const up = { intensity: jumpIntensity * upProbability, mean: upJumpMean };
    const down = { intensity: jumpIntensity * (1 - upProbability), mean: -downJumpMean };
    const power = riskAversion - 1;
    if (down.intensity > 0 && power * down.mean >= 1) {
      const least = Number((1 - 1 / downJumpMean).toPrecision(4));
      throw new InputError(
        `riskAversion must be above 1 - 1 / downJumpMean, which is ${least}, or falls have no pricing measure`,
        { key: 'riskAversion' },
      );
    }
    const real = kouLaw(drift, { volatility, up, down });
    const priced = kouLaw(rate, { volatility, up: tilt(up, power), down: tilt(down, power) });
    checkLaw(real, 'real-world', 'jumpIntensity');
    checkLaw(priced, 'pricing', 'riskAversion');
    return {
      spot,
      riskNeutral: drift === rate && (power === 0 || jumpIntensity === 0),
      discount: flatDiscount(rate),
      // There are no states to work out, so any price history can be observed.
      observe: () => undefined,
      ...dynamicsOf(spot, real),
      pricing: {
        ...dynamicsOf(spot, priced),
        ...optionsOf(rate, priced),
        diffusion: { volatility, optionsAt: (other) => optionsOf(rate, { ...priced, volatility: other }) },
      },
    };
  },
  calibration: calibrationOf(VOLATILITY_RANGE, EXPONENTIAL_JUMP_RANGES),
});
