import type { Block } from '@longhedge/core';
import { SPOT, type DrawnMarket } from './markets.js';
import { rounded, type Sampler } from './sampler.js';

/** The contracts that can have a reduced state, which `variance-optimal` needs. */
export const REDUCIBLE = ['european', 'ratchet-gmmb', 'gmmb', 'gmdb'] as const;
export const CONTRACTS = [...REDUCIBLE, 'gmwb', 'book'] as const;
const BASES = ['return-of-premium', 'roll-up', 'ratchet'] as const;
const MORTALITY = { type: 'gompertz-makeham' };
const MODEL_POINTS = 6;

export interface ClaimRequest {
  readonly type: (typeof CONTRACTS)[number];
  readonly years: number;
  readonly rebalancesPerYear: number;
  readonly market: DrawnMarket;
  /** Whether `variance-optimal` must serve: no fund, no dynamic lapses, and a trade on every settlement date. */
  readonly isReducible: boolean;
  /** The name for a book's file. */
  readonly file: string;
}

export interface DrawnClaim {
  readonly block: Block;
  /** The money that it insures. */
  readonly notional: number;
  /** What sets it apart, in a few words each. */
  readonly traits: readonly string[];
  readonly csv?: string;
}

const drawFee = (draw: Sampler): number => draw.next('fee', [0, 0.005, 0.01, 0.015, 0.02, 0.03]);
const drawAge = (draw: Sampler, years: number): number => draw.integer(50, Math.min(75, 95 - years));

/** Lapses and the fund, which a contract and a book declare alike. */
function drawAssumptions(draw: Sampler, { market, isReducible }: ClaimRequest): [keys: object, traits: string[]] {
  const lapses = draw.next('lapses', isReducible ? ['none', 'static'] : ['none', 'static', 'dynamic']);
  const lapse = lapses !== 'none' && { rate: draw.uniform(0.02, 0.08), ...(lapses === 'dynamic' && { dynamic: {} }) };
  const share = draw.integer(5, 8);
  const fund = market.assets
    ? { weights: { [market.assets[0]]: share / 10, [market.assets[1]]: (10 - share) / 10 } }
    : !isReducible &&
      draw.next('fund', [undefined, { beta: share / 10 }, { beta: 0.9, trackingError: draw.uniform(0.01, 0.04) }]);
  return [
    { ...(lapse && { lapse }), ...(fund && { fund }) },
    [...(lapse ? [`${lapses} lapses`] : []), ...(fund ? ['fund'] : [])],
  ];
}

/** The first model point has the whole term. */
function drawModelPoints(draw: Sampler, years: number): Pick<DrawnClaim, 'csv' | 'notional'> {
  const points = Array.from({ length: MODEL_POINTS }, (_, index) => {
    const product = draw.next('product', ['gmmb', 'gmdb', 'gmwb']);
    const account = 1000 * draw.integer(20, 150);
    return {
      product,
      base: product === 'gmwb' ? 'return-of-premium' : draw.next('base in a book', ['return-of-premium', 'ratchet']),
      account,
      guarantee: Math.round(account * draw.uniform(0.85, 1.15)),
      years: index === 0 ? years : draw.integer(Math.ceil(years / 2), years),
      fee: draw.uniform(0.005, 0.02),
      age: drawAge(draw, years),
      withdrawalsPerYear: product === 'gmwb' ? 1 : '',
    };
  });
  return {
    csv: [Object.keys(points[0]), ...points.map(Object.values)].map((cells) => `${cells.join(',')}\n`).join(''),
    notional: points.reduce((sum, { account }) => sum + account, 0),
  };
}

export function drawClaim(draw: Sampler, request: ClaimRequest): DrawnClaim {
  const { type, years, rebalancesPerYear, isReducible, file } = request;
  if (type === 'ratchet-gmmb') return { block: { type, years }, notional: SPOT, traits: [] };
  if (type === 'european') {
    const option = draw.next('option', ['put', 'call']);
    return { block: { type, option, strike: draw.integer(85, 115), years }, notional: SPOT, traits: [option] };
  }
  const [assumptions, traits] = drawAssumptions(draw, request);
  if (type === 'book') {
    return { block: { type, file, mortality: MORTALITY, ...assumptions }, traits, ...drawModelPoints(draw, years) };
  }
  const base = type === 'gmwb' ? undefined : draw.next('base', BASES);
  const fee = drawFee(draw);
  const dies = type === 'gmdb' || draw.next('mortality', [true, false]);
  const block = {
    type,
    years,
    fee,
    ...(base && { base }),
    ...(base === 'roll-up' && { rollUpRate: draw.uniform(0.01, 0.03) }),
    ...(dies && { age: drawAge(draw, years), mortality: MORTALITY }),
    ...assumptions,
    ...(isReducible && { settlementsPerYear: Math.min(rebalancesPerYear, 4) }),
  };
  const named = base && base !== 'return-of-premium' ? [base] : [];
  return { block, notional: SPOT, traits: [...named, `fee ${rounded(100 * fee)}%`, ...traits] };
}
