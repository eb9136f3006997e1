import { InputError, type Claim, type Market, type Problem } from '@longhedge/core';
import { Assembler, type Run } from '../plugins/assemble.js';
import { renamed } from '../plugins/attribution.js';
import { weighted } from '../plugins/weighted.js';
import { extraShares, onTotalReturns, reinvests, withRealDividends } from './past-dividends.js';
import { pastMarket } from './past-market.js';
import { assetsWith, type Windows } from './windows.js';

function create({ spec, catalogue, problem }: Run, windows: Windows): Problem {
  const { market: model, schedule } = problem;
  const assembler = new Assembler(spec, catalogue);
  const market = pastMarket(model, schedule, windows);
  const claimOn = (each: Market): Claim => {
    const claim = assembler.create('claim', spec.claim, ['claim'], { market: each });
    return renamed(weighted(claim, spec.claim.$weight as number | undefined), claim);
  };
  const claim = claimOn(market);
  const instruments = spec.hedge.instruments.map((block, index) =>
    assembler.create('instrument', block, ['hedge', 'instruments', index], { market, schedule }),
  );
  if (assetsWith(windows.dividends).length === 0) return { market, claim, instruments, schedule };
  const extra = extraShares(model, schedule, windows);
  return {
    market,
    schedule,
    claim: reinvests(problem, claimOn) ? onTotalReturns(claim, extra) : claim,
    instruments: instruments.map((each) => withRealDividends(each, model, schedule, extra)),
  };
}

const known = new WeakMap<Windows, readonly [model: Problem, past: Problem]>();

/**
 * The run's claim and instruments as they fared in the windows. Policies stay those of the run's own problem. With
 * prices alone, this is that problem. Throws an `InputError` when a plug-in cannot work on real curves.
 */
export function pastProblem(run: Run, windows: Windows): Problem {
  const { curve, volatilities, dividends } = windows;
  if (!curve && assetsWith(volatilities).length + assetsWith(dividends).length === 0) return run.problem;
  const [model, past] = known.get(windows) ?? [];
  if (past && model === run.problem) return past;
  try {
    const problem = create(run, windows);
    known.set(windows, [run.problem, problem]);
    return problem;
  } catch (error) {
    if (!InputError.is(error) || !curve) throw error;
    throw new InputError(`on a history of curves, ${error.message}`);
  }
}
