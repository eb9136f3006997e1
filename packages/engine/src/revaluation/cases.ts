import { allocateClaimPaths, allocatePaths, createRandom, discountFactors, wholeSteps } from '@longhedge/core';
import type { Block, Claim, ClaimContracts, Grid, Market, Paths, Pricing, Random } from '@longhedge/core';
import { altered } from '../plugins/altered.js';
import { Assembler, type Run } from '../plugins/assemble.js';
import { guard, renamed } from '../plugins/attribution.js';
import { afterShock, beforeShock } from '../plugins/shock.js';
import { shocked, spreadDiscount, type Shocked, type Spread } from './shock.js';

/** A claim in one state of the market, as plain data. Cases and blocks are told apart by their identity. */
export interface Case {
  /** The market that is simulated. */
  readonly market: Block;
  readonly claim: Block;
  /** The market at whose prices the claim's accounts are stated. */
  readonly statedIn: Block;
  /** The factor on each asset's price. */
  readonly factors?: readonly number[];
  /** A market whose curve takes the place of its own, or else a spread on that. */
  readonly curveOf?: Block;
  readonly spread?: Spread;
  /** The steps of the grid that pass. The value is then in money at their end, with their cash flows. */
  readonly roll?: number;
  /** The assets whose prices in its market serve as control variates. */
  readonly controls?: readonly number[];
  /** The places of the only contracts that count. They are always valued one by one. */
  readonly contracts?: readonly number[];
}

/** A figure: the sum of the cases' values times their weights. */
export type Terms = readonly (readonly [Case, number])[];

/** A figure below this share of its terms' sizes is rounding, and counts as 0. */
export const ROUNDING = 1e-12;

/** Blocks of `width` paths from one random stream. */
export interface Sample {
  readonly purpose: string;
  readonly width: number;
  readonly blocks: number;
}

/** Adds a contract's value on each path to `into`. */
export type ContractValuer = (index: number, into: Float64Array) => void;

/** A thread keeps simulated paths up to this size. */
const MOST_KEPT_BYTES = 64e6;

/** Creates and values cases on one thread. All are simulated on `grid`, and a shorter claim takes its first dates. */
export class Cases {
  private readonly assembler: Assembler;
  private readonly markets = new Map<Block, Market>();
  private readonly rooms = new Map<string, Paths>();
  private readonly simulated = new Map<Block, { key: string; paths: Paths }>();

  constructor(
    readonly run: Run,
    readonly grid: Grid,
  ) {
    this.assembler = new Assembler(run.spec, run.catalogue);
  }

  marketOf(block: Block): Market {
    const market = this.markets.get(block) ?? this.assembler.create('market', block, ['market']);
    this.markets.set(block, market);
    return market;
  }

  shockedOf({ market, factors, curveOf, spread, roll = 0 }: Case): Shocked {
    const [base, other] = [this.marketOf(market), curveOf && this.marketOf(curveOf)];
    const discount = other
      ? (years: number) => other.discount(years) / base.discount(years)
      : spread && spreadDiscount(spread);
    return shocked(base, { factors, discount, roll: roll / this.grid.stepsPerYear });
  }

  claimOf(of: Case, moved = this.shockedOf(of).market): Claim {
    const stated = this.marketOf(of.statedIn);
    const market = altered(beforeShock(moved, stated), { date: stated.date });
    const issued = this.assembler.create('claim', of.claim, ['claim'], { market });
    return renamed(afterShock(issued, moved, stated), issued);
  }

  create(of: Case): Created {
    const moved = this.shockedOf(of);
    return new Created(this, of, moved, this.claimOf(of, moved.market));
  }

  /** One block of a market's pricing paths. The next call may overwrite them. */
  simulate(of: Block, { purpose, width }: Sample, block: number): Paths {
    const [market, key, kept] = [this.marketOf(of), `${purpose} ${width} ${block}`, this.simulated.get(of)];
    if (kept?.key === key) return kept.paths;
    const paths = kept?.paths.count === width ? kept.paths : allocatePaths(market, this.grid, width);
    const random = createRandom({ seed: this.run.spec.seed, purpose, block });
    guard(market, () => (market.pricing as Pricing).simulate(paths, random));
    const bytes = paths.prices[0].byteLength * (paths.prices.length + Object.keys(paths.states).length + 1);
    if (!kept && bytes * this.simulated.size > MOST_KEPT_BYTES) this.simulated.clear();
    this.simulated.set(of, { key, paths });
    return paths;
  }

  /** Room for shifted paths, which cases of one shape share. */
  room(market: Market, grid: Grid, width: number): Paths {
    const shape = JSON.stringify([market.assets, market.states, !market.curve, grid.steps, width]);
    const paths = this.rooms.get(shape) ?? allocatePaths(market, grid, width);
    this.rooms.set(shape, paths);
    return paths;
  }
}

/** Room for the cash flows on each `room`, which the cases share too. */
const owedOn = new WeakMap<Paths, Map<string, ReturnType<typeof allocateClaimPaths>>>();

/** A case with its market and its claim. */
export class Created {
  private readonly grid: Grid;
  private readonly discounts: Float64Array;
  /** What 1 grows to during the roll. */
  private readonly growth: number;

  constructor(
    private readonly cases: Cases,
    private readonly of: Case,
    private readonly moved: Shocked,
    readonly claim: Claim,
  ) {
    const { stepsPerYear } = cases.grid;
    this.grid = { stepsPerYear, steps: wholeSteps(claim.years, stepsPerYear) as number };
    this.discounts = guard(moved.market, () => discountFactors(moved.market, this.grid));
    this.growth = 1 / moved.market.discount((of.roll ?? 0) / stepsPerYear);
  }

  /** Adds the value of the claim's approximation, or of the claim if it has none, on each path of a block. */
  addQuick(sample: Sample, block: number, into: Float64Array): void {
    if (this.of.contracts) {
      const add = this.contracts(sample, block);
      for (const index of this.of.contracts) add(index, into);
      return;
    }
    this.addValue(
      this.claim.approximation ?? this.claim,
      this.pathsOf(sample, block),
      this.randomOf(sample, block),
      into,
    );
  }

  /** A claim that lists no contracts counts as one. `rolledOnly` keeps to the cash flows of the roll. */
  contracts(sample: Sample, block: number, rolledOnly = false): ContractValuer {
    const [{ claim, growth, grid }, paths, random] = [this, this.pathsOf(sample, block), this.randomOf(sample, block)];
    const { contracts } = claim;
    const last = rolledOnly ? Math.min(this.of.roll ?? 0, grid.steps) : grid.steps;
    if (!contracts || (rolledOnly && !contracts.within)) {
      return (index, into) => void (index === 0 && this.addValue(claim, paths, random, into, last));
    }
    const prepare: ClaimContracts['prepare'] =
      rolledOnly && contracts.within ? contracts.within(last / grid.stepsPerYear) : contracts.prepare.bind(contracts);
    const add = guard(claim, () => prepare(paths, random));
    const [benefits, fees] = [new Float64Array(paths.count), new Float64Array(paths.count)];
    return (index, into) => {
      guard(claim, () => add(index, benefits.fill(0), fees.fill(0)));
      for (let p = 0; p < benefits.length; p++) into[p] += growth * (benefits[p] - fees[p]);
    };
  }

  private pathsOf(sample: Sample, block: number): Paths {
    const paths = this.cases.room(this.moved.market, this.grid, sample.width);
    this.moved.shift(this.cases.simulate(this.of.market, sample, block), paths);
    return paths;
  }

  private randomOf({ purpose }: Sample, block: number): Random {
    return createRandom({ seed: this.cases.run.spec.seed, purpose: `${purpose} claim`, block });
  }

  private addValue(claim: Claim, paths: Paths, random: Random, into: Float64Array, last = paths.grid.steps): void {
    const [{ count, deflators, grid }, { discounts, growth }] = [paths, this];
    const [rooms, shape] = [owedOn.get(paths) ?? new Map(), JSON.stringify(claim.states ?? [])];
    const owed: ReturnType<typeof allocateClaimPaths> =
      rooms.get(shape) ?? allocateClaimPaths(claim, paths, { stride: grid.steps });
    owedOn.set(paths, rooms.set(shape, owed));
    const cashFlows = owed.cashFlows.fill(0);
    guard(this.claim, () => claim.evaluate(paths, owed, claim.stochastic ? random : undefined));
    for (let date = 0; date <= last; date++) {
      const [factor, at] = [growth * discounts[date], date * count];
      if (deflators) for (let p = 0; p < count; p++) into[p] += growth * deflators[at + p] * cashFlows[at + p];
      else for (let p = 0; p < count; p++) into[p] += factor * cashFlows[at + p];
    }
  }
}
