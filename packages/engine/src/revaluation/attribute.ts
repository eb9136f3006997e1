import { InputError } from '@longhedge/core';
import type { Attribution, AttributionOutcome, AttributionPart, AttributionRequest, Claim } from '@longhedge/core';
import type { RunContext } from '../threads/run-context.js';
import type { Mean } from '../valuation/sample-means.js';
import { DAYS_A_YEAR, difference, keyTenorsFor } from './bumps.js';
import { Cases, type Case } from './cases.js';
import { meanEstimator } from './controls.js';
import { estimate, plus, type Figure } from './estimate.js';
import { demandPricing, todayOf } from './greeks.js';
import { contractSample, gridFor, pathsIn, planFor, sampleOf, type Plan } from './plan.js';
import { Portfolio } from './portfolio.js';
import { sequenceOf, type Sequence } from './sequence.js';
import { contractSums, type Selection } from './sums-job.js';

/** The share of the Greeks' default paths that an attribution takes. */
const PATH_SHARE = 0.5;

const scaled = ({ value, standardError }: Mean, factor: number): Mean => ({
  value: factor * value,
  standardError: Math.abs(factor) * standardError,
});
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

/** What the earlier book paid meanwhile, and the contracts that went and came, all in today's market. */
async function bookParts(
  context: RunContext,
  plan: Plan,
  { moved, rolls }: Sequence,
  { today, claims: [before, now] }: { readonly today: Case; readonly claims: readonly Claim[] },
): Promise<AttributionPart[]> {
  const meanOf = async (selection: Selection): Promise<Mean> => {
    const count = selection.contracts?.length;
    const sample = selection.rolledOnly
      ? sampleOf('revalue flows', before.stochastic ? 64 : 2)
      : contractSample(count ?? 1);
    return meanEstimator()((await contractSums(context, { ...plan, sample }, [selection]))[0]);
  };
  const [went, came] = [missingFrom(now, before), missingFrom(before, now)];
  const gone = new Set(went);
  const canSplit = went.length > 0 && before.contracts?.within !== undefined;
  const stayed = canSplit ? [...Array(before.contracts?.count).keys()].filter((index) => !gone.has(index)) : undefined;
  // Those that went take their last payments with them.
  let paid: Mean = { value: 0, standardError: 0 };
  for (const [roll, weight] of rolls) {
    if (roll > 0)
      paid = plus(paid, scaled(await meanOf({ of: { ...moved, roll }, contracts: stayed, rolledOnly: true }), -weight));
  }
  const parts: AttributionPart[] = [{ cause: 'cash-flows', ...changeOf(paid) }];
  if (went.length > 0) {
    const value = scaled(await meanOf({ of: moved, contracts: went }), -1);
    parts.push({ cause: 'went', contracts: went.length, ...changeOf(value) });
  }
  if (came.length > 0) {
    parts.push({ cause: 'came', contracts: came.length, ...changeOf(await meanOf({ of: today, contracts: came })) });
  }
  return parts;
}

async function ofLiability(
  context: RunContext,
  plan: Plan,
  sequence: Sequence,
  days: { readonly today: Case; readonly claims: readonly Claim[] },
): Promise<Attribution> {
  const { earlier, stages } = sequence;
  const whole = difference(days.today, earlier);
  const explained = stages.flatMap(({ change }) => change.map(([of, weight]) => [of, -weight] as const));
  const figures: Figure[] = [
    ...[[[earlier, 1] as const], whole, [...whole, ...explained]].map((terms) => ({ terms })),
    // The Greeks' estimates are the approximation's, which saves most of the work on a book.
    ...stages.flatMap(({ change, estimate: terms }) => [{ terms: change }, { terms, few: [] }]),
  ];
  const [start, change, rest, ...means] = await estimate(context, plan, figures);
  const ofMarket = stages.map(({ cause, asset }, index): AttributionPart => {
    return {
      cause,
      ...(asset !== undefined && { asset }),
      ...changeOf(means[2 * index]),
      estimate: means[2 * index + 1].value,
    };
  });
  const ofBook = await bookParts(context, plan, sequence, days);
  const standardError = Math.hypot(rest.standardError, ...ofBook.map((part) => part.standardError ?? 0));
  const parts = closed(start.value, start.value + change.value, [...ofMarket, ...ofBook], {
    cause: 'unexplained',
    standardError,
  });
  return { ...parts, standardError: change.standardError };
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
  const liability = await ofLiability(context, plan, sequenceOf(earlier, today, steps, setting), { today, claims });
  const hedge = ofHedge(context, request, sequenceOf(earlier, today, days, setting));
  return { liability, ...(hedge && { hedge }), paths: pathsIn(plan.many), contractPaths: pathsIn(plan.few) };
}
