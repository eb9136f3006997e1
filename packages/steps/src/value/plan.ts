import { allocateClaimPaths, createSchedule, discountFactors, wholeSteps } from '@longhedge/core';
import type { ClaimContracts, Grid, Problem } from '@longhedge/core';

/** A thread holds this many paths at a time. */
export const BATCH = 1024;
/** What is kept for each contract: the sums over paths of its benefits, its fees, and the square of their difference. */
export const [BENEFITS, FEES, SQUARES, SUMS] = [0, 1, 2, 3];

const CONTRACTS_A_TASK = 64;
/** Each shard simulates the paths anew, which takes about as long as valuing a few hundred contracts. */
const LEAST_CONTRACTS_A_SHARD = 2048;
const MOST_SHARDS = 32;

/** A claim that lists no contracts counts as one. */
function asOneContract({ claim, market }: Problem): ClaimContracts {
  return {
    count: 1,
    describe: () => ({ id: '1', product: 'claim' }),
    prepare: (paths, random) => (_, benefits, fees) => {
      const owed = allocateClaimPaths(claim, paths, { parts: true });
      claim.evaluate(paths, owed, claim.stochastic ? random : undefined);
      const [{ count, deflators }, discounts] = [paths, discountFactors(market, paths.grid)];
      for (const { name, income } of claim.parts ?? [{ name: '' }]) {
        (owed.parts?.[name] ?? owed.cashFlows).forEach((amount, i) => {
          (income ? fees : benefits)[i % count] += amount * (deflators?.[i] ?? discounts[Math.floor(i / count)]);
        });
      }
    },
  };
}

/** Contracts from `from` up to, but without, `to`. */
export interface Span {
  readonly from: number;
  readonly to: number;
}

/** How a valuation is cut up. It depends on the problem alone, so every sum is taken in the same order wherever it runs. */
export class Plan {
  readonly contracts: ClaimContracts;
  readonly shards: number;
  /** Sums of contracts are kept for each place in a batch, which gives their standard errors. */
  readonly places: number;

  constructor(
    readonly problem: Problem,
    readonly paths: number,
  ) {
    this.contracts = problem.claim.contracts ?? asOneContract(problem);
    this.shards = Math.min(Math.ceil(this.contracts.count / LEAST_CONTRACTS_A_SHARD), MOST_SHARDS);
    this.places = Math.min(paths, BATCH);
  }

  /** Monthly where the term allows it, so that the values do not depend on how often the hedge trades. */
  get grid(): Grid {
    const { claim, market, schedule } = this.problem;
    if (wholeSteps(claim.years, 12) === undefined) return schedule;
    return createSchedule(claim.years, 12, [claim.frequency ?? 1, market.frequency ?? 1]);
  }

  spanOf(shard: number): Span {
    const startOf = (index: number): number => Math.floor((index * this.contracts.count) / this.shards);
    return { from: startOf(shard), to: startOf(shard + 1) };
  }

  tasksOf(shard: number): Span[] {
    const { from, to } = this.spanOf(shard);
    return Array.from({ length: Math.ceil((to - from) / CONTRACTS_A_TASK) }, (_, task) => ({
      from: from + task * CONTRACTS_A_TASK,
      to: Math.min(from + (task + 1) * CONTRACTS_A_TASK, to),
    }));
  }

  /** The products of some contracts, in the order in which they first come. */
  productsOf({ from, to }: Span): string[] {
    const products = new Set<string>();
    for (let index = from; index < to; index++) products.add(this.contracts.describe(index).product);
    return [...products];
  }
}
