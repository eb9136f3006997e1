import { printable, quoted, someOf, type Cell } from '../table/table.js';

const MALE =
  /^(?:males?|m[ae]n|männ(?:er|lich)|hommes?|masculino?|hombres?|varones|homens|maschi|uomini|mannen|män|mænd|menn|miehet|mężczyźni|muži|мужчины|男性?|남[자성]|h)$/iu;
const FEMALE =
  /^(?:females?|wom[ae]n|frauen|weiblich|femmes?|f[eé]m[ie]nino?|mujer(?:es)?|mulheres|femmine|donne|vrouwen|kvinn(?:or|er)|kvinder|naiset|kobiety|ženy|женщины|女性?|여[자성]|[fwvk])$/iu;
const SEX_HEADER =
  /(?<!\p{L})(?:sex[eo]?|gender|geschlecht|sesso|geslacht|k[öø]n|kjønn|płeć|пол)(?!\p{L})|性[別别]|성별/iu;

/** A calendar year, or a period such as `2019-2021`. */
export const isYear = (label: string): boolean => /^(?:1[6-9]|2[0-2])\d\d(?:\s*[-–/]\s*\d{2,4})?$/.test(label);

/** The same text for 2021 and `2021.0`. */
export const labelText = (cell: Cell | undefined): string => printable(cell ?? '').replace(/^(\d+)[.,]0+$/, '$1');

/** M is male, except beside the H of Spanish and Portuguese tables. */
export function sexOf(label: string, others: readonly string[]): 'male' | 'female' | undefined {
  if (/^m$/i.test(label)) return others.some((other) => /^(?:h|mujer.*|mulher.*)$/i.test(other)) ? 'female' : 'male';
  return MALE.test(label) ? 'male' : FEMALE.test(label) ? 'female' : undefined;
}

/** The sexes that a title or a header names in whole words. */
export function sexesIn(text: string): string[] {
  const words = text.match(/\p{L}{2,}|[男女]/gu) ?? [];
  return [...new Set(words.flatMap((word) => sexOf(word, []) ?? []))];
}

export const isSexColumn = (name: string, labels: readonly string[]): boolean =>
  SEX_HEADER.test(name) || new Set(labels.map((label) => sexOf(label, labels)).filter(Boolean)).size === 2;

/** The labels that `wanted` names: in its own letters, or else in any case, or else by another word for the same sex. */
export function matching(labels: readonly string[], wanted: string | number, isSex: boolean): string[] {
  const text = labelText(wanted).trim();
  const sex = isSex ? sexOf(text, labels) : undefined;
  const rules: ((label: string) => boolean)[] = [
    (label) => label === text,
    (label) => label.toLowerCase() === text.toLowerCase(),
    (label) => sex !== undefined && sexOf(label, labels) === sex,
  ];
  return rules.map((rule) => labels.filter(rule)).find((found) => found.length > 0) ?? [];
}

/** A label as it can be typed in YAML. */
export const asValue = (label: string): string =>
  /^(?:\p{L}[\p{L}\d_]*|0|[1-9]\d*)$/u.test(label) && !/^(?:true|false|null)$/i.test(label) ? label : quoted(label);

/** The choices for a message, with a long run of years as a range. */
export function choicesOf(labels: readonly string[]): string {
  const years = labels.map(Number).sort((a, b) => a - b);
  const isRun = years.length > 4 && years.every((year, i) => year === years[0] + i);
  return isRun ? `${years[0]} to ${years[years.length - 1]}` : someOf(labels.map(asValue), 40);
}
