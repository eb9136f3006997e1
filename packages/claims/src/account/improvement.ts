import { InputError, type KeyPath, type ParametersOf } from '@longhedge/core';
import { IMPROVEMENT_PROPERTIES, type ImprovementOptions, type ImprovementScale } from '@longhedge/data';

const YEAR = { type: 'integer', minimum: 1800, maximum: 2200 } as const;

export const ADJUSTMENT_PROPERTIES = {
  multiplier: {
    type: 'number',
    description: "Multiplies the table's death rates or the law's force: 0.9 is 90% of the table.",
    minimum: 0,
    maximum: 10,
  },
  improvement: {
    type: ['number', 'string', 'object'],
    description:
      'The yearly fall of mortality: one rate as a decimal, the file of a scale by age or by age and year, or a ' +
      'mapping with that `file` and how to read it.',
    minimum: -0.1,
    maximum: 0.1,
    minLength: 1,
    properties: { file: { type: 'string', minLength: 1, description: 'The scale.' }, ...IMPROVEMENT_PROPERTIES },
    required: ['file'],
  },
  baseYear: { ...YEAR, description: 'The calendar year of the rates, from which they improve, such as 2012.' },
  valuationYear: { ...YEAR, description: "Today's calendar year. Default: that of a book's valuation date." },
} as const;

type Adjustments = ParametersOf<{ properties: typeof ADJUSTMENT_PROPERTIES }>;

/** The ages, and the years from today, that there are factors for. */
const SPAN = 152;

/** The factor in the year of age `age`, which is the `years`-th after the one that today lies in. */
export const factorOf = (factors: Float64Array, age: number, years: number): number =>
  factors[Math.min(age, SPAN - 1) * SPAN + Math.min(years, SPAN - 1)];

export function scaleFileOf(
  { improvement }: Adjustments,
  key: KeyPath,
): (ImprovementOptions & { file: string }) | undefined {
  if (/^[-\d.,\s]+%$/.test(String(improvement)))
    throw new InputError('write the rate as a decimal: 1.5% is 0.015', { key: [...key, 'improvement'] });
  if (typeof improvement === 'string') return { file: improvement };
  return typeof improvement === 'object' ? (improvement as { file: string }) : undefined;
}

/** The years from which and to which the rates have already improved. One flat rate may start today. */
function yearsOf(terms: Adjustments, key: KeyPath, known?: number): [base: number, today: number] {
  const { improvement, baseYear, valuationYear = known } = terms;
  const refuse = (name: string, message: string): never => {
    throw new InputError(message, { key: [...key, name] });
  };
  if (improvement === undefined) {
    const stray = (['baseYear', 'valuationYear'] as const).find((name) => terms[name] !== undefined);
    return stray ? refuse(stray, 'it serves only an improvement; give one, or leave the year out') : [0, 0];
  }
  if (typeof improvement === 'number' && baseYear === undefined) return [0, 0];
  return [
    baseYear ?? refuse('improvement', 'a scale needs baseYear: the calendar year of the death rates, such as 2012'),
    valuationYear ?? refuse('improvement', "beside baseYear, give valuationYear: today's calendar year"),
  ];
}

/**
 * The multiplier times the improvement since the base year, by q(x, y) = q(x, y − 1) × (1 − s(x, y)). Beyond a scale's
 * ages and years, its nearest go on. Undefined when the rates stay as they are.
 */
export function factorsOf(
  terms: Adjustments,
  scale: ImprovementScale | undefined,
  key: KeyPath,
  year?: number,
): Float64Array | undefined {
  const { multiplier = 1, improvement = 0 } = terms;
  const [base, today] = yearsOf(terms, key, year);
  if (multiplier === 1 && improvement === 0) return undefined;
  if (typeof improvement !== 'number' && !scale) throw new Error('the improvement scale has not been loaded');
  const { firstAge = 0, firstYear = 0, rates = [[improvement as number]] } = scale ?? {};
  const nearest = <Item>(items: ArrayLike<Item>, at: number): Item =>
    items[Math.min(Math.max(at, 0), items.length - 1)];
  const factors = new Float64Array(SPAN * SPAN);
  for (let age = 0; age < SPAN; age++) {
    const row = nearest<ArrayLike<number>>(rates, age - firstAge);
    let factor = multiplier;
    for (let each = base + 1; each <= today; each++) factor *= 1 - nearest(row, each - firstYear);
    for (let each = today + 1; each <= base; each++) factor /= 1 - nearest(row, each - firstYear);
    for (let years = 0; years < SPAN; years++) {
      factors[age * SPAN + years] = factor;
      factor *= 1 - nearest(row, today + years + 1 - firstYear);
    }
  }
  return factors;
}
