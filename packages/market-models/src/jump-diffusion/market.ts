import type { Dynamics, Market, Pricing } from '@longhedge/core';
import { cumulant, growingAt, type JumpDiffusion } from './jump-diffusion.js';
import { optionPricer } from './option-price.js';
import { quadrature } from './quadrature.js';
import { eachPath, signOf, type Prepare } from '../fourier/prepared.js';
import { flatDiscount } from '../shared/discount.js';
import { memoize } from '../shared/memoize.js';
import { blackSmile, type Smile } from '../fourier/smile.js';
import { SmileTable } from '../fourier/smile-table.js';
import { simulator } from './simulation.js';

function sameLaw({ logDrift, jumps }: JumpDiffusion, other: JumpDiffusion): boolean {
  const sameSize = jumps.intensity === 0 || jumps.mean === other.jumps.mean;
  return logDrift === other.logDrift && jumps.intensity === other.jumps.intensity && sameSize;
}

/** Without jumps the formula is as quick as a table. With them, a table stands in for the series. */
function preparer(rate: number, law: JumpDiffusion): Prepare {
  const option = optionPricer(rate, law);
  const tableFor = memoize((years: number) => {
    const smile: Smile = (logStrike, sign) =>
      option({ right: sign > 0 ? 'call' : 'put', strike: Math.exp(logStrike + rate * years), years, spot: 1 });
    return new SmileTable(() => smile, { fixed: 4 * (rate - 2 * cumulant(law, 0.5)) * years });
  });
  return (terms) => {
    const { years } = terms;
    const sign = signOf(terms);
    if (law.jumps.intensity > 0 && law.volatility * years > 0) {
      const table = tableFor(years);
      return eachPath(rate, terms, () => (strike) => table.quote(strike, sign, 0));
    }
    if (law.jumps.intensity === 0) {
      const smile = blackSmile(law.volatility ** 2 * years);
      return eachPath(rate, terms, () => (strike) => smile(Math.log(strike), sign));
    }
    const growth = Math.exp(rate * years);
    return eachPath(rate, terms, () => (strike) => option({ ...terms, strike: strike * growth, spot: 1 }));
  };
}

const optionsOf = (rate: number, law: JumpDiffusion): Pick<Pricing, 'option' | 'prepare'> => ({
  option: optionPricer(rate, law),
  prepare: preparer(rate, law),
});

/** A market with a constant rate, whose log-price is a jump diffusion under both measures. */
export function jumpDiffusionMarket(
  { spot, rate }: { readonly spot: number; readonly rate: number },
  realWorld: JumpDiffusion,
  riskNeutral: JumpDiffusion,
): Market {
  const dynamics = (law: JumpDiffusion): Dynamics => ({
    ...simulator(spot, law),
    quadrature: (years) => quadrature(law, years),
  });
  return {
    spot,
    riskNeutral: sameLaw(realWorld, riskNeutral),
    discount: flatDiscount(rate),
    // There are no states to work out, so any price history can be observed.
    observe: () => undefined,
    ...dynamics(realWorld),
    pricing: {
      ...dynamics(riskNeutral),
      ...optionsOf(rate, riskNeutral),
      diffusion: {
        volatility: riskNeutral.volatility,
        optionsAt: (volatility) => optionsOf(rate, growingAt(rate, volatility, riskNeutral.jumps)),
      },
    },
  };
}
