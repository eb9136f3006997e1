import type { CurveOptions } from './index.js';

/** What a file's numbers mean, as far as is known. */
export type Conventions = Pick<CurveOptions, 'kind' | 'unit' | 'compounding'>;

/** A published curve, with the conventions that its publisher documents. */
export interface Publication extends Conventions {
  readonly name: string;
}

const percent = (name: string, kind: Conventions['kind'], compounding?: Conventions['compounding']): Publication => ({
  name,
  kind,
  unit: 'percent',
  compounding,
});

export const US_TREASURY = percent('US Treasury par yields', 'par', 'semiannual');
const EIOPA: Publication = { name: 'EIOPA spot rates', kind: 'zero', unit: 'decimal', compounding: 'annual' };

const ECB_KINDS = {
  SR: ['spot rates', 'zero'],
  PY: ['par yields', 'par'],
  IF: ['forward rates', 'instantaneous-forward'],
} as const;
const FED_FITTED = {
  Y: percent('Federal Reserve zero yields', 'zero', 'continuous'),
  PY: percent('Federal Reserve par yields', 'par', 'semiannual'),
  F: percent('Federal Reserve forward rates', 'instantaneous-forward', 'continuous'),
};

type Reading = (parts: readonly string[]) => readonly [tenor: number, publication: Publication];

/** The codes of published series, each of which is one tenor of a curve. */
const SERIES_CODES: readonly (readonly [RegExp, Reading])[] = [
  // FRED. The federal funds rate serves as the Treasury curve's overnight rate.
  [/^[DW]?GS(\d\d?)(MO?|YR)?$/i, ([count, unit]) => [Number(count) / (/^m/i.test(unit ?? '') ? 12 : 1), US_TREASURY]],
  [/^(?:DFF|EFFR|FEDFUNDS|RIFSPFF_N\.\w+)$/i, () => [1 / 365, US_TREASURY]],
  // The Federal Reserve's H.15, and the Treasury's own feed.
  [/\bRIFLGFC([MY])(\d\d)_N\b/i, ([unit, count]) => [Number(count) / (/m/i.test(unit) ? 12 : 1), US_TREASURY]],
  [
    /^(?:CMT|BC)[_ ]?(\d\d?)(M|Y)(?:ONTH|EAR)?$/i,
    ([count, unit]) => [Number(count) / (/m/i.test(unit) ? 12 : 1), US_TREASURY],
  ],
  // Gürkaynak, Sack and Wright's curves.
  [/^SVEN(Y|PY|F)(\d\d)$/, ([kind, years]) => [Number(years), FED_FITTED[kind as keyof typeof FED_FITTED]]],
  [
    /(?:\bG_N_([AC])\.SV_C_YM\.|^)(SR|PY|IF)_(?=\d)(?:(\d+)Y)?(?:(\d+)M)?\b/,
    ([issuers, code, years = '0', months = '0']) => {
      const [name, kind] = ECB_KINDS[code as keyof typeof ECB_KINDS];
      const whose = issuers ? (issuers === 'A' ? 'AAA ' : 'all-issuer ') : '';
      return [Number(years) + Number(months) / 12, percent(`ECB ${whose}${name}`, kind, 'continuous')];
    },
  ],
  [
    /\bBBSIS\.\w\.I\.(ZST|ZAR)\.ZI\.EUR\.S1311\.B\.A604\.R(?:(\d\d)XX|005X)\.[\w.]*(?<!FLAGS)$/,
    ([code, years = '0.5']) => [
      Number(years),
      code === 'ZST'
        ? percent('Bundesbank zero rates', 'zero', 'annual')
        : percent('Bundesbank par yields', 'par', 'annual'),
    ],
  ],
  // The Bank of England's database has a short, a medium and a long tenor.
  [
    /\bIU[DMQA]A?([SML])N(ZC|PY)\b/,
    ([length, code]) => [
      { S: 5, M: 10, L: 20 }[length] ?? NaN,
      code === 'ZC'
        ? percent('Bank of England zero rates', 'zero', 'continuous')
        : percent('Bank of England par yields', 'par', 'semiannual'),
    ],
  ],
  [
    /^ZC(\d{3,4})YR$/,
    ([hundredths]) => [Number(hundredths) / 100, { name: 'Bank of Canada zero rates', kind: 'zero', unit: 'decimal' }],
  ],
];

export function seriesOf(text: string): { tenor: number; publication: Publication } | undefined {
  for (const [code, read] of SERIES_CODES) {
    const match = code.exec(text);
    if (!match) continue;
    const [tenor, publication] = read(match.slice(1));
    return { tenor, publication };
  }
  return undefined;
}

/** The publication that a table's titles and headers show, where its tenors have no codes. */
export function publicationOf(headings: readonly string[]): Publication | undefined {
  const has = (pattern: RegExp): boolean => headings.some((text) => pattern.test(text));
  const countries = [/^country$|^main menu$/i, /^euro$/i];
  if (has(/\bRFR_spot_|\bSpot_(?:NO|WITH)_VA/i) || [/^LLP$/i, /^UFR$/i].every(has) || countries.every(has))
    return EIOPA;
  if (has(/^UK (?:nominal|OIS) spot curve/i)) return percent('Bank of England spot rates', 'zero', 'continuous');
  if (has(/^UK instantaneous (?:nominal|OIS) forward curve/i)) {
    return percent('Bank of England forward rates', 'instantaneous-forward', 'continuous');
  }
  return [/^[136] Mo$/i, /^10 Yr$/i, /^date$/i].every(has) ? US_TREASURY : undefined;
}
