import type { Cell } from '../table/table.js';

const MAX_AGE = 150;

/** A header that names the ages: a word for age, or the actuarial x or y. */
export const AGE_HEADER =
  /^\[?x\]?$|^y$|(?<!\p{L})(?:\w*_)?(?:ages?|alter|âge|edad|età|idade|leeftijd|wiek|[aå]lder|ikä|věk|yaş|életkor|возраст)(?!\p{L})|年[齢龄齡]|연령|나이/iu;

/** Words for years of age that differ from the unit of time, which `Intl` supplies. */
const AGE_UNITS = ['yrs', 'jahren', 'jährige', 'jarigen', 'vuotias', 'éves', 'yaş', 'yaşında', 'tuổi', 'tahun'];
/** Written without spaces, so the words for "and over" follow directly. */
const EAST_ASIAN_UNIT = /^(?:周?[歳才岁歲年]|세|살)\s*(?:及?以上|이상)?$/u;
const UNDER_ONE = /^(?:<|under|unter|less than|moins de|menos de|meno di|y_lt)\s*1(?!\d)\s*(.*)$/u;
/** An optional word for age, a number, the end of a band, and the words that follow. */
const AGE = /^([\p{L}_]*)\.?\s*\[?(\d{1,3})(?:[.,]0+)?\]?\s*(?:(?:[-–—]|to|à|a|bis(?: unter)?)\s*\d{1,3})?\s*(\D*)$/u;
const OPEN_END =
  /^(?:(?:and|&|or|und|oder|et|ou|y|o|e|en)\s*(?:over|older|above|älter|mehr|plus|más|mais|oltre|ouder))?$/u;

const wordsOf = (text: string): string[] => text.toLowerCase().match(/[\p{L}\p{M}]+/gu) ?? [];

let yearWords: Set<string> | undefined;

/** The word for years in every language that `Intl` knows, in each plural form. Collected on first use. */
function collectYearWords(): Set<string> {
  const letters = [...'abcdefghijklmnopqrstuvwxyz'];
  const locales = Intl.NumberFormat.supportedLocalesOf(letters.flatMap((a) => letters.map((b) => a + b)));
  const words = locales.flatMap((locale) => {
    const format = new Intl.NumberFormat(locale, { style: 'unit', unit: 'year', unitDisplay: 'long' });
    return [0, 1, 2, 3, 5, 11, 21, 100].flatMap((count) => wordsOf(format.format(count)));
  });
  return new Set([...words, ...AGE_UNITS, 'yr', 'y', 'j']);
}

export function isYearWord(text: string): boolean {
  const word = text.toLowerCase().replace(/\.$/, '');
  return /^years?$/.test(word) || EAST_ASIAN_UNIT.test(word) || (yearWords ??= collectYearWords()).has(word);
}

/** Whether the text after a number leaves it an age in years: `+`, `Jahre`, `ans et plus`, but not `months`. */
function meansYears(suffix: string): boolean {
  const text = suffix.replace(/^\+|\+$/g, '').trim();
  if (OPEN_END.test(text) || isYearWord(text)) return true;
  const words = /^-?\p{L}[\p{L}\p{M}&. ]*$/u.test(text) ? wordsOf(text) : [];
  return words.length > 0 && words.length <= 4 && (isYearWord(words[0]) || isYearWord(words[words.length - 1]));
}

/**
 * Reads `65`, `65 Jahre`, `Age 65`, Eurostat's `Y65`, `110+`, `100 and over`, `under 1` and `65-66`, which is one
 * year. A wider band gives its first age.
 */
export function parseAge(cell: Cell | undefined): number | undefined {
  if (typeof cell === 'number') return Number.isInteger(cell) && cell >= 0 && cell <= MAX_AGE ? cell : undefined;
  if (typeof cell !== 'string' || cell.length > 40) return undefined;
  const text = cell.normalize('NFKC').toLowerCase();
  const infant = UNDER_ONE.exec(text);
  if (infant) return meansYears(infant[1]) ? 0 : undefined;
  const [, prefix, digits, suffix] = AGE.exec(text) ?? [];
  if (digits === undefined || Number(digits) > MAX_AGE) return undefined;
  const isAge = prefix === '' || prefix === 'y_ge' || (prefix !== 'x' && AGE_HEADER.test(prefix));
  return isAge && meansYears(suffix) ? Number(digits) : undefined;
}
