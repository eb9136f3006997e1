import { InputError, type Market, type Pricing, type Rates, type YieldCurve } from '@longhedge/core';
import { viewOf, type EconomyAsset } from './asset.js';
import { impliedStates } from './implied.js';
import { economyOptions } from './options.js';
import { growAtShortRate, simulator, type Measure } from './simulation.js';

export interface Economy extends Pick<Measure, 'assets' | 'driven' | 'factor'> {
  readonly curve: YieldCurve & { readonly flatRate?: number };
  readonly rates?: Rates;
}

const commonDivisor = (a: number, b: number): number => (b === 0 ? a : commonDivisor(b, a % b));

/** Calls `check` on each asset's model, and keys a mistake from that asset's block. */
function checkEach(assets: readonly EconomyAsset[], check: (model: Market) => void): void {
  for (const { name, model } of assets) {
    try {
      check(model);
    } catch (error) {
      throw InputError.is(error) ? new InputError(error.message, { key: ['assets', name, ...error.key] }) : error;
    }
  }
}

function pricingOf(economy: Economy): Pricing | undefined {
  const { assets, curve, rates } = economy;
  const dynamics = assets.flatMap(({ model }) => model.pricing ?? []);
  if (dynamics.length < assets.length) return undefined;
  const simulate = simulator({ ...economy, dynamics, rates: rates?.pricing });
  return {
    simulate(paths, random) {
      simulate(paths, random);
      growAtShortRate(paths, assets, curve);
    },
    ...economyOptions(assets, curve, rates),
  };
}

/** The assets and the rates as one market. */
export function economyMarket(economy: Economy): Market {
  const { assets, curve, rates } = economy;
  const models = assets.map(({ model }) => model);
  const [first] = models;
  const pricing = pricingOf(economy);
  // Such an economy is its asset's model over again, so the recursions that need independent returns hold.
  const isPlain =
    assets.length === 1 &&
    !rates &&
    assets[0].dividendYield === 0 &&
    curve.flatRate !== undefined &&
    first.discount(1) === curve.discount(1);
  // A model with no `rate` of its own may be risk-neutral at another rate than the economy's.
  const growsAtRate = ({ model, dividendYield }: EconomyAsset): boolean =>
    model.riskNeutral === true && Math.abs(Math.log(model.discount(1) / curve.discount(1)) - dividendYield) < 1e-12;
  const limited = models.flatMap(({ mostPaths }) => mostPaths ?? []);
  const isObservable = !rates && models.every(({ observe, states }) => observe || !states?.length);
  return {
    spot: first.spot,
    assets: assets.length,
    assetNames: assets.map(({ name }) => name),
    spots: models.map(({ spot }) => spot),
    dividendYields: assets.map(({ dividendYield }) => dividendYield),
    states: [...(rates?.states ?? []), ...assets.flatMap(({ states }) => states.map(([, shared]) => shared))],
    frequency: [rates, ...models].map((each) => each?.frequency ?? 1).reduce((a, b) => (a * b) / commonDivisor(a, b)),
    discount: (time) => curve.discount(time),
    curve: rates && { bond: (time, payments) => rates.bond(time, payments) },
    riskNeutral: !rates && curve.flatRate !== undefined && assets.every(growsAtRate),
    simulate: simulator({ ...economy, dynamics: models }),
    quadrature: isPlain ? first.quadrature?.bind(first) : undefined,
    pricing: pricing && {
      ...pricing,
      quadrature: isPlain ? first.pricing?.quadrature?.bind(first.pricing) : undefined,
    },
    observe: isObservable
      ? (paths) => assets.forEach((asset) => asset.model.observe?.(viewOf(paths, asset)))
      : undefined,
    implied: impliedStates(assets, rates),
    mostPaths:
      limited.length === 0
        ? undefined
        : {
            validate: Math.min(...limited.map(({ validate }) => validate)),
            test: Math.min(...limited.map(({ test }) => test)),
          },
    checkGrid: (grid) => checkEach(assets, (model) => model.checkGrid?.(grid)),
    checkPurpose: (purpose) => checkEach(assets, (model) => model.checkPurpose?.(purpose)),
  };
}
