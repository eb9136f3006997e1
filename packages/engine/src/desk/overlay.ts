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

/**
 * Gives the function for the units of each instrument that match the delta and then the rho of what a policy leaves open:
 * the `unseen` part of the liability, and the gap between the positions that it assumes and the real ones. `perUnit` has
 * the Greeks of both. An option takes part only when its asset has no other instrument.
 */
export function overlayOf(
  unseen: Greeks | undefined,
  perUnit: Readonly<Record<'assumed' | 'real', readonly Greeks[]>>,
  { market, instruments, schedule }: Pick<Problem, 'market' | 'instruments' | 'schedule'>,
): (assumed: readonly number[], real: readonly number[]) => number[] {
  const all = [...instruments.keys()];
  const onAssets = all.filter((i) => Object.values(perUnit.real[i].delta).some(Boolean));
  const isLinearOn = (asset = 0): boolean =>
    onAssets.some((i) => !instruments[i].right && (instruments[i].asset ?? 0) === asset);
  const stages: [Moves, number[]][] = [
    [
      assetMoves(market, schedule.stepsPerYear),
      onAssets.filter((i) => !instruments[i].right || !isLinearOn(instruments[i].asset)),
    ],
    [rateMoves, all.filter((i) => !onAssets.includes(i))],
  ];
  return (assumed, real) => {
    const more = all.map(() => 0);
    for (const [moves, chosen] of stages) {
      if (chosen.length === 0) continue;
      const [own, others] = [perUnit.real.map(moves), perUnit.assumed.map(moves)];
      const open = (unseen ? moves(unseen) : own[0].map(() => 0)).map((each, move) =>
        all.reduce((sum, i) => sum + assumed[i] * others[i][move] - (real[i] + more[i]) * own[i][move], each),
      );
      const units = solve(new Matrix(chosen.map((i) => own[i])).transpose(), Matrix.columnVector(open), true);
      chosen.forEach((i, k) => (more[i] = units.get(k, 0)));
    }
    return more;
  };
}
