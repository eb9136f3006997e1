import { createRandom, type Loss } from '@longhedge/core';
import { BLOCK } from '@longhedge/kernel';
import { Ledger } from '../ledger/ledger.js';
import { Surplus } from '../ledger/surplus.js';
import { Targets } from '../ledger/targets.js';
import { writeRelativePrices, type Correction } from '../network/correction.js';
import type { Run } from '../plugins/assemble.js';
import { ruleOf, targetOf, type SolvedBaseline } from '../plugins/baselines.js';
import { approximated, claimAsset, unitOf } from '../scenario/claims.js';
import { Scenario } from '../scenario/scenario.js';
import { meanLoss } from '../statistics/risk.js';
import type { Pilot } from './pilot.js';

const BLOCKS = 16;
const GROWTHS = [0, 0.25, 0.5, 0.75, 0.9, 1];
/** A baseline that is all but perfect must still leave the network room to move, as a share of the claim's size. */
const LEAST_SURPLUS_SCALE = 0.01;
/** Over the whole term, for an asset that hardly moves. */
const LEAST_VOLATILITY = 0.1;

/**
 * A loss that rewards gains has its minimum far from the baseline, which steps of the size `least` would take too long to
 * reach. This gives the size of the best constant position among its doublings, up to the notional. `gains` are each
 * path's on a position of the notional, in money at maturity.
 */
function reachOf(loss: Loss, errors: Float64Array, gains: Float64Array, least: number): number {
  let best = { size: least, value: meanLoss(errors, loss).value };
  for (let size = 2 * least; size <= 1 && !loss.path; size *= 2) {
    for (const position of [size, -size]) {
      const { value } = meanLoss(
        errors.map((error, p) => error - position * gains[p]),
        loss,
      );
      if (value < best.value) best = { size, value };
    }
  }
  return best.size;
}

/**
 * Follows the baseline along pilot paths. It gives what the run's loss takes as their errors, and the scales of a
 * correction. The growth is that under which the changes of the surplus are likeliest, if each date's have a Laplace
 * law in proportion to the size of the risk.
 */
export function runBaselinePilot(
  run: Run,
  baseline: SolvedBaseline,
  pilot: Pilot,
  { capital, riskPremium }: { readonly capital: number; readonly riskPremium: boolean },
): { correction: Correction; errors: Float64Array } {
  const { problem, loss, spec } = run;
  const { periods } = problem.schedule;
  const scenario = new Scenario(approximated(problem), { deltas: true });
  const [ledger, surplus] = [new Ledger(scenario), new Surplus(problem.schedule)];
  const [targets, rule] = [new Targets(scenario, targetOf(run, baseline)), ruleOf(run, baseline)];
  const [errors, prices, later] = [new Float64Array(BLOCKS * BLOCK), new Float64Array(BLOCK), new Float64Array(BLOCK)];
  const { index: asset, dividendYield } = claimAsset(problem);
  const shares = Math.exp(dividendYield / problem.schedule.rebalancesPerYear);
  const fits = GROWTHS.map((growth) => ({
    growth,
    logSizes: 0,
    changes: new Float64Array(periods),
    squares: 0,
    gains: new Float64Array(errors.length),
  }));
  for (let block = 0; block < BLOCKS; block++) {
    scenario.simulate(createRandom({ seed: spec.seed, purpose: 'pilot', block }));
    targets.update();
    surplus.follow(ledger, capital, rule, targets);
    surplus.writeErrors(loss, ledger, BLOCK, errors, block * BLOCK);
    for (let date = 0; date < periods; date++) {
      const [now, next] = [surplus.byDate[date], surplus.byDate[date + 1]];
      writeRelativePrices(scenario, problem, date, asset, prices);
      writeRelativePrices(scenario, problem, date + 1, asset, later);
      for (const fit of fits) {
        for (let p = 0; p < BLOCK; p++) {
          const size = 1 - fit.growth + fit.growth * prices[p];
          fit.gains[block * BLOCK + p] += size * ((shares * later[p]) / prices[p] - 1);
          fit.logSizes += Math.log(size);
          fit.changes[date] += Math.abs(next[p] - now[p]) / size;
          if (date === periods - 1) fit.squares += (next[p] / size) ** 2;
        }
      }
    }
  }
  const least = LEAST_SURPLUS_SCALE * pilot.size;
  const misfit = ({ logSizes, changes }: (typeof fits)[number]): number =>
    changes.reduce((sum, change) => sum + Math.log(change / errors.length + 1e-6 * least), logSizes / errors.length);
  const { growth, squares, gains } = fits.reduce((best, fit) => (misfit(fit) < misfit(best) ? fit : best));
  const left = Math.max(Math.sqrt(squares / errors.length), least);
  // A position of the output's size, held throughout, then adds as much risk as the baseline leaves.
  const volatility = Math.max(Math.sqrt(periods * (pilot.gainProducts.at(-1)?.at(-1) ?? 0)), LEAST_VOLATILITY);
  const matching = left / (volatility * unitOf(problem));
  const atMaturity = gains.map((gain) => (gain * unitOf(problem)) / pilot.finalDiscount);
  const outputScale = riskPremium ? reachOf(loss, errors, atMaturity, matching) : matching;
  const surplusScale = (left * outputScale) / matching;
  return {
    correction: { type: baseline.type, solution: baseline.solution, growth, surplusScale, outputScale },
    errors,
  };
}
