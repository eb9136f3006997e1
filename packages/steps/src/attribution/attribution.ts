import { defineStep, InputError } from '@longhedge/core';
import type { AttributionRequest, AttributionResult, Block, Market, Problem } from '@longhedge/core';
import type { HoldingsFile } from '@longhedge/data';
import { holdingsIn, holdingsProperty, loadHoldings } from '../holdings.js';
import { demandPricing, REVALUATION_PROPERTIES, rising } from '../revaluing.js';

const FIELDS = ['days', 'liability', 'paths', 'contractPaths'];
const MOST_DAYS = 3660;
const MILLISECONDS_A_DAY = 864e5;

function daysBetween({ date: from }: Market, { date: to }: Market, given?: number): number {
  if (from === undefined || to === undefined) {
    if (given !== undefined) return given;
    throw new InputError('the two markets do not both have a date, so give the days between them as `days`');
  }
  const days = Math.round((Date.parse(to) - Date.parse(from)) / MILLISECONDS_A_DAY);
  if (given !== undefined && given !== days) {
    throw new InputError(`days is ${given}, but from ${from} to the run's ${to} there are ${days}; leave it out`);
  }
  if (days < 0) throw new InputError(`its market's date, ${from}, must not lie after the run's, ${to}`);
  if (days > MOST_DAYS) throw new InputError(`from ${from} to ${to} are ${days} days, and the limit is ${MOST_DAYS}`);
  return days;
}

function holdingsOf(
  files: Partial<Record<'earlier' | 'today', HoldingsFile>> | undefined,
  earlier: Problem,
  today: Problem,
  warn?: (message: string) => void,
): AttributionRequest['holdings'] {
  if (!files?.earlier) return undefined;
  return {
    earlier: holdingsIn(earlier, files.earlier, warn),
    today: files.today && holdingsIn(today, files.today, warn),
  };
}

/** Explains the change in the claim's value, and in the hedge's, since an earlier day. */
export const attribution = defineStep({
  type: 'attribution',
  description:
    'Splits the change in the liability and the hedge since an earlier day into time, indices, rates, volatility and contracts.',
  inject: ['revaluation', 'scenarios'],
  supports: ['random-rates', 'dividends', 'several-assets'],
  schema: {
    properties: {
      market: {
        description: "Changes to the run's market that give the earlier day's, such as an economy's date.",
        type: 'object',
      },
      claim: {
        description:
          "Changes to the run's claim that give it as it stood on the earlier day, such as that day's file. Left out, its accounts move back with the indices, and it does not age.",
        type: 'object',
        overlay: true,
      },
      days: {
        description: 'The calendar days since the earlier day, for markets without a date.',
        type: 'integer',
        minimum: 0,
        maximum: MOST_DAYS,
      },
      holdings: {
        description: 'Files of holdings and cash. With them the change in the hedge is split too.',
        type: 'object',
        properties: {
          earlier: holdingsProperty("What was held after the earlier day's trades."),
          today: holdingsProperty('What is held today. Left out, nothing has been traded or paid since.'),
        },
        required: ['earlier'],
        additionalProperties: false,
      },
      ...REVALUATION_PROPERTIES,
    },
  },
  load: async ({ holdings }, context) => ({
    earlier: await loadHoldings(holdings?.earlier, context, ['holdings', 'earlier']),
    today: await loadHoldings(holdings?.today, context, ['holdings', 'today']),
  }),
  create: ({ market, claim, days: given, paths, contractPaths, keyTenors }, { data: files }) => ({
    worksUnhedged: true,
    check(problem) {
      demandPricing(problem);
      if (!market && !claim) throw new InputError('it needs the earlier day: give its `market`, its `claim` or both');
    },
    checkEarlierDay(earlier, today) {
      demandPricing(earlier);
      daysBetween(earlier.market, today.market, given);
      holdingsOf(files, earlier, today);
    },
    async run({ problem, services: { revaluation, scenarios }, warn }): Promise<AttributionResult> {
      const earlier = { market: market as Block | undefined, claim: claim as Block | undefined };
      const before = scenarios.problem({ market: earlier.market });
      const holdings = holdingsOf(files, before, problem, warn);
      const days = daysBetween(before.market, problem.market, given);
      if (!claim && days > 0) warn('the earlier day has no `claim` of its own, so time has not moved the liability');
      for (const { instrument, years = Infinity } of holdings?.earlier.positions ?? []) {
        if (365.25 * years + 0.5 > days) continue;
        const { label } = problem.instruments[instrument];
        warn(
          `a contract of ${label} expired between the two days, and is settled at today's prices; split the span there`,
        );
      }
      const sampling = { paths, contractPaths, keyTenors: keyTenors && rising(keyTenors) };
      const outcome = await revaluation.attribute({ earlier, days, holdings, ...sampling });
      const [from, to] = [before.market.date, problem.market.date];
      return { days, ...(from && to && { from, to }), ...outcome };
    },
  }),
  recognise: (result) => (FIELDS.every((field) => field in result) ? [...FIELDS, 'hedge', 'from', 'to'] : undefined),
  present: async (outcomes) => (await import('./present.js')).present(outcomes),
});
