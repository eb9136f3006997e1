import type { Pricing } from '@longhedge/core';
import { byVariance, quoteFrom } from '../fourier/prepared.js';
import { SmileTable } from '../fourier/smile-table.js';
import { fourierSmile, type Smile, type Transform } from '../fourier/smile.js';
import { memoize } from '../shared/memoize.js';
import type { VarianceProcess } from './transform.js';
import { expectedVolatility, tabulate, varianceMoments } from './variance.js';

/**
 * The options of a market whose one state is Heston's variance. `jumpVariance` is the yearly variance that jumps add to
 * the log-price, which only shapes the cells of the tables.
 */
export function hestonOptions(
  model: VarianceProcess & { readonly rate: number; readonly variance: number },
  transformOf: (years: number, variance: number) => Transform,
  jumpVariance = 0,
): Pick<Pricing, 'option' | 'prepare' | 'meanVolatility'> {
  const smile = (years: number, variance: number): Smile => fourierSmile(transformOf(years, variance));
  // One series serves all the strikes of an expiry, which a calibration asks for in turn.
  const smileToday = memoize((years: number) => smile(years, model.variance), 16);
  const tableFor = memoize((years: number) => {
    const perVariance = -Math.expm1(-model.meanReversion * years) / model.meanReversion;
    const fixed = model.longRunVariance * (years - perVariance) + jumpVariance * years;
    return new SmileTable((variance) => smile(years, variance), { fixed, perVariance });
  });
  const meanVolatilityFor = memoize((years: number) => {
    const { reversion } = varianceMoments(model, years);
    const rootOfMean = (start: number): number => Math.sqrt(start + (model.longRunVariance - start) * reversion);
    const share = tabulate(model, years, (start) =>
      years > 0 ? expectedVolatility(model, years, start) / rootOfMean(start) : 1,
    );
    return (start: number): number => rootOfMean(start) * share(start);
  });
  return {
    option(request) {
      const { variance = model.variance } = request.state;
      const { years } = request;
      return quoteFrom(variance === model.variance ? smileToday(years) : smile(years, variance), model.rate, request);
    },
    prepare: (terms) => byVariance(model.rate, terms, tableFor(terms.years)),
    meanVolatility(_, years) {
      const meanAt = meanVolatilityFor(years);
      return ({ variance }, at) => meanAt(variance[at]);
    },
  };
}
