/** Lower case, without accents, so that one spelling of a word serves. */
export const fold = (text: string): string => text.normalize('NFKD').replace(/\p{M}/gu, '').normalize().toLowerCase();

/** What a header says that its column holds. */
export type Role = 'adjusted' | 'close' | 'last' | 'price' | 'range' | 'return' | 'date' | 'time' | 'symbol' | 'other';

/** The roles of a column of prices, the most wanted first. */
export const PRICE_ROLES: readonly Role[] = ['adjusted', 'close', 'last', 'price'];

export const isPriceRole = (role: Role | undefined): boolean => role !== undefined && PRICE_ROLES.includes(role);

const anyOf = (words: string): RegExp => new RegExp(`(?:^| )(?:${words})(?: |$)`);
const onlyOf = (words: string): RegExp => new RegExp(`^(?:${words})$`);

const CLOSE = anyOf(
  'close|closing|adjclose|settle|settlement|nav|schluss\\S*|cloture|cierre|chiusura|fechamento|slot|slotkoers|zamkniecie|ostatnio|stangning\\S*|slutkurs|sluttkurs|kapanıs|kapanis|закрыти\\S|\\S*終値|\\S*收[盘盤]\\S*|\\S*종가',
);
const LAST = anyOf('last|letzter|zuletzt|dernier|ultimo');
const PRICE = onlyOf(
  '(?:(?:share|stock|unit|index|spot) )?(?:price|prices|value|level)|net asset value|obs value|prc|kurs|preis|cours|prix|precio|prezzo|preco|koers|cena|цена|价格|価格|基準価額',
);
const ADJUSTED = anyOf(
  'adj|adjusted|adjclose|ajust\\S+|bereinigt\\S*|angepasst\\S*|aggiustat\\S|rettificat\\S|調整後\\S*|\\S*再投資\\S*|수정\\S*',
);

/** The first that matches decides, so that "Last volume" and "Previous close" are no closing prices. */
const ROLES: readonly (readonly [Role, RegExp])[] = [
  ['time', onlyOf('time|zeit|uhrzeit|heure|hora|ora|czas|время')],
  ['date', anyOf('dates?|datetime|timestamp|time|datum|data|fecha|dato|tarih|дата|日付|日期|날짜|일자')],
  ['date', onlyOf('day|month|year|period|week|quarter|tag|monat|jahr|jour|mois|annee|mes|ano')],
  [
    'symbol',
    onlyOf(
      '(?:ticker|symbol|stock|security|instrument|series|fund)(?: (?:id|name|code|symbol))?|tic|isin|cusip|permno|ric|code|name',
    ),
  ],
  [
    'other',
    anyOf(
      'vol|volum\\S*|turnover|umsatz|stuck\\S*|wolumen|объем|出来高|成交\\S+|거래량|trades|shares|market ?cap|open ?int\\S*|openint',
    ),
  ],
  [
    'other',
    anyOf(
      'prev|previous|prior|pre (?:close|settle)|vortag|前收盘\\S*|dividends?|earnings|eps|splits?|factor|coefficient|capital gains|yield|cpi|consumer price|inflation|interest rate|real (?:price|close|total)|pe|p e|cape',
    ),
  ],
  [
    'return',
    /^(?!.*\bindex\b)(?:.* )?(?:returns?|ret|rendite|rendement|change|chg|var|variation|veranderung|%)(?: |$)/,
  ],
  [
    'range',
    anyOf(
      'open|opening|high|low|bid|ask|vwap|erster|eroffnung\\S*|hoch|tief|ouverture|haut|bas|apertura|abertura|maxim[oa]|minim[oa]|massimo|otwarcie|najwyzszy|najnizszy|始値|高値|安値',
    ),
  ],
];

export function roleOf(header: string): Role | undefined {
  const spaced = fold(header.slice(0, 200).replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')).replace(
    /adjusted for splits\W*$/,
    '',
  );
  const wordsOf = (text: string): string => (text.match(/[\p{L}]+|%/gu) ?? []).join(' ');
  const words = wordsOf(spaced);
  // A remark in brackets may qualify a close, as in "Close (adjusted for splits)", but does not unmake it.
  const bare = wordsOf(
    spaced.replace(/\([^%]*?\)|\[.*?\]|\bfor (?:split|dividend).*|\b(?:in )?(?:usd|eur|gbp|chf|jpy|cad|aud)\b/g, ' '),
  );
  const role = ROLES.find(([, pattern]) => pattern.test(bare))?.[0];
  if (role) return role;
  const close = CLOSE.test(words) ? 'close' : LAST.test(words) ? 'last' : undefined;
  if (ADJUSTED.test(words) && (close || /price|kurs|cours|precio|価額|adjusted$/.test(words))) return 'adjusted';
  return close ?? (PRICE.test(bare) ? 'price' : undefined);
}

/** The roles of a header's cells. Some show only beside the others: `c` among `o`, `h` and `l`, and `LOW.Close`. */
export function rolesOf(header: readonly string[]): (Role | undefined)[] {
  const roles = header.map(roleOf);
  if (roles.includes('close')) return roles;
  const folded = header.map(fold);
  if ([...'ohlc'].every((letter) => folded.includes(letter))) return roles.with(folded.indexOf('c'), 'close');
  const parts = header.map((name, i) => (roles[i] === 'date' ? null : /^(\p{L}+)[._ ](.+)$/u.exec(name)));
  const prefixes = parts.flatMap((part) => part?.[1] ?? []);
  const bare = parts.map((part, i) => (part ? roleOf(part[2]) : roles[i]));
  const isTicker = prefixes.length > 1 && new Set(prefixes).size === 1 && roleOf(prefixes[0]) !== undefined;
  return isTicker && bare.includes('close') && bare.includes('range') ? bare : roles;
}
