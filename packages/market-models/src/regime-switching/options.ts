import type { OptionQuote, Pricing } from '@longhedge/core';
import { lifeInSteps } from '../shared/model-steps.js';
import { eachPath, quoteFrom, signOf, type Terms } from '../fourier/prepared.js';
import type { Regimes } from './paths.js';
import { memoize } from '../shared/memoize.js';
import { SmileTable } from '../fourier/smile-table.js';
import { fourierSmile, matchingVariance, type Smile } from '../fourier/smile.js';

/** The transform for each regime of the current step, worked backwards from expiry. It is real. */
function transforms(
  { volatilities, transitions, stepsPerYear }: Regimes,
  first: number,
  rest: number,
  u: number,
): number[] {
  const decay = (steps: number): number[] =>
    volatilities.map((volatility) => Math.exp((-(u * u + 0.25) * volatility ** 2 * steps) / (2 * stepsPerYear)));
  const whole = decay(1);
  let values = decay(rest % 1);
  for (let left = Math.floor(rest); left >= 0; left--) {
    const later = values;
    values = (left > 0 ? whole : decay(first)).map(
      (factor, i) => factor * transitions[i].reduce((sum, probability, j) => sum + probability * later[j], 0),
    );
  }
  return values;
}

/** The mean of each regime's quote under a belief. The last regime takes the probability that the others leave. */
function average(
  size: number,
  belief: (regime: number) => number,
  quote: (regime: number) => OptionQuote,
): OptionQuote {
  let price = 0;
  let delta = 0;
  for (let regime = 0, left = 1; regime < size; regime++) {
    const weight = regime < size - 1 ? belief(regime) : Math.max(left, 0);
    const own = quote(regime);
    price += weight * own.price;
    delta += weight * own.delta;
    left -= weight;
  }
  return { price, delta };
}

/** Option prices under the pricing measure `regimes`. They are linear in its beliefs. */
export function regimeOptions(rate: number, regimes: Regimes): Pick<Pricing, 'option' | 'prepare' | 'meanVolatility'> {
  const { names, start, volatilities, stepsPerYear } = regimes;
  const size = volatilities.length;
  const byLife = memoize((first: number) =>
    memoize((rest: number) => {
      const transformsAt = memoize((u: number) => transforms(regimes, first, rest, u));
      return volatilities.map((_, regime) => {
        const smile = fourierSmile((u) => ({ re: transformsAt(u)[regime], im: 0 }));
        const fixed = Math.min(matchingVariance(transformsAt(0)[regime]), 100);
        return { smile, table: new SmileTable(() => smile, { fixed }) };
      });
    }),
  );
  const byRegime = (terms: Terms): { smile: Smile; table: SmileTable }[] => {
    const { first, rest } = lifeInSteps(terms, stepsPerYear);
    return byLife(first)(rest);
  };
  // For each count of steps so far asked for, the expected volatility that many steps after each regime.
  const expected = [volatilities];
  return {
    meanVolatility(time, years) {
      const steps = Math.ceil(lifeInSteps({ time, years }, stepsPerYear).rest);
      while (expected.length <= steps) {
        const later = expected[expected.length - 1];
        expected.push(regimes.transitions.map((row) => row.reduce((sum, chance, j) => sum + chance * later[j], 0)));
      }
      const means = expected[steps];
      return (states, at) => {
        let mean = means[size - 1];
        for (let i = 0; i < size - 1; i++) mean += states[names[i]][at] * (means[i] - means[size - 1]);
        return mean;
      };
    },
    option(request) {
      const known = byRegime(request);
      const belief = (regime: number): number => request.state[names[regime]] ?? start[regime];
      return average(size, belief, (regime) => quoteFrom(known[regime].smile, rate, request));
    },
    prepare(terms) {
      const { moneyness, years } = terms;
      const known = byRegime(terms);
      const sign = signOf(terms);
      const fixed = moneyness ? known.map(({ smile }) => smile(Math.log(moneyness) - rate * years, sign)) : undefined;
      return eachPath(rate, terms, (states) => {
        const beliefs = names.map((name) => states[name]);
        return (strike, at) =>
          average(
            size,
            (regime) => beliefs[regime][at],
            (regime) => fixed?.[regime] ?? known[regime].table.quote(strike, sign, 0),
          );
      });
    },
  };
}
