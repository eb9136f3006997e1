import { InputError } from '@longhedge/core';
import type {
  Greeks,
  GreeksEstimate,
  GreeksRequest,
  Holdings,
  LiabilityGreeks,
  Market,
  Sampling,
} from '@longhedge/core';
import type { Run } from '../plugins/assemble.js';
import type { RunContext } from '../threads/run-context.js';
import type { Mean } from '../valuation/sample-means.js';
import { assetNamesOf, bumpsOf, DAYS_A_YEAR, keyTenorsFor, type Bumps } from './bumps.js';
import { estimateByContract } from './by-contract.js';
import type { Case } from './cases.js';
import { casesOf } from './contracts-job.js';
import { estimate } from './estimate.js';
import { gridFor, pathsIn, planFor, type Plan } from './plan.js';
import { Portfolio } from './portfolio.js';

/** The run's own market and claim. */
export function todayOf({ spec: { market, claim }, problem }: Run): Case {
  return { market, claim, statedIn: market, controls: [...assetNamesOf(problem.market).keys()] };
}

export function demandPricing(market: Market): void {
  if (!market.pricing) throw new InputError('the market has no pricing measure, so the claim has no value');
}

function bumpsFor(run: Run, base: Case, { keyTenors }: GreeksRequest, stepYears: number, isCostly = false): Bumps {
  const { market, claim } = run.problem;
  return bumpsOf(base, market, {
    tenors: keyTenors ?? keyTenorsFor(claim.years),
    stepYears,
    catalogue: run.catalogue,
    isCostly,
  });
}

export function holdingsGreeks(run: Run, holdings: Holdings, request: GreeksRequest): Greeks {
  const base = todayOf(run);
  const portfolio = new Portfolio(run, holdings, base, 1 / DAYS_A_YEAR);
  const { figures, named } = bumpsFor(run, base, request, 1 / DAYS_A_YEAR);
  return named(figures.map(({ terms }) => portfolio.figure(terms)));
}

function prepare(run: Run, request: GreeksRequest, key?: string): Bumps & { plan: Plan; byContract?: boolean } {
  const { market, claim } = run.problem;
  demandPricing(market);
  const byContract = request.byContract && (claim.contracts?.count ?? 1) > 1;
  const plan = { ...planFor([claim], gridFor([market], [claim], run.problem), { ...request, byContract }), key };
  return {
    plan,
    byContract,
    ...bumpsFor(run, todayOf(run), request, 1 / plan.grid.stepsPerYear, claim.approximation !== undefined),
  };
}

/** The value that `liabilityGreeks` gives, from the same paths and controls, without the cost of the Greeks. */
export async function liabilityValue(context: RunContext, request: Sampling, key?: string): Promise<number> {
  // The split by contract changes the value only where contracts draw random numbers of their own.
  const byContract = context.run.problem.claim.stochastic;
  const { plan, figures } = prepare(context.run, { ...request, byContract }, key);
  const lenders = casesOf(figures.map(({ terms }) => terms)).filter(({ controls }) => controls);
  const [{ terms }] = figures;
  const figure = { terms: [...terms, ...lenders.map((each) => [each, 0] as const)], few: terms };
  return (await estimate(context, plan, [figure]))[0].value;
}

export async function liabilityGreeks(
  context: RunContext,
  request: GreeksRequest,
  key?: string,
): Promise<LiabilityGreeks> {
  const { plan, byContract, figures, named } = prepare(context.run, request, key);
  const greeksOf = (means: readonly Mean[]): GreeksEstimate => {
    const greeks = named(means.map(({ value }) => value));
    // Each figure of a contract has a slope of its own on the control, so only this makes its keys add up exactly.
    const rho = Object.values(greeks.keyRho).reduce((sum, each) => sum + each, 0);
    return { ...greeks, rho, standardErrors: named(means.map(({ standardError }) => standardError)) };
  };
  const { many, few } = plan;
  const sampling = { paths: pathsIn(many), contractPaths: pathsIn(few) };
  if (!byContract || !few) return { ...greeksOf(await estimate(context, plan, figures)), ...sampling };
  const split = await estimateByContract(context, { ...plan, few }, figures);
  return {
    ...greeksOf(split.whole),
    ...sampling,
    products: split.products.map(({ means, ...product }) => ({ ...product, ...greeksOf(means) })),
    contract: (index) => greeksOf(split.contract(index)),
  };
}
