import type { AttributionPart, Market } from '@longhedge/core';
import type { Catalogue } from '../api.js';
import { spotsOf } from '../plugins/shock.js';
import {
  assetNamesOf,
  BASIS_POINT,
  difference,
  indexSlopes,
  PERCENT,
  rhoLadder,
  varied,
  volatilitySlope,
} from './bumps.js';
import type { Case, Terms } from './cases.js';
import { volatilitiesOf, type Volatility } from './volatility.js';

/** One cause: its full revaluation, and what the earlier day's Greeks give for it. */
export interface Stage extends Pick<AttributionPart, 'cause' | 'asset'> {
  readonly change: Terms;
  readonly estimate: Terms;
}

/** The way from an earlier day to today's market, one cause at a time. */
export interface Sequence {
  readonly earlier: Case;
  readonly stages: readonly Stage[];
  /** The earlier claim at the end of it. */
  readonly moved: Case;
  /** The whole steps on either side of the time that has passed, with the weights that interpolate it. */
  readonly rolls: readonly (readonly [steps: number, weight: number])[];
}

interface Setting {
  /** The earlier day's and today's. */
  readonly markets: readonly Market[];
  readonly tenors: readonly number[];
  readonly catalogue: Catalogue;
}

/** The terms of a figure times a factor. None are left for a factor of 0, so that no case is valued in vain. */
const times = (terms: Terms, factor: number): Terms =>
  factor === 0 ? [] : terms.map(([of, weight]) => [of, weight * factor]);

/** Vega times the change, for each volatility that both markets have. */
function volatilityEstimate(earlier: Case, today: Case, catalogue: Catalogue): Terms {
  const levels = new Map(
    volatilitiesOf(today.market, catalogue).map(({ path, level }) => [JSON.stringify(path), level]),
  );
  const change = ({ path, level }: Volatility): number => (levels.get(JSON.stringify(path)) ?? level) - level;
  const changed = volatilitiesOf(earlier.market, catalogue).filter((each) => change(each) !== 0);
  return changed.length > 0 ? volatilitySlope(earlier, changed, change).terms : [];
}

/** `steps` of the grid have passed, which need not be whole. The later stages stand at the nearest whole step. */
export function sequenceOf(earlier: Case, today: Case, steps: number, setting: Setting): Sequence {
  const { markets, tenors, catalogue } = setting;
  const [before, now] = markets;
  const known = new Map([[0, earlier]]);
  const rolled = (roll: number): Case =>
    known.get(roll) ?? (known.set(roll, varied(earlier, { roll })).get(roll) as Case);
  const [whole, part] = [Math.floor(steps), steps % 1];
  const rolls = [[whole, 1 - part] as const, ...(part > 0 ? [[whole + 1, part] as const] : [])];
  const stages: Stage[] = [
    {
      cause: 'time',
      change: rolls.flatMap(([roll, weight]) => times(difference(rolled(roll), earlier), roll > 0 ? weight : 0)),
      estimate: times(difference(rolled(1), earlier), steps),
    },
  ];
  let moved = rolled(Math.round(steps));
  const advance = (stage: Omit<Stage, 'change'>, changes?: Partial<Case>): void => {
    const next = changes ? varied(moved, changes) : moved;
    stages.push({ ...stage, change: changes ? difference(next, moved) : [] });
    moved = next;
  };

  const factors = spotsOf(now).map((spot, asset) => spot / spotsOf(before)[asset]);
  assetNamesOf(now).forEach((name, asset) => {
    const [move, [delta, gamma]] = [((factors[asset] ?? 1) - 1) / PERCENT, indexSlopes(earlier, asset, factors.length)];
    const estimate = [...times(delta.terms, move), ...times(gamma.terms, move ** 2 / 2)];
    const soFar = factors.map((factor, each) => (each <= asset ? factor : 1));
    advance({ cause: 'index', asset: name, estimate }, move === 0 ? undefined : { factors: soFar });
  });

  const rhos = rhoLadder(earlier, tenors);
  const rise = (tenor: number): number => Math.log(before.discount(tenor) / now.discount(tenor)) / tenor / BASIS_POINT;
  const estimate = tenors.flatMap((tenor, key) => times(rhos[key].terms, rise(tenor)));
  advance({ cause: 'rates', estimate }, { curveOf: today.market });
  const rest = { market: today.market, factors: undefined, curveOf: undefined };
  advance({ cause: 'volatility', estimate: volatilityEstimate(earlier, today, catalogue) }, rest);
  return { earlier, stages, moved, rolls };
}
