import { createSchedule, InputError, wholeSteps } from '@longhedge/core';
import type { Claim, Grid, Market, Problem, Sampling } from '@longhedge/core';
import type { Sample } from './cases.js';

const WIDTH = 128;
/** The most rows of cells. More blocks than this are added up. */
export const MOST_ROWS = 32;
/** The default paths take about this many steps of single contracts for each case, within the bounds. */
const STEP_BUDGET = 1e7;
const [LEAST_PATHS, MOST_PATHS] = [512, 131_072];
/** The default paths for each contract make about this many in all, within the bounds. */
const CONTRACT_BUDGET = 3.5e5;
const [LEAST_CONTRACT_PATHS, MOST_CONTRACT_PATHS] = [32, 1024];

/** Theta is a difference over one step, so that is at most a month, and a small part of a short term. */
const [LEAST_STEPS_A_YEAR, LEAST_STEPS, MOST_STEPS_A_YEAR] = [12, 60, 1000];

export const leastStepsAYear = (years: number): number =>
  Math.min(Math.max(LEAST_STEPS_A_YEAR, LEAST_STEPS / years), 360);

export function accepts(market: Market, grid: Grid): boolean {
  try {
    market.checkGrid?.(grid);
    return true;
  } catch (error) {
    if (InputError.is(error)) return false;
    throw error;
  }
}

/** The grid for these claims in these markets. It does not depend on the hedge, unless a market takes no other. */
export function gridFor(markets: readonly Market[], claims: readonly Claim[], { schedule }: Problem): Grid {
  const years = Math.max(...claims.map((claim) => claim.years));
  const frequencies = [...markets, ...claims].map(({ frequency }) => frequency ?? 1);
  const unit = createSchedule(1, 1, frequencies).stepsPerYear;
  const least = leastStepsAYear(years);
  const finer = Array.from({ length: Math.ceil(MOST_STEPS_A_YEAR / unit) }, (_, k) => (k + 1) * unit);
  for (const stepsPerYear of [...finer.filter((each) => each >= least), schedule.stepsPerYear]) {
    if (stepsPerYear % unit !== 0 || !claims.every((claim) => wholeSteps(claim.years, stepsPerYear))) continue;
    const grid = { stepsPerYear, steps: Math.round(years * stepsPerYear) };
    if (markets.every((market) => accepts(market, grid))) return grid;
  }
  const terms = claims.map((claim) => Number(claim.years.toPrecision(6))).join(' and ');
  throw new InputError(`no grid that the market takes has a date at ${terms} years; give each term in months`);
}

const within = (value: number, least: number, most: number): number => Math.min(Math.max(value, least), most);

/** At least `paths`, in blocks that fill whole rows. */
export function sampleOf(purpose: string, paths: number): Sample {
  const width = Math.min(paths, WIDTH);
  const blocks = Math.ceil(paths / width);
  return { purpose, width, blocks: blocks > MOST_ROWS ? MOST_ROWS * Math.ceil(blocks / MOST_ROWS) : blocks };
}

export const pathsIn = (sample?: Sample): number => (sample ? sample.blocks * sample.width : 0);

/** The paths on which so many contracts are valued one by one. */
function contractSample(count: number, paths?: number): Sample {
  const affordable = LEAST_CONTRACT_PATHS * Math.round(CONTRACT_BUDGET / count / LEAST_CONTRACT_PATHS);
  const asked = paths ?? within(affordable, LEAST_CONTRACT_PATHS, MOST_CONTRACT_PATHS);
  return sampleOf('revalue contracts', within(asked, 2, MOST_ROWS * WIDTH));
}

/** How one revaluation is sampled. It depends on the problem and the request alone. */
export interface Plan {
  readonly grid: Grid;
  /** For the approximation, or the claim that has none. */
  readonly many: Sample;
  /** For the claim itself beside its approximation, and for single contracts. */
  readonly few?: Sample;
  /** That of the approximation, in single contracts. */
  readonly cost: number;
  /** The step under which to show progress. */
  readonly key?: string;
}

/** `share` scales the default paths. */
export function planFor(
  claims: readonly Claim[],
  grid: Grid,
  {
    paths,
    contractPaths,
    byContract,
    share = 1,
  }: Sampling & { readonly byContract?: boolean; readonly share?: number },
): Plan {
  const cost = Math.max(...claims.map((claim) => (claim.approximation ?? claim).cost ?? 1));
  const count = Math.max(...claims.map((claim) => claim.contracts?.count ?? claim.cost ?? 1));
  const usual = Math.round(within((share * STEP_BUDGET) / grid.steps / cost, LEAST_PATHS, share * MOST_PATHS));
  const needsFew = contractPaths !== 0 && (byContract || claims.some((claim) => claim.approximation));
  const few = needsFew ? contractSample(count, contractPaths) : undefined;
  return { grid, cost, many: sampleOf('revalue', Math.max(paths ?? usual, 2)), few };
}
