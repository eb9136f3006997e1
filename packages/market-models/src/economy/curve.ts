import { InputError, type LoadContext, type YieldCurve } from '@longhedge/core';
import { CURVE_PROPERTIES, readCurve, readCurveOfDay, type CurveOptions } from '@longhedge/data';

const RATE = { type: 'number', minimum: -1, maximum: 1, usual: [-0.05, 0.25] } as const;
const MOST_TENORS = 2000;
const LONGEST_TENOR = 1000;

export const CURVE = {
  description:
    "Today's yield curve: one rate as a decimal, compounded continuously, or a mapping with zeroRates or with a file.",
  ...RATE,
  type: ['number', 'object'],
  properties: {
    zeroRates: {
      description:
        'Zero rates by tenor in years, as decimals compounded continuously. Forwards are flat between them, and the last goes on.',
      type: 'object',
      additionalProperties: RATE,
      minProperties: 1,
      maxProperties: MOST_TENORS,
    },
    file: {
      description: 'A curve, or a history of curves, as downloaded: CSV, TSV or xlsx.',
      type: 'string',
      minLength: 1,
    },
    ...CURVE_PROPERTIES,
    shift: {
      description: 'Added to every zero rate, as a decimal: -0.01 is a fall of 100 basis points.',
      ...RATE,
      usual: [-0.05, 0.05],
    },
  },
} as const;

export type CurveTerms =
  | number
  | (CurveOptions & {
      readonly zeroRates?: Readonly<Record<string, number>>;
      readonly file?: string;
      readonly shift?: number;
    });

/** Zero rates, compounded continuously, at rising tenors in years. */
export interface Pillars {
  readonly tenors: ArrayLike<number>;
  readonly zeroRates: ArrayLike<number>;
}

/** The pillars of the curve's file, if it names one. `day` stands in for a date that the terms leave out. */
export async function loadCurve(terms: CurveTerms, context: LoadContext, day?: string): Promise<Pillars | undefined> {
  if (typeof terms === 'number' || terms.file === undefined || terms.zeroRates) return undefined;
  try {
    const file = await context.read(terms.file);
    const { tenors, zeroRates, summary, warnings } = await (day && !terms.date
      ? readCurveOfDay(file, day, terms)
      : readCurve(file, terms));
    context.note(summary);
    warnings.forEach((warning) => context.warn(warning));
    return { tenors, zeroRates };
  } catch (error) {
    if (!InputError.is(error)) throw error;
    throw new InputError(error.message, { key: ['curve', ...(error.key.length > 0 ? error.key : ['file'])] });
  }
}

function pillarsOf(terms: Exclude<CurveTerms, number>, loaded?: Pillars): Pillars {
  const refuse = (message: string, ...key: string[]): never => {
    throw new InputError(message, { key: ['curve', ...key] });
  };
  if (!terms.zeroRates) {
    const advice = terms.shift === undefined ? '' : '; to shift a curve that is one number, write the shifted number';
    return loaded ?? refuse(`needs zeroRates, such as { 1: 0.02, 10: 0.035 }, or a file${advice}`);
  }
  const stray = ['file', ...Object.keys(CURVE_PROPERTIES)].find((name) => name in terms);
  if (stray === 'file')
    refuse(
      'a curve has zeroRates or a file, and not both; a variant that changes the form needs `drop: market.curve`',
      stray,
    );
  if (stray) refuse('is for a file; zeroRates are always decimals, compounded continuously', stray);
  const pillars = Object.entries(terms.zeroRates).map(([name, rate]) => ({ name, tenor: Number(name), rate }));
  pillars.sort((a, b) => a.tenor - b.tenor);
  pillars.forEach(({ name, tenor }, i) => {
    if (!(tenor > 0 && tenor <= LONGEST_TENOR)) {
      refuse(
        `a tenor is a number of years above 0 and up to ${LONGEST_TENOR}, such as 0.25 for three months`,
        'zeroRates',
        name,
      );
    }
    if (tenor === pillars[i - 1]?.tenor) refuse(`the tenor ${tenor} is given twice`, 'zeroRates', name);
  });
  return { tenors: pillars.map(({ tenor }) => tenor), zeroRates: pillars.map(({ rate }) => rate) };
}

/** The curve with flat forwards between its pillars. `flatRate` is present when all of them are one rate. */
export function curveOf(terms: CurveTerms, loaded?: Pillars): YieldCurve & { readonly flatRate?: number } {
  const pillars = typeof terms === 'number' ? { tenors: [1], zeroRates: [terms] } : pillarsOf(terms, loaded);
  const shift = typeof terms === 'number' ? 0 : (terms.shift ?? 0);
  const rates = Array.from(pillars.zeroRates, (rate) => rate + shift);
  const [flatRate] = rates;
  if (rates.every((rate) => rate === flatRate)) {
    return { flatRate, discount: (time) => Math.exp(-flatRate * time), forward: () => flatRate };
  }
  const times = [0, ...Array.from(pillars.tenors)];
  const exponents = times.map((time, i) => time * (rates[i - 1] ?? 0));
  const forwards = rates.map((_, i) => (exponents[i + 1] - exponents[i]) / (times[i + 1] - times[i]));
  const segmentOf = (time: number): number => {
    let [low, high] = [0, forwards.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      // A date that rounding leaves just short of a pillar is on it.
      if (times[middle] <= time + 1e-9) low = middle;
      else high = middle - 1;
    }
    return low;
  };
  return {
    forward: (time) => forwards[segmentOf(time)],
    discount(time) {
      const i = segmentOf(time);
      return Math.exp(-exponents[i] - forwards[i] * (time - times[i]));
    },
  };
}
