import { allocateClaimPaths, allocatePaths, InputError, wholeSteps } from '@longhedge/core';
import type { Claim, ClaimState, Grid, Market } from '@longhedge/core';
import { evaluateClaim } from '../scenario/claims.js';
import { findRoot } from '../valuation/root.js';

type States = Readonly<Record<string, number>>;

/** A claim after the `prices` so far, which are `[date][asset]`. The market's states stay those of today. */
interface Position {
  readonly claim: Claim;
  readonly grid: Grid;
  readonly prices: readonly (readonly number[])[];
}

/** What is left of each price after the crash that shows the guarantees. */
const CRASH = 1e-6;

/** Today's states, and all that the claim pays if every price crashes: a size that the accounts have no part in. */
function probe(market: Market, states: States, { claim: whole, grid, prices }: Position): [States, number] {
  const claim = whole.approximation ?? whole;
  const [paths, today] = [allocatePaths(market, grid, 1), prices.length - 1];
  paths.prices.forEach((all, asset) =>
    all.fill(CRASH * prices[today][asset]).set(prices.map((ofDate) => ofDate[asset])),
  );
  for (const [name, all] of Object.entries(paths.states)) all.fill(states[name]);
  paths.deflators?.fill(1);
  const owed = allocateClaimPaths(claim, paths);
  evaluateClaim(claim, paths, owed);
  const guaranteed = owed.cashFlows.subarray(today + 1).reduce((sum, flow) => sum + Math.abs(flow), 0);
  return [Object.fromEntries(Object.entries(owed.states).map(([name, all]) => [name, all[today]])), guaranteed];
}

/** The value of a state that stands for this `amount`. */
function encode({ amount: decode }: Required<ClaimState>, amount: number): Promise<number> {
  const gap = (value: number): number => decode(value) - amount;
  let most = 1;
  while (gap(most) < 0 && most < 1e12) most *= 2;
  return findRoot(gap, { x: 0, y: gap(0) }, { x: most, y: gap(most) }, 1e-13);
}

/**
 * Today's book as the policy can see it: `size` times the book that it was trained on, which then has these `states`.
 * So new business and lapses scale the hedge, and are not taken for a move of the market.
 */
export async function bookStates(
  market: Market,
  marketStates: States,
  trained: Position,
  book: Claim,
): Promise<{ readonly size: number; readonly states: States }> {
  const { claim } = trained;
  const namesOf = ({ states = [] }: Claim): string => states.map(({ name }) => name).join(', ');
  if (namesOf(book) !== namesOf(claim)) {
    const seen = `the policy sees ${namesOf(claim)}, and this book has ${namesOf(book)}`;
    throw new InputError(`today's book has other kinds of guarantee than the trained one: ${seen}; train again`);
  }
  const stepsPerYear = book.frequency ?? 1;
  const grid = { stepsPerYear, steps: wholeSteps(book.years, stepsPerYear) as number };
  const [own, guaranteed] = probe(market, marketStates, { claim: book, grid, prices: trained.prices.slice(0, 1) });
  const [, expected] = probe(market, marketStates, trained);
  const size = guaranteed > 0 && expected > 0 ? guaranteed / expected : 1;
  const scale = (book.notional ?? 1) / (claim.notional ?? 1) / size;
  const states: Record<string, number> = {};
  for (const state of claim.states ?? []) {
    const { name, amount } = state;
    if (amount) states[name] = await encode({ ...state, amount }, scale * amount(own[name]));
  }
  return { size, states };
}
