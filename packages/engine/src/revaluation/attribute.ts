import { InputError } from '@longhedge/core';
import type { Attribution, AttributionOutcome, AttributionPart, AttributionRequest, Claim } from '@longhedge/core';
import type { RunContext } from '../threads/run-context.js';
import type { Mean } from '../valuation/sample-means.js';
import { DAYS_A_YEAR, difference, keyTenorsFor, varied } from './bumps.js';
import { Cases, type Case, type Terms } from './cases.js';
import { meanEstimator } from './controls.js';
import { estimate, plus, scaled } from './estimate.js';
import { demandPricing, liabilityValue, todayOf } from './greeks.js';
import { gridFor, pathsIn, planFor, sampleOf, type Plan } from './plan.js';
import { Portfolio } from './portfolio.js';
import { sequenceOf, type Sequence } from './sequence.js';
import { contractSums } from './sums-job.js';

/** The share of the Greeks' default paths that an attribution takes. */
const PATH_SHARE = 0.5;

const changeOf = ({ value, standardError }: Mean): Pick<AttributionPart, 'change' | 'standardError'> => ({
  change: value || 0,
  standardError,
});

/** The last part takes what the others leave. */
function closed(
  earlier: number,
  today: number,
  parts: AttributionPart[],
  rest: Omit<AttributionPart, 'change'>,
): Attribution {
  const change = today - earlier;
  const left = parts.reduce((sum, part) => sum - part.change, change);
  return { earlier, today, change, parts: [...parts, { ...rest, change: left }] };
}

/** The places of the contracts of `claim` whose ids `other` lacks. An id that is repeated counts as often as it stands. */
function missingFrom(other: Claim, claim: Claim): number[] {
  const [own, theirs] = [claim.contracts, other.contracts];
  if (!own || !theirs) return [];
  const left = new Map<string, number>();
  for (let index = 0; index < theirs.count; index++) {
    const { id } = theirs.describe(index);
    left.set(id, (left.get(id) ?? 0) + 1);
  }
  return Array.from({ length: own.count }, (_, index) => index).filter((index) => {
    const { id } = own.describe(index);
    const count = left.get(id) ?? 0;
    left.set(id, count - 1);
    return count <= 0;
  });
}

/** What the earlier claim paid meanwhile, in today's market. Contracts that went take their last payments with them. */
async function cashFlows(
  context: RunContext,
  plan: Plan,
  { moved, rolls }: Sequence,
  { before, went }: { readonly before: Claim; readonly went: readonly number[] },
): Promise<Mean> {
  const [gone, sample] = [new Set(went), sampleOf('revalue flows', before.stochastic ? 64 : 2)];
  const canSplit = went.length > 0 && before.contracts?.within !== undefined;
  const stayed = canSplit ? [...Array(before.contracts?.count).keys()].filter((index) => !gone.has(index)) : undefined;
  let paid: Mean = { value: 0, standardError: 0 };
  for (const [roll, weight] of rolls.filter(([steps]) => steps > 0)) {
    const selection = { of: { ...moved, roll, contracts: stayed }, rolledOnly: true };
    const [flows] = await contractSums(context, { ...plan, sample }, [selection]);
    paid = plus(paid, scaled(meanEstimator()(flows), -weight));
  }
  return paid;
}

/** Every part is measured on the same paths, the unexplained rest too. The earlier value is today's less their sum. */
async function ofLiability(
  context: RunContext,
  plan: Plan,
  sequence: Sequence,
  { today, value, claims: [before, now] }: { today: Case; value: number; claims: readonly Claim[] },
): Promise<Attribution> {
  const { earlier, stages, moved } = sequence;
  const [went, came] = [missingFrom(now, before), missingFrom(before, now)];
  const turnover = [
    { cause: 'went', contracts: went.length, terms: [[varied(moved, { contracts: went }), -1]] } as const,
    { cause: 'came', contracts: came.length, terms: [[varied(today, { contracts: came }), 1]] } as const,
  ].filter(({ contracts }) => contracts > 0);
  const whole = difference(today, earlier);
  const explained = [...stages.flatMap(({ change }) => change), ...turnover.flatMap(({ terms }): Terms => terms)];
  const [all, rest, ...means] = await estimate(context, plan, [
    { terms: whole },
    // Each day's book has its own groups, which may differ far more than the contracts do.
    { terms: [...whole, ...explained.map(([of, weight]) => [of, -weight] as const)], doubtful: true },
    ...stages.flatMap(({ change, estimate: terms }) => [{ terms: change }, { terms }]),
    ...turnover.map(({ terms }) => ({ terms })),
  ]);
  const paid = await cashFlows(context, plan, sequence, { before, went });
  const parts: AttributionPart[] = [
    ...stages.map(({ cause, asset }, index) => ({
      cause,
      ...(asset !== undefined && { asset }),
      ...changeOf(means[2 * index]),
      estimate: means[2 * index + 1].value,
    })),
    { cause: 'cash-flows', ...changeOf(paid) },
    ...turnover.map(({ cause, contracts }, k) => ({ cause, contracts, ...changeOf(means[2 * stages.length + k]) })),
    { cause: 'unexplained', ...changeOf(plus(rest, scaled(paid, -1))) },
  ];
  const change = parts.reduce((sum, part) => sum + part.change, 0);
  return { earlier: value - change, today: value, change, parts, standardError: all.standardError };
}

/** The earlier holdings go through the same stages. Today's differ from the outcome by trades and cash flows. */
function ofHedge(
  context: RunContext,
  { holdings, days }: AttributionRequest,
  sequence: Sequence,
): Attribution | undefined {
  if (!holdings) return undefined;
  const { run } = context;
  const held = new Portfolio(run, holdings.earlier, sequence.earlier, 1 / DAYS_A_YEAR);
  const parts = sequence.stages.map(({ cause, asset, change, estimate: terms }): AttributionPart => {
    return { cause, ...(asset !== undefined && { asset }), change: held.figure(change), estimate: held.figure(terms) };
  });
  const [earlier, today] = [held.value(sequence.earlier), todayOf(run)];
  if (holdings.today) {
    return closed(earlier, new Portfolio(run, holdings.today, today, 0).value(today), parts, { cause: 'trades' });
  }
  const kept = held.value({ ...today, roll: days });
  return { earlier, today: kept, change: kept - earlier, parts };
}

/** Splits the change in the claim's value, and in the hedge's, between an earlier day and the run's own. */
export async function attribute(
  context: RunContext,
  request: AttributionRequest,
  key?: string,
): Promise<AttributionOutcome> {
  const { run } = context;
  const { spec, problem } = run;
  const { days, earlier: blocks } = request;
  if (!(Number.isInteger(days) && days >= 0)) throw new InputError(`${days} is no number of days`);
  const [today, market] = [todayOf(run), blocks.market ?? spec.market];
  const earlier: Case = {
    ...today,
    market,
    claim: blocks.claim ?? spec.claim,
    statedIn: blocks.claim ? market : spec.market,
  };
  const cases = new Cases(run, problem.schedule);
  const [markets, claims] = [
    [cases.marketOf(market), problem.market],
    [cases.claimOf(earlier), problem.claim],
  ];
  markets.forEach(demandPricing);
  const plan = { ...planFor(claims, gridFor(markets, claims, problem), { ...request, share: PATH_SHARE }), key };
  const { stepsPerYear } = plan.grid;
  const setting = { markets, catalogue: run.catalogue, tenors: request.keyTenors ?? keyTenorsFor(claims[0].years) };
  // A claim that is today's on both days has not aged.
  const steps = blocks.claim ? (days * stepsPerYear) / DAYS_A_YEAR : 0;
  const [sequence, value] = [sequenceOf(earlier, today, steps, setting), await liabilityValue(context, request, key)];
  const liability = await ofLiability(context, plan, sequence, { today, value, claims });
  const hedge = ofHedge(context, request, sequenceOf(earlier, today, days, setting));
  return { liability, ...(hedge && { hedge }), paths: pathsIn(plan.many), contractPaths: pathsIn(plan.few) };
}
