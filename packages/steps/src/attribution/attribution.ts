import { defineStep, InputError, type AttributionResult, type Block, type Market } from '@longhedge/core';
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
      ...REVALUATION_PROPERTIES,
    },
  },
  create: ({ market, claim, days: given, paths, contractPaths, keyTenors }) => ({
    worksUnhedged: true,
    check(problem) {
      demandPricing(problem);
      if (!market && !claim) throw new InputError('it needs the earlier day: give its `market`, its `claim` or both');
    },
    checkEarlierDay(earlier, today) {
      demandPricing(earlier);
      daysBetween(earlier.market, today.market, given);
    },
    async run({ problem, services: { revaluation, scenarios }, warn }): Promise<AttributionResult> {
      const earlier = { market: market as Block | undefined, claim: claim as Block | undefined };
      const before = scenarios.problem({ market: earlier.market }).market;
      const days = daysBetween(before, problem.market, given);
      if (!claim && days > 0) warn('the earlier day has no `claim` of its own, so time has not moved the liability');
      const sampling = { paths, contractPaths, keyTenors: keyTenors && rising(keyTenors) };
      const outcome = await revaluation.attribute({ earlier, days, ...sampling });
      const [from, to] = [before.date, problem.market.date];
      return { days, ...(from && to && { from, to }), ...outcome };
    },
  }),
  recognise: (result) => (FIELDS.every((field) => field in result) ? [...FIELDS, 'hedge', 'from', 'to'] : undefined),
  present: async (outcomes) => (await import('./present.js')).present(outcomes),
});
