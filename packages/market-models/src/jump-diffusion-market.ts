import type { Dynamics, Market } from '@longhedge/core';
import type { JumpDiffusion } from './jump-diffusion.js';
import { optionPricer } from './option-price.js';
import { quadrature } from './quadrature.js';
import { simulator } from './simulation.js';

function sameLaw(one: JumpDiffusion, other: JumpDiffusion): boolean {
  const { jumps } = one;
  return (
    one.logDrift === other.logDrift && jumps.intensity === other.jumps.intensity && jumps.mean === other.jumps.mean
  );
}

/** A market with a constant rate, whose log-price is a jump diffusion under both measures. */
export function jumpDiffusionMarket(
  { spot, rate }: { readonly spot: number; readonly rate: number },
  realWorld: JumpDiffusion,
  riskNeutral: JumpDiffusion,
): Market {
  const dynamics = (law: JumpDiffusion): Dynamics => ({
    simulate: simulator(spot, law),
    quadrature: (years) => quadrature(law, years),
  });
  return {
    spot,
    riskNeutral: sameLaw(realWorld, riskNeutral),
    discount: (time) => Math.exp(-rate * time),
    // There are no states to work out, so any price history can be observed.
    observe: () => undefined,
    ...dynamics(realWorld),
    pricing: { ...dynamics(riskNeutral), option: optionPricer(rate, riskNeutral) },
  };
}
