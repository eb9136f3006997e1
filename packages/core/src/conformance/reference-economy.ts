import type { Dynamics, Market, OptionQuote, OptionRequest } from '../market.js';
import type { Capability } from '../plugin.js';
import { bondPrices, type RateDynamics, type Rates, type YieldCurve } from '../rates.js';
import { blackOption, DRIFT, SPOT, VOLATILITY } from './reference.js';

/** Forwards rise from 2% towards 4%. */
export const CURVE: YieldCurve = {
  forward: (time) => 0.04 - 0.02 * Math.exp(-time / 5),
  discount: (time) => Math.exp(-0.04 * time - 0.1 * Math.expm1(-time / 5)),
};

const RATE_VOLATILITY = 0.02;
const ASSETS = [
  { name: 'stocks', spot: SPOT, dividendYield: 0.04 },
  { name: 'abroad', spot: 40, dividendYield: 0.01 },
];

/** Ho and Lee (1986): r = f(t) + η²t²/2 + ηW, so that the curve moves in parallel. It is exact on any grid. */
export function hoLee(curve: YieldCurve, eta = RATE_VOLATILITY): Required<Omit<Rates, 'frequency' | 'observe'>> {
  const meanRate = (time: number): number => curve.forward(time) + (eta * time) ** 2 / 2;
  const variance = (years: number): number => (eta ** 2 * years ** 3) / 3;
  const meanDeflator = (time: number): number => curve.discount(time) * Math.exp(-variance(time) / 2);
  const simulate: RateDynamics['simulate'] = ({ grid, count, states: { rate }, deflators }, shocks, random) => {
    const step = 1 / grid.stepsPerYear;
    const spread = eta * Math.sqrt(step);
    rate.fill(meanRate(0), 0, count);
    deflators.fill(1, 0, count);
    for (let date = 1; date <= grid.steps; date++) {
      const [before, now] = [meanRate((date - 1) * step), meanRate(date * step)];
      const factor = meanDeflator(date * step) / meanDeflator((date - 1) * step);
      for (let at = date * count; at < (date + 1) * count; at++) {
        const x = rate[at - count] - before;
        const average = x + spread * (shocks[at] / 2 + random.normal() / Math.sqrt(12));
        rate[at] = now + x + spread * shocks[at];
        deflators[at] = deflators[at - count] * factor * Math.exp(-average * step);
      }
    }
  };
  return {
    states: ['rate'],
    simulate,
    pricing: { simulate },
    cashRisk: (_, years) => ({ variance: variance(years), covariance: (eta * years ** 2) / 2 }),
    bond(time, payments) {
      const shift = meanRate(time);
      const terms = payments.map(({ years, amount }) => {
        const level = (amount * meanDeflator(time + years) * Math.exp(variance(years) / 2)) / meanDeflator(time);
        return { years, level };
      });
      return ({ rate }, from, into) =>
        into.forEach((_, path) => {
          const x = rate[from + path] - shift;
          into[path] = terms.reduce((sum, { years, level }) => sum + level * Math.exp(-years * x), 0);
        });
    },
  };
}

/** Independent lognormal assets on a sloping curve, with just these capabilities. Random rates follow `hoLee`. */
export function referenceEconomy(capabilities: readonly Capability[]): Market {
  const assets = ASSETS.slice(0, capabilities.includes('several-assets') ? 2 : 1);
  const dividendYields = assets.map(({ dividendYield }) => (capabilities.includes('dividends') ? dividendYield : 0));
  const rates = capabilities.includes('random-rates') ? hoLee(CURVE) : undefined;
  const money = { discount: CURVE.discount, curve: rates };

  const simulator =
    (priced: boolean): Dynamics['simulate'] =>
    ({ grid, count, prices, states, deflators }, random) => {
      const step = 1 / grid.stepsPerYear;
      const draw = (): Float64Array => prices[0].map(() => random.normal());
      if (deflators) rates?.simulate({ grid, count, states, deflators }, draw(), random);
      prices.forEach((price, asset) => {
        price.fill(assets[asset].spot, 0, count);
        const drift = ((priced ? -dividendYields[asset] : DRIFT) - VOLATILITY ** 2 / 2) * step;
        for (let date = 1; date <= grid.steps; date++) {
          const accrual = CURVE.discount((date - 1) * step) / CURVE.discount(date * step);
          for (let at = date * count; at < (date + 1) * count; at++) {
            const cash = deflators ? deflators[at - count] / deflators[at] : accrual;
            const growth = Math.exp(drift + VOLATILITY * Math.sqrt(step) * random.normal());
            price[at] = price[at - count] * growth * (priced ? cash : 1);
          }
        }
      });
    };

  function option({ right, strike, years, time, spot, state, asset = 0 }: OptionRequest): OptionQuote {
    const owed = new Float64Array(1);
    bondPrices(money, time, [{ years, amount: strike }])({ rate: Float64Array.of(state.rate) }, 0, owed);
    const kept = Math.exp(-dividendYields[asset] * years);
    const variance = VOLATILITY ** 2 * years + (rates?.cashRisk(time, years).variance ?? 0);
    const { price, delta } = blackOption(right, kept * spot, owed[0], Math.sqrt(variance));
    return { price, delta: kept * delta };
  }

  return {
    ...money,
    spot: SPOT,
    assets: assets.length,
    assetNames: assets.map(({ name }) => name),
    spots: assets.map(({ spot }) => spot),
    dividendYields,
    states: rates?.states,
    simulate: simulator(false),
    pricing: { simulate: simulator(true), option },
  };
}
