import type { OptionQuote, Pricing } from '@longhedge/core';
import { nextVariance, type Garch } from './paths.js';
import { garchTransforms, normalNodes } from './transform.js';
import { lifeInSteps } from '../shared/model-steps.js';
import { byVariance, eachPath, quoteFrom, signOf } from '../fourier/prepared.js';
import { memoize } from '../shared/memoize.js';
import { SmileTable } from '../fourier/smile-table.js';
import { blackSmile, fourierSmile, type Smile } from '../fourier/smile.js';

/** Option prices under Duan's measure. A delta is the slope in the spot with the states held fixed. */
export function garchOptions(model: Garch): Pick<Pricing, 'option' | 'prepare'> {
  const { rate, stepsPerYear } = model;
  const transformOf = garchTransforms(model);
  const fromModelDate = (steps: number, variance: number): Smile =>
    steps <= 1 ? blackSmile((variance * steps) / stepsPerYear) : fourierSmile(transformOf(steps, variance));

  const tableFor = memoize((steps: number) => {
    const decay = 1 - model.varianceWeight - model.shockWeight - model.leverageWeight / 2;
    const persistentSteps = steps <= 1 ? steps : (1 - (1 - decay) ** steps) / decay;
    return new SmileTable((variance) => fromModelDate(steps, variance), {
      fixed: ((model.baseVariance / decay) * (steps - persistentSteps)) / stepsPerYear,
      perVariance: persistentSteps / stepsPerYear,
    });
  });

  /** Between model dates: the mean, over the rest of the current step, of the quote on the next model date. */
  function insideStep(first: number, rest: number): (variance: number, shock: number) => Smile {
    const table = tableFor(rest);
    const nodes = normalNodes(0, Math.min(Math.max(Math.sqrt(rest / first) / 2, 0.01), 0.25));
    const premium = ((model.drift - rate) * first) / stepsPerYear;
    return (variance, shock) =>
      (logStrike, sign): OptionQuote => {
        const stepVariance = (variance * first) / stepsPerYear;
        let price = 0;
        let delta = 0;
        for (const { value, weight } of nodes) {
          // A price per unit of the later spot is averaged under the share measure, which adds `stepVariance` to the move.
          const move = stepVariance + Math.sqrt(stepVariance) * value;
          const next = nextVariance(model, variance, shock + move - premium);
          const later = table.quote(Math.exp(logStrike - move + stepVariance / 2), sign, next);
          price += weight * later.price;
          delta += weight * later.delta;
        }
        return { price, delta };
      };
  }

  return {
    option(request) {
      const { first, rest } = lifeInSteps(request, stepsPerYear);
      const { variance = model.variance, shock = 0 } = request.state;
      const smile =
        first === 1 || rest === 0 ? fromModelDate(first + rest, variance) : insideStep(first, rest)(variance, shock);
      return quoteFrom(smile, rate, request);
    },
    prepare(terms) {
      const { first, rest } = lifeInSteps(terms, stepsPerYear);
      if (first === 1 || rest === 0) return byVariance(rate, terms, tableFor(first + rest));
      const smileAt = insideStep(first, rest);
      const sign = signOf(terms);
      return eachPath(
        rate,
        terms,
        ({ variance, shock }) =>
          (strike, at) =>
            smileAt(variance[at], shock[at])(Math.log(strike), sign),
      );
    },
  };
}
