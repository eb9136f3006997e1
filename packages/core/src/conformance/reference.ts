import type { Claim } from '../claim.js';
import { createSchedule, type Schedule } from '../grid.js';
import type { Instrument } from '../instrument.js';
import type { Dynamics, Market, OptionQuote, OptionRequest } from '../market.js';
import type { Problem } from '../problem.js';

export const SPOT = 100;
export const DRIFT = 0.08;
export const RATE = 0.03;
export const VOLATILITY = 0.2;

const density = (x: number): number => Math.exp(-0.5 * x * x) / Math.sqrt(2 * Math.PI);

/** Φ(x) = 1/2 + φ(x) (x + x³/3 + x⁵/15 + ...). */
function normalBelow(x: number): number {
  if (!(Math.abs(x) < 8)) return x > 0 ? 1 : 0;
  let sum = 0;
  for (let term = x, n = 3; sum + term !== sum; term *= (x * x) / n, n += 2) sum += term;
  return 0.5 + density(x) * sum;
}

export const payoff = (right: OptionRequest['right'], price: number, strike: number): number =>
  Math.max(right === 'call' ? price - strike : strike - price, 0);

/** Black's formula. `owed` is the discounted strike, and `spread` the deviation of the log-return to expiry. */
export function blackOption(right: OptionRequest['right'], spot: number, owed: number, spread: number): OptionQuote {
  const sign = right === 'call' ? 1 : -1;
  const d = Math.log(spot / owed) / spread + spread / 2;
  const delta = sign * normalBelow(sign * d);
  return { price: spot * delta - sign * owed * normalBelow(sign * (d - spread)), delta };
}

const option = ({ right, strike, years, spot }: OptionRequest): OptionQuote =>
  blackOption(right, spot, strike * Math.exp(-RATE * years), VOLATILITY * Math.sqrt(years));

function lognormal(drift: number): Dynamics {
  const logReturn = (years: number, z: number): number =>
    (drift - VOLATILITY ** 2 / 2) * years + VOLATILITY * Math.sqrt(years) * z;
  return {
    simulate({ grid, count, prices: [price] }, random): void {
      price.fill(SPOT, 0, count);
      for (let i = count; i < price.length; i++) {
        price[i] = price[i - count] * Math.exp(logReturn(1 / grid.stepsPerYear, random.normal()));
      }
    },
    quadrature(years) {
      const spacing = 1 / 16;
      const nodes = Float64Array.from({ length: 257 }, (_, i) => (i - 128) * spacing);
      return { logReturns: nodes.map((z) => logReturn(years, z)), weights: nodes.map((z) => spacing * density(z)) };
    },
  };
}

/** The Black-Scholes market in which the other kinds are tried. Core depends on no plug-in, so it has its own. */
export const MARKET: Market = {
  spot: SPOT,
  discount: (time) => Math.exp(-RATE * time),
  ...lognormal(DRIFT),
  pricing: { ...lognormal(RATE), option },
};

/** A one-year put at the money. */
export const CLAIM: Claim = {
  years: 1,
  states: [{ name: 'strike', scale: 'level' }],
  evaluate({ grid, count, prices: [price] }, { cashFlows, states }): void {
    states.strike.fill(SPOT);
    for (let i = grid.steps * count; i < price.length; i++) cashFlows[i] = payoff('put', price[i], SPOT);
  },
  reduced: {
    state: 'strike',
    initial: 0,
    advance: (x, logReturn) => x - logReturn,
    cashFlow: (x, date, { steps }) => (date === steps ? payoff('put', 1, Math.exp(x)) : 0),
  },
};

/** That market and that put, as a pipeline would give them. */
export const BLOCKS = {
  market: { type: 'black-scholes', spot: SPOT, rate: RATE, drift: DRIFT, volatility: VOLATILITY },
  claim: { type: 'european', option: 'put', strike: SPOT, years: CLAIM.years },
};

export function stock({ stride, rebalancesPerYear }: Schedule, cost = 0, market = MARKET): Instrument {
  const shares = Math.exp((market.dividendYields?.[0] ?? 0) / rebalancesPerYear);
  return {
    label: 'underlying',
    cost,
    expires: () => false,
    quote({ count, prices: [price] }, { begin, end, delta }): void {
      begin.forEach((_, slot) => {
        const now = slot + (stride - 1) * (slot - (slot % count));
        begin[slot] = price[now];
        end[slot] = shares * price[now + stride * count];
      });
      delta?.fill(1);
    },
    reduced: () => ({ begin: 1, delta: 1, end: (growth) => shares * growth }),
  };
}

/** That put, hedged each quarter with the underlying. */
export function referenceProblem(cost = 0, market = MARKET): Problem {
  const schedule = createSchedule(CLAIM.years, 4);
  return { market, claim: CLAIM, schedule, instruments: [stock(schedule, cost, market)] };
}
