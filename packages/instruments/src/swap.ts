import { defineInstrument, type Payment } from '@longhedge/core';
import { FRICTION_PROPERTIES, frictions } from './frictions.js';
import { FACE, periodPrices, rowOf } from './period-prices.js';

/**
 * A receiver swap at the par rate c = (1 − P) / A, with P the price of 1 at its end and A that of 1 each year. It is
 * worth 0 when it is opened. A period later it is unwound for c A′ + P′ less what 1 has grown to in cash, per unit of notional.
 */
export const swap = defineInstrument({
  type: 'swap',
  description:
    'A par swap on 100 that receives a yearly fixed rate and pays the short rate, replaced by a new one each period.',
  supports: ['random-rates', 'dividends'],
  schema: {
    properties: {
      tenor: { type: 'integer', description: 'Its life, in whole years.', minimum: 1, maximum: 100 },
      ...FRICTION_PROPERTIES,
      cost: {
        ...FRICTION_PROPERTIES.cost,
        description: 'The cost of a trade, as a share of its notional: 0.001 is 0.1%.',
      },
    },
    required: ['tenor'],
  },
  create({ tenor, ...parameters }, context) {
    const { market, schedule } = context;
    const { periods, rebalancesPerYear, stride, stepsPerYear } = schedule;
    const coupons = (age: number): Payment[] =>
      Array.from({ length: tenor }, (_, j) => ({ years: j + 1 - age, amount: 1 }));
    const [opened, aged] = [coupons(0), coupons(1 / rebalancesPerYear)];
    const timed = opened.map(({ years }) => ({ years, amount: years }));
    const pricers = [opened, opened.slice(-1), aged, aged.slice(-1), timed].map((payments) =>
      periodPrices(context, () => payments),
    );
    let rows: Float64Array[] = [];
    return {
      label: `swap ${tenor}y`,
      size: FACE,
      notional: FACE,
      linear: true,
      ...frictions(parameters),
      expires: () => true,
      contract: (_, period) => ({ expiry: period * stride + tenor * stepsPerYear }),
      // The coupons fall on the anniversaries of the maturity. The price is clean: what has accrued is left out.
      mark({ strike, years = tenor }, today) {
        let annuity = 0;
        for (let time = years; time > 0; time--) annuity += Math.min(time, 1) * today.discount(time);
        const floating = 1 - today.discount(years);
        const rate = strike ?? (annuity > 0 ? floating / annuity : 0);
        return { strike: rate, years, price: FACE * (rate * annuity - floating) };
      },
      quote(paths, { begin, end, delta, rho }): void {
        const { count, deflators } = paths;
        if (rows[0]?.length !== count) rows = pricers.map(() => new Float64Array(count));
        const [annuity, principal, laterAnnuity, laterPrincipal, timedAnnuity] = rows;
        for (let period = 0; period < periods; period++) {
          for (let k = 0; k < 4; k++) pricers[k](paths, k < 2 ? period : period + 1, rows[k]);
          if (rho) pricers[4](paths, period, timedAnnuity);
          const [now, next] = [period * stride * count, (period + 1) * stride * count];
          const accrual = deflators
            ? NaN
            : market.discount(period / rebalancesPerYear) / market.discount((period + 1) / rebalancesPerYear);
          const [values, slopes] = [rowOf(end, period, count), rho && rowOf(rho, period, count)];
          for (let path = 0; path < count; path++) {
            const coupon = (1 - principal[path]) / annuity[path];
            const floating = deflators ? deflators[now + path] / deflators[next + path] : accrual;
            values[path] = FACE * (coupon * laterAnnuity[path] + laterPrincipal[path] - floating);
            if (slopes) slopes[path] = -FACE * (coupon * timedAnnuity[path] + tenor * principal[path]);
          }
        }
        begin.fill(0);
        delta?.fill(0);
      },
    };
  },
});
