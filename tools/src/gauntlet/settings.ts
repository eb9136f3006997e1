import type { Block } from '@longhedge/core';
import { CONTRACTS, drawClaim, REDUCIBLE } from './claims.js';
import { drawMarket, MARKET_KINDS, SPOT, type DrawnMarket, type MarketKind } from './markets.js';
import { rounded, Sampler } from './sampler.js';

const WITH_OPTIMUM = 10;
const OTHERS = 30;

type Horizon = readonly [leastYears: number, mostYears: number, rebalancesPerYear: number];

/** Up to 60 periods. */
const HORIZONS: readonly Horizon[] = [
  [1, 1, 52],
  [1, 2, 12],
  [3, 5, 12],
  [2, 7, 4],
  [8, 15, 4],
  [3, 10, 1],
  [8, 20, 2],
  [11, 20, 1],
  [21, 35, 1],
  [40, 40, 1],
];
/** The last two have up to 120 periods. */
const ALL_HORIZONS: readonly Horizon[] = [...HORIZONS, [2, 5, 4], [5, 10, 2], [10, 25, 1], [7, 10, 12], [20, 30, 4]];
const VOLATILITIES = [0.1, 0.125, 0.15, 0.175, 0.2, 0.225, 0.25, 0.275, 0.3, 0.35];
/** Those whose returns are independent. */
const MARKETS_WITH_OPTIMUM: readonly MarketKind[] = ['black-scholes', 'merton', 'kou'];

const HEDGES_WITH_OPTIMUM = [['underlying'], ['underlying'], ['underlying', 'put'], ['call', 'put']];
const HEDGES = [['underlying'], ['underlying'], ['future'], ['future'], ['underlying', 'put'], ['future', 'call']];

/** A loss that rewards gains comes with one of the two guards against a bet. */
type Objective = readonly [loss: string, guard?: 'limits' | 'no premium'];
const OBJECTIVES: readonly Objective[] = [
  ['mse'],
  ['mse'],
  ['semi-mse'],
  ['surplus-changes'],
  ...['cvar', 'deficiency', 'entropic'].flatMap((loss): Objective[] => [
    [loss, 'limits'],
    [loss, 'no premium'],
  ]),
];

export interface Setting {
  /** From 1. It names the setting's files. */
  readonly number: number;
  readonly description: Readonly<Record<'contract' | 'market' | 'hedge' | 'loss', string>>;
  readonly periods: number;
  /** Whether `variance-optimal` is the least of its loss. */
  readonly hasOptimum: boolean;
  readonly riskPremium: boolean;
  /** Its pipeline, without the steps. */
  readonly run: Readonly<Record<string, unknown>>;
  /** The content of the files that it reads, by name. */
  readonly files: Readonly<Record<string, string>>;
}

export const stemOf = (number: number): string => String(number).padStart(2, '0');

/** `lots` is the claim's notional in units of the index. With it, each instrument gets limits. */
function drawInstruments(draw: Sampler, market: DrawnMarket, hasOptimum: boolean, lots?: number): Block[] {
  const types = draw.next('hedge', hasOptimum ? HEDGES_WITH_OPTIMUM : HEDGES);
  const cost = hasOptimum ? 0 : draw.next('cost', [0, 0, 0.0005, 0.002, 0.005]);
  const terms = (ownCost: number, reach: number): object => ({
    ...(ownCost > 0 && { cost: rounded(ownCost) }),
    ...(lots && { limits: [-rounded(reach * lots), rounded(reach * lots)] }),
  });
  const instruments: Block[] = types.map((type) => {
    if (type !== 'put' && type !== 'call') return { type, ...terms(cost, 1.5) };
    // The optimum needs options that live for one period.
    const tenor = !hasOptimum && draw.next('tenor', [undefined, 1]);
    const moneyness = type === 'put' ? draw.uniform(0.95, 1) : draw.uniform(1, 1.05);
    return { type, moneyness, ...(tenor && { tenor }), ...terms(4 * cost, 2) };
  });
  if (market.assets) instruments.push({ type: types[0], asset: market.assets[1], ...terms(cost, 1.5) });
  if (market.hasRandomRates) {
    instruments.push({
      type: draw.next('rates', ['bond', 'swap']),
      tenor: draw.integer(5, 20),
      ...terms(cost / 10, 3),
    });
  }
  return instruments;
}

/** `scale` is the notional, accrued to maturity. */
function drawLoss(draw: Sampler, type: string, scale: number): Block {
  if (type === 'cvar') return { type, level: draw.next('cvar', [0.9, 0.95, 0.99]) };
  if (type === 'deficiency') return { type, level: draw.next('deficiency', [0.7, 0.9, 0.98]) };
  return type === 'entropic' ? { type, aversion: rounded(draw.uniform(3, 10) / scale) } : { type };
}

function drawSetting(draw: Sampler, seed: number, number: number, hasOptimum: boolean): Setting {
  const [least, most, rebalancesPerYear] = draw.next('horizon', hasOptimum ? HORIZONS : ALL_HORIZONS);
  const years = draw.integer(least, most);
  const kind = draw.next('market', hasOptimum ? MARKETS_WITH_OPTIMUM : MARKET_KINDS);
  const volatility = draw.next('volatility', VOLATILITIES);
  const market = drawMarket(draw, kind, volatility);
  const type = draw.next('contract', hasOptimum ? REDUCIBLE : CONTRACTS);
  const file = `${stemOf(number)}.csv`;
  const claim = drawClaim(draw, { type, years, rebalancesPerYear, market, isReducible: hasOptimum, file });
  const [lossType, guard]: Objective = hasOptimum ? ['mse'] : draw.next('objective', OBJECTIVES);
  const loss = drawLoss(draw, lossType, claim.notional * Math.exp(market.rate * years));
  const instruments = drawInstruments(draw, market, hasOptimum, guard === 'limits' ? claim.notional / SPOT : undefined);
  const { cost } = instruments[0];
  const list = (...words: unknown[]): string => words.filter(Boolean).join(', ');
  return {
    number,
    description: {
      contract: list(`${years}y ${type}`, ...claim.traits),
      market: list(kind, market.assets && market.hasRandomRates && 'random rates', `σ ${volatility}`),
      hedge: list(instruments.map(({ type }) => type).join(' + '), `${rebalancesPerYear}/y`, cost && `cost ${cost}`),
      loss: list(Object.values(loss).join(' '), guard),
    },
    periods: years * rebalancesPerYear,
    hasOptimum,
    riskPremium: guard !== 'no premium',
    run: {
      version: 1,
      name: `gauntlet-${seed}-${stemOf(number)}`,
      seed: draw.integer(1, 1e6),
      market: market.block,
      claim: claim.block,
      hedge: { rebalancesPerYear, instruments },
      loss,
    },
    files: claim.csv ? { [file]: claim.csv } : {},
  };
}

/** The settings of a seed. The first have a known optimum. Each list of choices is used up at least once. */
export function drawSettings(seed: number): Setting[] {
  const [solvable, others] = [new Sampler(seed, 'gauntlet with optimum'), new Sampler(seed, 'gauntlet')];
  return Array.from({ length: WITH_OPTIMUM + OTHERS }, (_, index) =>
    drawSetting(index < WITH_OPTIMUM ? solvable : others, seed, index + 1, index < WITH_OPTIMUM),
  );
}
