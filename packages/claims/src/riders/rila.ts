import { defineClaim, InputError } from '@longhedge/core';
import { contractClaim, loadContract } from '../account/contract-claim.js';
import { LIVING_PROPERTIES } from '../account/properties.js';
import { defineRider } from '../account/rider.js';
import { datesBackFrom, monthsOf } from '../account/terms.js';
import { inMonths, TERM_PROPERTIES } from '../term.js';

export const rilaRider = defineRider({
  type: 'rila',
  properties: {
    segmentYears: {
      type: 'number',
      description: 'The length of a segment. The last ends on the maturity. Default: 1.',
      minimum: 0.08,
      maximum: 30,
    },
    cap: {
      type: 'number',
      description: 'The most that a segment credits, as a decimal.',
      minimum: 1e-4,
      maximum: 10,
      usual: [0, 1.5],
    },
    buffer: {
      type: 'number',
      description: "The first part of a segment's loss, which the insurer bears. Give this or `floor`.",
      minimum: 0,
      maximum: 1,
    },
    floor: { type: 'number', description: 'The most that a segment loses: 0.1 for 10%.', minimum: 0, maximum: 1 },
    segmentReturn: {
      type: 'number',
      description: "For a segment that has begun: the index's price return since its start, as a decimal.",
      minimum: -0.99,
      maximum: 10,
      usual: [-0.99, 1.5],
    },
  },
  part: 'index-credits',
  isCredited: true,
  declare(terms) {
    const { cap, buffer, floor, segmentReturn } = terms;
    const months = monthsOf('rila', terms);
    const dates = datesBackFrom(months, inMonths(terms, 'segmentYears') ?? 12);
    if (cap === undefined) throw new InputError('a rila needs its cap', { key: 'cap' });
    if ((buffer ?? floor) === undefined || (buffer && floor)) {
      throw new InputError('give either a buffer or a floor', { key: 'buffer' });
    }
    if (dates.first < dates.monthsApart && segmentReturn === undefined) {
      const cause = `the term is no whole number of segments, so one began ${dates.monthsApart - dates.first} months ago`;
      throw new InputError(`${cause}; give the index's return since then as segmentReturn`);
    }
    // A file writes 0 for the one of the two that the contract lacks.
    const own = { cap, buffer: buffer ?? 0, floor: buffer ? 1 : (floor ?? 1) };
    return { years: months / 12, dates, indexGrowth: 1 + (segmentReturn ?? 0), own };
  },
  onDate({ count, account, benefit, indexGrowth }, { cap, buffer, floor }) {
    const growth = indexGrowth();
    for (let p = 0; p < count; p++) {
      const gain = growth[p] - 1;
      benefit[p] = account[p] * (gain > 0 ? Math.min(gain, cap) : Math.max(Math.min(gain + buffer, 0), -floor));
      account[p] += benefit[p];
    }
  },
  kind: ({ dates, own }) => `${dates?.first} ${dates?.monthsApart} ${own?.floor === 1}`,
  features: ({ indexGrowth = 1 }, { cap, buffer, floor }) => [Math.min(cap, 1), buffer, floor, Math.log(indexGrowth)],
});

/** A registered index-linked annuity: at each segment's end the insurer credits account × a bounded price return. */
export const rila = defineClaim({
  type: 'rila',
  description:
    "An index-linked annuity that credits the index's return up to a cap, with a buffer or a floor on losses.",
  supports: ['random-rates', 'dividends'],
  schema: { properties: { ...TERM_PROPERTIES, ...rilaRider.properties, ...LIVING_PROPERTIES }, required: ['cap'] },
  load: loadContract,
  create: (parameters, context) => contractClaim(rilaRider, parameters, context),
});
