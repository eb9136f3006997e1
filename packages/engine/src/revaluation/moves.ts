import type { ShockOutcome, ShocksRequest } from '@longhedge/core';
import { spotsOf } from '../plugins/shock.js';
import type { RunContext } from '../threads/run-context.js';
import { difference, varied } from './bumps.js';
import { estimate } from './estimate.js';
import { demandPricing, todayOf } from './greeks.js';
import { gridFor, planFor } from './plan.js';
import { Portfolio } from './portfolio.js';
import { volatilitiesOf, withVolatilities } from './volatility.js';

/** The share of the Greeks' default paths that each move takes. */
const PATH_SHARE = 0.25;

/** Revalues the claim and the holdings after each move. Moves of volatility are left out of a market that has none. */
export async function shockOutcomes(
  context: RunContext,
  request: ShocksRequest,
  key?: string,
): Promise<ShockOutcome[]> {
  const { run } = context;
  const { market, claim } = run.problem;
  demandPricing(market);
  const [base, volatilities] = [todayOf(run), volatilitiesOf(run.spec.market, run.catalogue)];
  const moves = request.moves.filter(({ volatility }) => volatility === 0 || volatilities.length > 0);
  if (moves.length === 0) return [];
  // Moves of one volatility share its market, and so its paths.
  const markets = new Map(
    moves.map(({ volatility }) => [volatility, withVolatilities(base.market, volatilities, () => volatility)]),
  );
  const figures = moves.map(({ indices, rates, volatility }) => {
    const factors = spotsOf(market).map(() => 1 + indices);
    const moved = varied(base, { market: markets.get(volatility), factors, spread: { tenors: [1], rates: [rates] } });
    return { terms: difference(moved, base) };
  });
  const plan = planFor([claim], gridFor([market], [claim], run.problem), { ...request, share: PATH_SHARE });
  const means = await estimate(context, { ...plan, key }, figures);
  const portfolio = request.holdings && new Portfolio(run, request.holdings, base, 0);
  return moves.map((move, index) => {
    const [{ value: liability, standardError }, hedge] = [means[index], portfolio?.figure(figures[index].terms)];
    return { ...move, liability, standardError, ...(hedge !== undefined && { hedge, net: hedge - liability }) };
  });
}
