import { allocateClaimPaths, allocatePaths, type Claim, type Market, type Paths } from '@longhedge/core';
import { altered } from './altered.js';

/** What has happened since a claim's terms held. A claim's block carries it as `$past`. */
export interface Past {
  readonly stepsPerYear: number;
  /** `[date][asset]`, from the day of the terms to the last date of the grid by today, in the claim's own points. */
  readonly prices: readonly (readonly number[])[];
  /** For each asset: the points of today's market for one of the claim's. */
  readonly levels: readonly number[];
}

const yearsOf = ({ prices, stepsPerYear }: Past): number => (prices.length - 1) / stepsPerYear;

/** Today's market as the claim must be created on it: with its first spots, and with times that count from then. */
export function atIssue(market: Market, past: Past): Market {
  const since = (time: number): number => Math.max(time - yearsOf(past), 0);
  const { curve } = market;
  return altered(market, {
    spot: past.prices[0][0],
    spots: market.spots && past.prices[0],
    discount: (time) => market.discount(since(time)),
    curve: curve && { bond: (time, payments) => curve.bond(since(time), payments) },
  });
}

/** The later cash flows of a claim that has lived through `past`. Today's prices count from its next date on. */
export function seasoned(claim: Claim, market: Market, past: Past): Claim {
  let whole: { paths: Paths; owed: ReturnType<typeof allocateClaimPaths> } | undefined;
  return {
    years: claim.years - yearsOf(past),
    frequency: past.stepsPerYear,
    asset: claim.asset,
    // Each evaluation goes through the past again.
    cost: ((claim.cost ?? 1) * claim.years) / (claim.years - yearsOf(past)),
    stochastic: claim.stochastic,
    approximation: claim.approximation && seasoned(claim.approximation, market, past),
    evaluate({ grid: { steps, stepsPerYear }, count, prices, states, deflators }, { cashFlows }, random) {
      const finer = stepsPerYear / past.stepsPerYear;
      const lag = (past.prices.length - 1) * finer;
      if (whole?.paths.count !== count || whole.paths.grid.steps !== lag + steps) {
        const paths = allocatePaths(market, { stepsPerYear, steps: lag + steps }, count);
        whole = { paths, owed: allocateClaimPaths(claim, paths, { stride: lag + steps }) };
      }
      const [{ paths, owed }, today] = [whole, lag * count];
      paths.prices.forEach((all, asset) => {
        for (let at = 0; at < all.length; at++) {
          const date = Math.floor(at / count);
          all[at] =
            date > lag ? prices[asset][at - today] / past.levels[asset] : past.prices[Math.floor(date / finer)][asset];
        }
      });
      for (const [name, all] of Object.entries(paths.states))
        all.fill(states[name][0], 0, today).set(states[name], today);
      if (deflators) paths.deflators?.fill(1, 0, today).set(deflators, today);
      owed.cashFlows.fill(0);
      claim.evaluate(paths, owed, random);
      cashFlows.set(owed.cashFlows.subarray(today + count), count);
    },
  };
}
