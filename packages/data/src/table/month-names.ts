/** The month from 1 that a word names; 0 for another word that dates hold, such as a weekday; undefined for the rest. */
export type MonthNames = (word: string) => number | undefined;

/** Tried first, so that the many others are loaded only for a file that needs them. */
const COMMON_LANGUAGES = 'en de fr es it pt nl sv da nb fi pl cs hu ro tr ru uk el id hr de-AT'.split(' ');
/** Languages that no two-letter code stands for, or whose months differ by script or region. */
const FURTHER_LOCALES = 'fil sr-Latn bs-Cyrl uz-Cyrl az-Cyrl ar-DZ ar-MA fa-AF es-PE'.split(' ');
const SHORTEST_ABBREVIATION = 3;
const FILLERS = new Set('st nd rd th er de del of at um klo г r 年 月 日 년 월 일 feira'.split(' '));
/** Abbreviations that are not the start of the month's name. */
const CONTRACTIONS: Readonly<Record<string, readonly (readonly [string, number])[]>> = {
  de: [
    ['mrz', 3],
    ['maerz', 3],
  ],
  fr: [
    ['jun', 6],
    ['jul', 7],
  ],
  id: [
    ['agt', 8],
    ['ags', 8],
  ],
};

/** The words of a text in lower case, without accents or the points of abbreviations. */
export function wordsOf(text: string): string[] {
  const plain = text
    .normalize('NFKD')
    .replace(/[\u0300-\u036f]/g, '')
    .normalize()
    .toLowerCase();
  // Thai abbreviates with a point after each letter, and Turkish has an i without a dot.
  return (
    plain
      .replace(/(?<=\p{Script=Thai})\./gu, '')
      .replaceAll('ı', 'i')
      .match(/[\p{L}\p{M}]+/gu) ?? []
  );
}

interface Language {
  /** A word that several months share, as the Spanish "de" is, has 0. */
  readonly months: ReadonlyMap<string, number>;
  /** Every word of a full date, weekdays included. */
  readonly others: ReadonlySet<string>;
}

const ENGLISH: Language = {
  months: new Map(
    wordsOf('january february march april may june july august september october november december').map((name, i) => [
      name,
      i + 1,
    ]),
  ),
  others: new Set(wordsOf('monday tuesday wednesday thursday friday saturday sunday')),
};

function languageOf(locale: string): Language {
  const months = new Map(CONTRACTIONS[locale]);
  const others = new Set<string>();
  // `formatToParts` is avoided: Node 20 aborts on the patterns of some locales. Words that are no month's recur, and get 0.
  const wordsByMonth = (options: Intl.DateTimeFormatOptions): string[][] => {
    const { format } = new Intl.DateTimeFormat(locale, { ...options, calendar: 'gregory', timeZone: 'UTC' });
    return Array.from({ length: 12 }, (_, month) => wordsOf(format(Date.UTC(2021, month))));
  };
  for (const length of ['long', 'short'] as const) {
    // Slavic and Greek months change their ending beside a day or a year.
    for (const rest of [{}, { year: 'numeric' }, { day: 'numeric', year: 'numeric' }] as const) {
      wordsByMonth({ ...rest, month: length }).forEach((words, i) => {
        for (const word of words) months.set(word, (months.get(word) ?? i + 1) === i + 1 ? i + 1 : 0);
      });
    }
    // The firsts of the months of a year fall on every day of the week.
    const full = wordsByMonth({ weekday: length, day: 'numeric', month: length, year: 'numeric' });
    for (const word of full.flat()) others.add(word);
  }
  return { months, others };
}

function otherLocales(): string[] {
  const letters = [...'abcdefghijklmnopqrstuvwxyz'];
  const codes = letters.flatMap((first) => letters.map((second) => first + second));
  return Intl.DateTimeFormat.supportedLocalesOf([...codes, ...FURTHER_LOCALES]).filter(
    (code) => !COMMON_LANGUAGES.includes(code),
  );
}

let common: Language[] | undefined;
let others: Language[] | undefined;
const commonLanguages = (): Language[] => (common ??= COMMON_LANGUAGES.map(languageOf));
const otherLanguages = (): Language[] => (others ??= otherLocales().map(languageOf));

/** A word may be a name, or any start of one that fits a single month. */
function lookUp({ months, others }: Language, word: string): number | undefined {
  if (months.has(word)) return months.get(word);
  const abbreviates = (name: string): boolean => word.length >= SHORTEST_ABBREVIATION && name.startsWith(word);
  const fitting = new Set([...months].flatMap(([name, month]) => (month > 0 && abbreviates(name) ? [month] : [])));
  if (fitting.size === 1) return [...fitting][0];
  if (FILLERS.has(word) || others.has(word)) return 0;
  return fitting.size === 0 && [...others].some(abbreviates) ? 0 : undefined;
}

/** What the languages that know a word agree on. A month goes before a weekday, and a whole name before a start. */
function agreed(languages: readonly Language[], word: string): number | undefined {
  const exact = languages.filter(({ months }) => months.get(word));
  const meanings = new Set((exact.length > 0 ? exact : languages).map((language) => lookUp(language, word)));
  const months = [...meanings].filter(Boolean);
  return months.length === 1 ? months[0] : months.length === 0 && meanings.has(0) ? 0 : undefined;
}

const MOST_REMEMBERED = 10_000;

function remembered(names: MonthNames): MonthNames {
  const known = new Map<string, number | undefined>();
  return (word) => {
    if (known.has(word)) return known.get(word);
    if (known.size >= MOST_REMEMBERED) known.clear();
    return known.set(word, names(word)).get(word);
  };
}

/** Looks up one of `wordsOf` on its own, in English and then in the common languages. */
export const monthNamed: MonthNames = remembered((word) => lookUp(ENGLISH, word) ?? agreed(commonLanguages(), word));

/** The months that a word could name in the common languages, in order. More than one makes it ambiguous. */
export function monthsFitting(word: string): number[] {
  const names = word.length < SHORTEST_ABBREVIATION ? [] : commonLanguages().flatMap(({ months }) => [...months]);
  const months = names.filter(([name, month]) => month > 0 && name.startsWith(word)).map(([, month]) => month);
  return [...new Set(months)].sort((a, b) => a - b);
}

/** A column of dates has no more different words than this. */
const MOST_WORDS = 60;

/**
 * The month names of the language that a column of dates is written in. One word alone may mislead: "listopad" is
 * October in Croatian and November in Polish, and "mar" is November in Finnish.
 */
export function monthNamesOf(texts: readonly string[]): MonthNames {
  const counts = new Map<string, number>();
  for (const word of texts.flatMap(wordsOf)) counts.set(word, (counts.get(word) ?? 0) + 1);
  // The letters in 2020Q1 and 2020M03 belong to no language.
  if (counts.size > MOST_WORDS || [...counts.keys()].every((word) => word.length === 1)) return monthNamed;
  const total = [...counts.values()].reduce((sum, count) => sum + count, 0);
  const score = (language: Language): number =>
    [...counts].reduce((sum, [word, count]) => sum + (lookUp(language, word) === undefined ? 0 : count), 0);
  if (score(ENGLISH) === total) return monthNamed;
  const bestOf = (languages: readonly Language[]): { best: Language[]; known: number } => {
    const scores = languages.map(score);
    const known = Math.max(...scores);
    return { best: languages.filter((_, i) => scores[i] === known), known };
  };
  const usual = bestOf(commonLanguages());
  // A title or a slip among the dates is no reason to load every language.
  const strangers = [...counts].filter(([word]) =>
    usual.best.every((language) => lookUp(language, word) === undefined),
  );
  const rare = strangers.length > 0 && usual.known < 0.97 * total ? bestOf(otherLanguages()) : usual;
  const { best, known } = rare.known > usual.known ? rare : usual;
  if (known <= total / 2) return monthNamed;
  return remembered((word) =>
    best.some((language) => lookUp(language, word) !== undefined) ? agreed(best, word) : monthNamed(word),
  );
}
