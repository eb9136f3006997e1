import { InputError } from '@longhedge/core';
import { quoted } from '../table/table.js';
import type { MortalityOptions } from './index.js';
import type { RateSource } from './source.js';

export type Measure = NonNullable<MortalityOptions['measure']>;

const WORDS: Readonly<Record<Measure, RegExp>> = {
  probability:
    /(?<!\p{L})n?q_?\(?[xy]\)?(?!\p{L})|^q$|prob(?:ab|death)|death prob|wahrscheinlichkeit|quotients?|sterftekans|sannolikhet|вероятност/iu,
  central:
    /(?<!\p{L})n?m_?\(?[xy]\)?(?!\p{L})|central (?:(?:death|mortality) )?rates?|rates? \(central\)|person.years|taux centra\p{L}+|tasas? centrale?s?|taxas? centra\p{L}+|tass[oi] central[ei]|zentrale\p{L}* sterbe\p{L}+|中央死亡率|^deathrate$/iu,
  force:
    /f(?:orces?|orça|orza|uerza) (?:of|de|di) mortal\p{L}+|hazard|\p{L}*(?:intensi(?:t|dad)|instant[aâá]n|istantane)\p{L}*|интенсивност\p{L}*|死力|(?<!\p{L})(?:μ|µ|mu)_?\(?[xy]?\)?(?!\p{L})/iu,
};
/** The fixed title of the Human Mortality Database's files of central rates. */
const HMD_TITLE = /death\s+rates\s+\((?:period|cohort)\s+\d+x\d+\)/i;
/** Demographers mean central rates by these, and actuaries often mean probabilities. */
const AMBIGUOUS =
  /death rates?|age.specific mortality|taux de mortalité|sterbe(?:rate|ziffer)n?|tasas? (?:específicas? )?de mortalidad|taxas? de mortalidade|tass[oi] di mortalità|sterftecijfers?/iu;

export const MEASURE_NAMES = { central: 'central death rates', force: 'forces of mortality' } as const;

export const measuresIn = (text: string): Measure[] =>
  (Object.keys(WORDS) as Measure[]).filter((measure) => WORDS[measure].test(text));

/**
 * The probability of dying within the year. A central rate m gives m / (1 + m / 2), for deaths spread evenly over the
 * year, and a force μ gives 1 − exp(−μ).
 */
export function toProbability(rate: number, measure: Measure): number {
  if (measure === 'central') return Math.min(rate / (1 + rate / 2), 1);
  return measure === 'force' ? -Math.expm1(-rate) : rate;
}

/** What the rates measure: the user's word, or else the column's header, or else the file's titles and name. */
export function measureOf(
  name: string,
  { header = '', notes }: RateSource,
  given?: Measure,
): { measure: Measure; warnings: string[] } {
  const [stated, ...alsoStated] = measuresIn(header);
  const isStated = stated !== undefined && alsoStated.length === 0;
  if (given) {
    const differs = isStated && stated !== given;
    return {
      measure: given,
      warnings: differs ? [`${name}: ${quoted(header)} is read with \`measure: ${given}\``] : [],
    };
  }
  if (isStated && stated !== 'force') return { measure: stated, warnings: [] };
  if (HMD_TITLE.test(notes)) return { measure: 'central', warnings: [] };
  const text = [header, notes, name.replace(/^.*[/\\]/, '').replaceAll('_', ' ')].join('\n');
  const mentioned = isStated ? [stated] : measuresIn(text);
  const other = mentioned.find((measure) => measure !== 'probability');
  const advice = (measure: keyof typeof MEASURE_NAMES): string =>
    `set \`measure: ${measure}\` if its values are ${MEASURE_NAMES[measure]}, or \`measure: probability\` if they are qx`;
  const says = (words: RegExp): string => `${name} says ${quoted(words.exec(text)?.[0] ?? header)}`;
  if (other && !mentioned.includes('probability')) {
    throw new InputError(`${says(WORDS[other])}; ${advice(other)}`, { key: 'measure' });
  }
  const doubt = other ? WORDS[other] : mentioned.length === 0 && AMBIGUOUS.test(text) && AMBIGUOUS;
  return {
    measure: 'probability',
    warnings: doubt ? [`${says(doubt)}, and is read as death probabilities; ${advice(other ?? 'central')}`] : [],
  };
}
