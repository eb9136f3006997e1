import { allocatePaths, createRandom, type Greeks, type Market, type Problem } from '@longhedge/core';
import { Matrix, solve } from 'ml-matrix';
import { assetNamesOf } from '../revaluation/bumps.js';

const SCENARIOS = 4096;
/** How far a key rate moves on its own, against a move of the whole curve. */
const TWIST = 0.2;

/** The size of an exposure under each of a set of moves. */
type Moves = (greeks: Greeks) => number[];

/** The assets' returns over one step, so that an index with no instrument is hedged with those that it moves with. */
function assetMoves(market: Market, stepsPerYear: number): Moves {
  const paths = allocatePaths(market, { stepsPerYear, steps: 1 }, SCENARIOS);
  (market.pricing ?? market).simulate(paths, createRandom({ seed: 0, purpose: 'overlay', block: 0 }));
  const names = assetNamesOf(market);
  return ({ delta }) =>
    Array.from({ length: SCENARIOS }, (_, path) =>
      paths.prices.reduce((sum, all, asset) => sum + delta[names[asset]] * (all[SCENARIOS + path] / all[path] - 1), 0),
    );
}

const rateMoves: Moves = ({ rho, keyRho }) => [rho, ...Object.values(keyRho).map((each) => TWIST * each)];

/** The units whose exposure is nearest to `wanted` in least squares. */
function match(moves: Moves, perUnit: readonly Greeks[], wanted: readonly number[]): number[] {
  if (perUnit.length === 0) return [];
  return solve(new Matrix(perUnit.map(moves)).transpose(), Matrix.columnVector(wanted), true).to1DArray();
}

/**
 * The units of each instrument that match the delta and then the rho of an `exposure`. `perUnit` has their Greeks. An
 * option takes part only when its asset has no other instrument.
 */
export function overlayFor(
  exposure: Greeks,
  perUnit: readonly Greeks[],
  { market, instruments, schedule }: Pick<Problem, 'market' | 'instruments' | 'schedule'>,
): number[] {
  const units = instruments.map(() => 0);
  const all = [...instruments.keys()];
  const onAssets = all.filter((i) => Object.values(perUnit[i].delta).some(Boolean));
  const isLinearOn = (asset = 0): boolean =>
    onAssets.some((i) => !instruments[i].right && (instruments[i].asset ?? 0) === asset);
  const stages: [Moves, number[]][] = [
    [
      assetMoves(market, schedule.stepsPerYear),
      onAssets.filter((i) => !instruments[i].right || !isLinearOn(instruments[i].asset)),
    ],
    [rateMoves, all.filter((i) => !onAssets.includes(i))],
  ];
  for (const [moves, chosen] of stages) {
    const held = perUnit.map(moves);
    const left = moves(exposure).map((each, move) => held.reduce((rest, own, i) => rest - units[i] * own[move], each));
    const greeks = chosen.map((i) => perUnit[i]);
    match(moves, greeks, left).forEach((each, k) => (units[chosen[k]] = each));
  }
  return units;
}
