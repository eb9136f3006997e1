import { InputError } from '@longhedge/core';
import { fold } from '../prices/words.js';
import { hasPercent } from '../table/numbers.js';
import { quoted, type Table } from '../table/table.js';
import { CURVE_PROPERTIES, type CurveOptions } from './index.js';
import { curveSetting, eitherOf } from './keys.js';
import type { Layout } from './layout.js';
import { type Conventions, type Publication, publicationOf, US_TREASURY } from './publishers.js';
import type { QuotedCurve, Quotes } from './quotes.js';
import { numberIn, type TenorUnit } from './tenors.js';

/** All that is needed to turn a curve's numbers into zero rates. */
export interface Settled extends Required<Conventions> {
  readonly tenorUnit: TenorUnit;
  readonly publication?: Publication;
  readonly warnings: readonly string[];
}

export const UNITS_PER_ONE = { decimal: 1, percent: 100, 'basis-points': 10_000 } as const;

const WORDS = {
  kind: {
    par: /\bpar\b(?! an)|constant maturity|\bcmt\b/,
    zero: /\b(?:zeros?|spot|zc|cero)\b|nullkupon|kassazins|zerorate|spotrate/,
    forward: /^(?!.*instant).*(?:\b(?:forwards?|fwd)\b|terminzins)/,
    'instantaneous-forward': /instant.*\b(?:forwards?|fwd)\b|forward instant/,
    'discount-factor': /discount ?factor|^df$|(?:diskont|abzinsungs)faktor|facteur d.actualisation|factor de descuento/,
  },
  unit: {
    percent: /%|percent|per cent|prozent|pour ?cent|por ?ciento|\bpct\b/,
    decimal: /\bdecimal\b|\bdezimal\b/,
    'basis-points': /\bbps?\b|basis ?p(?:oints|unkte)/,
  },
  compounding: {
    continuous: /\bcontinu(?:ous|ously|e|a|o)?\b|\bstetig/,
    annual: /(?<!semi.?)\b(?:annual|year)(?:ly)? (?:compound|coupon)|compound\w+:? (?:annual|year)/,
    semiannual: /semi.?annual|half.yearly/,
  },
} as const;

/** The one choice that the nearest texts name. Texts that name several settle nothing. */
export function statedIn<K extends keyof Conventions>(key: K, ...levels: (readonly string[])[]): Conventions[K] {
  for (const texts of levels) {
    const folded = texts.map((text) => fold(text.slice(0, 400)).replaceAll('_', ' '));
    const named = Object.entries<RegExp>(WORDS[key]).filter(([, pattern]) => folded.some((text) => pattern.test(text)));
    if (named.length > 0) return named.length === 1 ? (named[0][0] as Conventions[K]) : undefined;
  }
  return undefined;
}

/** Whole numbers that end at a multiple of 12 may well be months, and large ones days. */
function tenorUnitByValues({ quotes }: QuotedCurve): TenorUnit | undefined {
  const longest = quotes.reduce((most, { tenor }) => Math.max(most, tenor), 0);
  const areWhole = quotes.every(({ tenor }) => Number.isInteger(tenor));
  return longest > 150 || (areWhole && longest % 12 === 0) ? undefined : 'years';
}

/** Only percent shows in the values: 0.03 may be 3% or, when rates are near zero, 0.03%. */
function unitByValues(values: readonly number[], largest: number): Conventions['unit'] {
  return largest > 1.5 && largest < 25 && !values.every(Number.isInteger) ? 'percent' : undefined;
}

function ask(
  table: Table,
  open: readonly (keyof Settled & keyof CurveOptions)[],
  layout: Layout,
  sample: number,
  options: CurveOptions,
): InputError {
  const questions = {
    kind: 'what kind of rates it holds',
    unit: `whether ${sample} is ${Number((sample * 100).toPrecision(12))}% or ${sample}%`,
    compounding: 'how its rates compound',
    tenorUnit: layout.direction === 'list' ? 'how long the period of each row is' : 'the unit of its tenors',
  };
  if (Math.abs(sample) > 1.5) questions.unit = `whether ${sample} is in percent or in basis points`;
  const advice = open.map((key) => `${curveSetting(options, key)} (${eitherOf(CURVE_PROPERTIES[key].enum)})`);
  return new InputError(
    `${table.name} does not show ${open.map((key) => questions[key]).join(', nor ')}; give ${advice.join(' and ')}`,
    { key: open[0] },
  );
}

/**
 * Settles each convention by the option, or else the publisher's code, the file's own words or the publisher's layout.
 * Asks for all that stay open at once. `titles` describe the whole table.
 */
export function settle(
  table: Table,
  layout: Layout,
  all: Quotes,
  curve: QuotedCurve,
  titles: readonly string[],
  options: CurveOptions,
): Settled {
  const stated = <K extends keyof Conventions>(key: K): Conventions[K] => statedIn(key, curve.labels, titles);
  const laidOut = publicationOf([...titles, ...all.headings]);
  const isRelabelled = laidOut === US_TREASURY && (stated('kind') ?? 'par') !== 'par';
  const publication = curve.publication ?? (isRelabelled ? undefined : laidOut);
  const shown = publication?.kind ?? stated('kind');
  const kind = options.kind ?? shown;
  const warnings: string[] = [];
  if (shown && kind !== shown && !(shown === 'forward' && kind === 'instantaneous-forward')) {
    warnings.push(
      `${table.name} seems to hold ${publication?.name ?? `${shown} rates`}, but was read as ${curveSetting(options, 'kind', kind)} says`,
    );
  }

  const values = curve.quotes.map(({ cell }) => numberIn(cell)).filter(Number.isFinite);
  const sample = values.reduce((most, value) => (Math.abs(value) > Math.abs(most) ? value : most));
  const largest = Math.abs(sample);
  const hasSigns = curve.quotes.some(({ cell }) => hasPercent(cell));
  const bare = hasSigns && curve.quotes.find(({ cell }) => numberIn(cell) && !hasPercent(cell));
  if (bare) {
    throw new InputError(
      `${table.place(bare.line)}: ${quoted(bare.cell)} is a plain number among percentages, so its unit is unclear; write it as a percentage too`,
    );
  }
  if (hasSigns && options.unit && options.unit !== 'percent') {
    throw new InputError(`${table.name} has percent signs; leave out ${curveSetting(options, 'unit')}`, {
      key: 'unit',
    });
  }
  // A table may have been rescaled under its old headings.
  const isDoubtful = (unit: Conventions['unit']): boolean =>
    unit === 'decimal' ? largest > 1.5 : largest < 0.2 && curve.quotes.some(({ tenor }) => tenor >= 2);
  const declared = publication?.unit ?? stated('unit');
  const isFactor = kind === 'discount-factor';
  const unit =
    options.unit ??
    (hasSigns ? 'percent' : undefined) ??
    (declared && !isDoubtful(declared) ? declared : undefined) ??
    (isFactor && largest <= 1.5 ? 'decimal' : unitByValues(values, largest));
  const compounding = isFactor
    ? 'continuous'
    : (options.compounding ??
      (kind === publication?.kind ? publication?.compounding : undefined) ??
      stated('compounding') ??
      (kind === 'instantaneous-forward' ? 'continuous' : undefined));
  const plainUnit = layout.direction === 'list' ? undefined : (all.tenorUnit ?? tenorUnitByValues(curve));
  const tenorUnit = layout.plain
    ? (options.tenorUnit ?? plainUnit ?? (publication && layout.direction !== 'list' ? 'years' : undefined))
    : 'years';
  if (!kind || !unit || !compounding || !tenorUnit) {
    const found = { kind, unit, compounding, tenorUnit };
    const open = (['kind', 'unit', 'compounding', 'tenorUnit'] as const).filter((key) => !found[key]);
    throw ask(table, open, layout, Number(sample.toPrecision(6)), options);
  }
  if (kind === 'par' && compounding === 'simple') {
    throw new InputError(
      `for par yields, ${curveSetting(options, 'compounding')} says how often coupons are paid, and cannot be simple`,
      { key: 'compounding' },
    );
  }
  if (options.unit === 'decimal' && largest > 1.5) {
    throw new InputError(
      `${table.name} holds ${sample}, too large for a decimal; if it is in percent, give ${curveSetting(options, 'unit', 'percent')}`,
      { key: 'unit' },
    );
  }
  return {
    kind,
    unit,
    compounding,
    tenorUnit,
    publication: kind === publication?.kind ? publication : undefined,
    warnings,
  };
}

/** Such as `par yields in percent with semiannual coupons, bootstrapped`. */
export function describeConventions({ kind, unit, compounding, publication }: Settled, startsAtZero: boolean): string {
  const written = { percent: 'in percent', decimal: 'as decimals', 'basis-points': 'in basis points' }[unit];
  const compounded = compounding === 'simple' ? 'with simple interest' : `with ${compounding} compounding`;
  const what = {
    par: `par yields ${written}, with ${compounding} coupons and compounding, and bootstrapped`,
    zero: `zero rates ${written}, ${compounded}`,
    forward: `forward rates ${written}, ${compounded}, each for the period that ${startsAtZero ? 'begins' : 'ends'} at its tenor`,
    'instantaneous-forward': `instantaneous forward rates ${written}, ${compounded}`,
    'discount-factor': `discount factors ${written}`,
  }[kind];
  return `taken as ${what}${publication ? ` (recognised as ${publication.name})` : ''}`;
}
