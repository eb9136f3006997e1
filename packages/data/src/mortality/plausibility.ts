import { InputError } from '@longhedge/core';

/** Values by age: `values[age - firstAge]`. */
export interface ByAge {
  readonly firstAge: number;
  readonly values: Float64Array;
}

/** The rough size of a yearly death probability. Real tables lie within a factor of about 10 of it. */
const usualRate = (age: number): number => Math.min(0.0004 + 0.01 * Math.exp(0.095 * (age - 65)), 0.5);
const USUAL_RATIOS = [0.04, 15] as const;
/** A scale that the file states is doubted only when it makes the rates lower than this, relative to the usual. */
const MIN_STATED_RATIO = 0.01;
const SCALES = [1, 100, 1000, 100000];
const SCALE_WORDS = [
  [100000, /100[,. ]?000|100k/i],
  [1000, /(?<!\d)1[,. ]?000(?![,. ]?\d)|‰|mille|p[eo]r mil\b|thousand/i],
  [100, /%|percent|per cent|(?<!\d)100\s*[*×]?\s*q|per 100\b/i],
] as const;

/** The scale that a header or a title names. */
export const scaleIn = (text: string): number | undefined => SCALE_WORDS.find(([, words]) => words.test(text))?.[0];

/** The place of the rate that messages show: that of age 65, or the nearest. */
export const sampleIndex = ({ firstAge, values }: ByAge): number =>
  Math.min(Math.max(65 - firstAge, 0), values.length - 1);

const median = (values: ArrayLike<number>): number => Float64Array.from(values).sort()[values.length >> 1];
const ratioToUsual = ({ firstAge, values }: ByAge): number => median(values.map((q, i) => q / usualRate(firstAge + i)));

/** Says so when the values do not rise with age as deaths do, whatever their scale. */
function shapeFault({ firstAge, values }: ByAge): string | undefined {
  const adult = values.subarray(Math.max(35 - firstAge, 0), Math.max(100 - firstAge, 0));
  const third = Math.floor(adult.length / 3);
  const [young, old] = [median(adult.subarray(0, third)), median(adult.subarray(-third))];
  const falls = values.length > 2 && values.every((value, i) => i === 0 || value <= values[i - 1]);
  if (!(third >= 5 ? old <= 1.2 * young : falls && firstAge > 10 && values[0] > values[values.length - 1]))
    return undefined;
  const start = median(values.subarray(0, 5));
  if (start > 0.8 && start <= 1) return 'fall with age from near 1, like survival probabilities (px or lx)';
  if (start >= 100) return 'fall with age, like numbers of survivors (lx)';
  return 'do not rise with age, like an improvement scale or a lapse table';
}

interface Scales {
  /** The user's word, which is followed with a warning at most. */
  readonly given?: number;
  /** That of the rates' own header or metadata, which is followed unless the values contradict it. */
  readonly stated?: number;
  /** That of a title, which may be about another column, and serves only where the values are no probabilities. */
  readonly hinted?: number;
}

/** Finds what the values count deaths among. Where nothing says, they must be plausible as probabilities. */
export function settleScale(
  where: string,
  table: ByAge,
  { given, stated, hinted }: Scales,
): { per: number; warnings: string[] } {
  const ratio = ratioToUsual(table);
  const fits = (scale: number): boolean => ratio / scale >= USUAL_RATIOS[0] && ratio / scale <= USUAL_RATIOS[1];
  // The upper quartile, so that one mistyped rate rules out no scale.
  const high = table.values.toSorted()[Math.floor(0.75 * table.values.length)];
  const possible = SCALES.filter((scale) => high <= scale);
  const per = given ?? stated ?? (hinted && !fits(1) && fits(hinted) ? hinted : 1);
  const shape = shapeFault(table);
  const times = Number((ratio / per).toPrecision(2));
  const level = fits(per) ? undefined : `are some ${times} times the usual death rates if read per ${per}`;
  const fault = shape ?? level;
  const warnings = fault ? [`${where}: the values ${fault}`] : [];
  if (given !== undefined && stated !== undefined && stated !== given) {
    warnings.push(`${where}: the file says per ${stated}, and per is ${given}`);
  }
  const isAsStated = stated !== undefined && !shape && high <= stated && ratio / stated >= MIN_STATED_RATIO;
  if (!fault || given !== undefined || isAsStated) return { per, warnings };
  const at = sampleIndex(table);
  const reading = (scale: number): string =>
    `\`per: ${scale}\` for q${table.firstAge + at} = ${Number((table.values[at] / scale).toPrecision(6))}`;
  // Old and impaired lives die far faster than usual, so the smallest possible scale is offered too, within reason.
  const likely = possible.filter((scale, i) => fits(scale) || (i === 0 && ratio / scale <= 4 * USUAL_RATIOS[1]));
  const choices = (likely.length > 0 ? likely : possible).map(reading);
  const advice =
    shape || choices.length === 0
      ? `give a table of death probabilities (qx)${choices.length > 0 ? `, or if that is what they are, set ${choices[0]}` : ''}`
      : `say what they count deaths among, with ${choices.join(' or ')}`;
  throw new InputError(`${where}: the values ${fault}; ${advice}`, { key: 'per' });
}
