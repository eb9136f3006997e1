import { bondPrices, createRandom, InputError } from '@longhedge/core';
import type { Paths, Pricing, Rates, Series, YieldCurve } from '@longhedge/core';
import { signOf, type Prepared, type Terms } from '../fourier/prepared.js';
import { memoize } from '../shared/memoize.js';
import { viewOf, type EconomyAsset } from './asset.js';
import { rateRisk, statesToday, type CashRisk } from './rate-risk.js';
import { strikeMixture } from './strike-mixture.js';

type Options = Pick<Pricing, 'option' | 'prepare'>;
/** How a model's options are asked for on the paths of its own asset. */
type Quoter = (options: Options, terms: Terms) => Prepared;

const oneByOne: Quoter = (options, { right, years, time }) => {
  const state: Record<string, number> = {};
  return ({ count, prices: [spots], states }, date, strikes, { price, delta }) => {
    for (let path = 0, at = date * count; path < count; path++, at++) {
      for (const name in states) state[name] = states[name][at];
      const quote = options.option({ right, years, time, state, spot: spots[at], strike: strikes[path] });
      price[path] = quote.price;
      delta[path] = quote.delta;
    }
  };
};

const quickest: Quoter = (options, terms) => options.prepare?.(terms) ?? oneByOne(options, terms);

const strikesFor = memoize((count: number) => new Float64Array(count), 8);

function cashRiskOf(rates: Rates): CashRisk {
  if (rates.cashRisk) return rates.cashRisk.bind(rates);
  throw new InputError(
    'options cannot be priced, because the model in market.rates offers no cashRisk to tell what random rates add to ' +
      'them; use one that does, such as hull-white',
    { key: 'type' },
  );
}

function ratesToday(rates: Rates): Series {
  const grid = { steps: 1, stepsPerYear: rates.frequency ?? 1 };
  const states = Object.fromEntries(rates.states.map((name) => [name, new Float64Array(2)]));
  const random = createRandom({ seed: 0, purpose: 'price', block: 0 });
  rates.pricing.simulate({ grid, count: 1, states, deflators: new Float64Array(2) }, new Float64Array(2), random);
  return states;
}

/**
 * Options on the assets of an economy, from each asset's own model. With a yield q and a bond price P for the life τ,
 * the option is e^(−qτ) of the model's at the strike K P e^(qτ) / d, where d is the model's own discount for that life.
 * Gaussian rates add a lognormal factor with the variance V + 2ρσC, where V and C are those of `cashRisk`.
 */
export function economyOptions(
  assets: readonly EconomyAsset[],
  curve: YieldCurve,
  rates?: Rates,
): Pick<Pricing, 'option' | 'prepare' | 'checkOption'> {
  const pricings = assets.map(({ model }) => model.pricing as Pricing);
  const riskOf = memoize((index: number) => rateRisk(assets[index], cashRiskOf(rates as Rates)));
  // Contracts with the same life left have the same volatility, and so share the model's tables.
  const atVolatility = pricings.map(({ diffusion }) => diffusion && memoize(diffusion.optionsAt.bind(diffusion)));
  const todayOf = memoize((index: number): Series => {
    const own = statesToday(assets[index]);
    const renamed = Object.fromEntries(assets[index].states.map(([name, shared]) => [shared, own[name]]));
    return { ...(rates && ratesToday(rates)), ...renamed };
  });

  /** The model's options, with the factor that rates add. `terms` are the model's own. */
  function withRateRisk(index: number, terms: Terms, discount: number, quoter: Quoter): Prepared {
    const { time, years } = terms;
    const pricing = pricings[index];
    const risk = rates && cashRiskOf(rates)(time, years);
    if (!risk || risk.variance === 0) return quoter(pricing, terms);
    if (pricing.diffusion) {
      const { volatility } = pricing.diffusion;
      const extra = risk.variance + 2 * assets[index].rateCorrelation * volatility * risk.covariance;
      return quoter(atVolatility[index]?.(Math.sqrt(Math.max(volatility ** 2 + extra / years, 0))) as Options, terms);
    }
    const factor = riskOf(index).factor(time, years);
    return strikeMixture(quoter(pricing, terms), { ...factor, sign: signOf(terms), discount });
  }

  function prepare({ asset: index = 0, right, time, years, moneyness }: Terms, quoter: Quoter): Prepared {
    const asset = assets[index];
    const kept = Math.exp(-asset.dividendYield * years);
    const discount = asset.model.discount(time + years) / asset.model.discount(time);
    const market = { discount: curve.discount.bind(curve), curve: rates };
    const factors = bondPrices(market, time, [{ years, amount: 1 / (kept * discount) }]);
    // Only on a curve that is the same on all paths do strikes stay one multiple of the price.
    const shared = strikesFor(1);
    if (!rates) factors({}, 0, shared);
    const terms = { right, time, years, moneyness: rates ? undefined : moneyness && moneyness * shared[0] };
    const own = withRateRisk(index, terms, discount, quoter);
    return (paths, date, strikes, into) => {
      const { count } = paths;
      const moved = strikesFor(count);
      factors(paths.states, date * count, moved);
      for (let path = 0; path < count; path++) moved[path] *= strikes[path];
      own(viewOf(paths, asset), date, moved, into);
      for (let path = 0; path < count; path++) {
        into.price[path] *= kept;
        into.delta[path] *= kept;
      }
    };
  }

  return {
    prepare: (terms) => prepare(terms, quickest),
    option(request) {
      // A path of one date. A state that the request leaves out has today's value.
      const states = Object.entries(todayOf(request.asset ?? 0)).map(
        ([name, today]) => [name, Float64Array.of(request.state[name] ?? today[0])] as const,
      );
      const spots = Float64Array.of(request.spot);
      const paths: Paths = {
        grid: { steps: 0, stepsPerYear: 1 },
        count: 1,
        prices: assets.map(() => spots),
        states: Object.fromEntries(states),
      };
      const into = { price: new Float64Array(1), delta: new Float64Array(1) };
      prepare(request, oneByOne)(paths, 0, Float64Array.of(request.strike), into);
      return { price: into.price[0], delta: into.delta[0] };
    },
    checkOption({ asset: index = 0, years }) {
      pricings[index].checkOption?.({ years });
      if (rates && cashRiskOf(rates)(0, years).variance > 0 && !pricings[index].diffusion) riskOf(index).check(years);
    },
  };
}
