// The Greeks as finite differences. A claim and its hedge take the same ones.
import type { Greeks, Market } from '@longhedge/core';
import type { Catalogue } from '../api.js';
import type { Case, Terms } from './cases.js';
import type { Figure } from './estimate.js';
import { volatilitiesOf, withVolatilities, type Volatility } from './volatility.js';

export const [PERCENT, BASIS_POINT, DAYS_A_YEAR] = [0.01, 1e-4, 365];
/** A one-sided difference takes a smaller step, since its bias is in proportion to it. */
const VOLATILITY_BUMP = { central: 0.0025, oneSided: 0.0005 };
const KEY_TENORS = [1, 2, 5, 10, 20, 30];

export const assetNamesOf = ({ assetNames, assets = 1 }: Market): readonly string[] =>
  assetNames ?? Array.from({ length: assets }, (_, index) => (index === 0 ? 'underlying' : `asset-${index + 1}`));

/** The usual key tenors, up to the first that covers the term. */
export const keyTenorsFor = (years: number): number[] =>
  KEY_TENORS.filter((_, index) => index === 0 || KEY_TENORS[index - 1] < years);

/** (to − from) × scale */
export const difference = (to: Case, from: Case, scale = 1): Terms => [
  [to, scale],
  [from, -scale],
];

/** The case with changes, and without the controls that are its own. */
export const varied = (base: Case, changes: Partial<Case>): Case => ({ ...base, controls: undefined, ...changes });

/** The slope along a change of volatilities, by a central difference unless `oneSided` or a level would fall too far. */
export function volatilitySlope(
  base: Case,
  volatilities: readonly Volatility[],
  change: (volatility: Volatility) => number,
  { controls, oneSided }: { readonly controls?: readonly number[]; readonly oneSided?: boolean } = {},
): Figure {
  const step =
    VOLATILITY_BUMP[oneSided ? 'oneSided' : 'central'] /
    Math.max(...volatilities.map((each) => Math.abs(change(each))));
  const [up, down] = [step, -step].map((by) =>
    varied(base, { market: withVolatilities(base.market, volatilities, (each) => by * change(each)) }),
  );
  const controlled = { ...up, controls };
  const few = difference(controlled, base, 1 / step);
  const hasRoom = volatilities.every((each) => each.level >= 2 * step * change(each));
  return { terms: hasRoom && !oneSided ? difference(controlled, down, 0.5 / step) : few, few };
}

/**
 * Each key's rho for a basis point, and last their sum. The curve goes from 1 basis point below to 1 above, one key's
 * triangle at a time, so the steps add up to the central difference of a parallel shift.
 */
export function rhoLadder(base: Case, tenors: readonly number[]): Figure[] {
  const rungs = Array.from({ length: tenors.length + 1 }, (_, raised) =>
    varied(base, { spread: { tenors, rates: tenors.map((_, key) => (key < raised ? BASIS_POINT : -BASIS_POINT)) } }),
  );
  const steps = tenors.map((_, key) => difference(rungs[key + 1], rungs[key], 0.5));
  return [...steps, difference(rungs[tenors.length], rungs[0], 0.5)].map((terms) => ({ terms }));
}

/** An asset's delta and gamma. */
export function indexSlopes(base: Case, asset: number, assets: number): [Figure, Figure] {
  const [up, down] = [PERCENT, -PERCENT].map((move) =>
    varied(base, { factors: Array.from({ length: assets }, (_, each) => (each === asset ? 1 + move : 1)) }),
  );
  return [{ terms: difference(up, down, 0.5) }, { terms: [...difference(up, base), ...difference(down, base)] }];
}

/** The figures of all the Greeks, and the function that names their values. */
export interface Bumps {
  readonly figures: readonly Figure[];
  named(values: readonly number[]): Greeks;
}

/** A step of the grid lasts `stepYears`. What `isCostly` to value takes one case less for each vega. */
export function bumpsOf(
  base: Case,
  market: Market,
  {
    tenors,
    stepYears,
    catalogue,
    isCostly,
  }: { tenors: readonly number[]; stepYears: number; catalogue: Catalogue; isCostly?: boolean },
): Bumps {
  const [names, figures] = [assetNamesOf(market), [] as Figure[]];
  const add = (figure: Figure): number => figures.push(figure) - 1;
  const value = add({ terms: [[base, 1]] });
  const slopes = names.map((_, asset) => indexSlopes(base, asset, names.length).map(add));
  const volatilities = volatilitiesOf(base.market, catalogue);
  const vegas = names.flatMap((name, asset) => {
    // A volatility outside any asset's block is the first asset's.
    const own = volatilities.filter((each) => (names.includes(each.asset as string) ? each.asset : names[0]) === name);
    return own.length > 0
      ? [[name, add(volatilitySlope(base, own, () => PERCENT, { controls: [asset], oneSided: isCostly }))] as const]
      : [];
  });
  const rhos = rhoLadder(base, tenors).map(add);
  const theta = add({ terms: difference(varied(base, { roll: 1 }), base, 1 / (stepYears * DAYS_A_YEAR)) });
  return {
    figures,
    named: (values) => ({
      value: values[value],
      delta: Object.fromEntries(names.map((name, asset) => [name, values[slopes[asset][0]]])),
      gamma: Object.fromEntries(names.map((name, asset) => [name, values[slopes[asset][1]]])),
      vega: Object.fromEntries(vegas.map(([name, at]) => [name, values[at]])),
      rho: values[rhos[tenors.length]],
      keyRho: Object.fromEntries(tenors.map((tenor, key) => [tenor, values[rhos[key]]])),
      theta: values[theta],
    }),
  };
}
