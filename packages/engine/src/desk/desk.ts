import { bondPrices, InputError, type Greeks, type Observation, type Problem, type Rule } from '@longhedge/core';
import { BLOCK } from '@longhedge/kernel';
import type { Decision, Desk, TradingDay } from '../api.js';
import { stateOf, unfamiliar } from '../history/familiar.js';
import { valuesAt } from '../history/standing.js';
import { ruleInPlace, type Hedge } from '../network/follow.js';
import { ruleOf, type SolvedBaseline } from '../plugins/baselines.js';
import { holdingsGreeks } from '../revaluation/greeks.js';
import { isStillHeld } from '../scenario/scenario.js';
import type { RunContext } from '../threads/run-context.js';
import { solveBaseline } from '../training/solve.js';
import { DayReplay, type Seen } from './day-replay.js';
import { keyTenorsOf, owedOn } from './liability.js';
import { overlayOf } from './overlay.js';
import { levelsOf, marketOfDay } from './today.js';

/** The tenors in years at which today's curve is held against the model's. */
const CURVE_TENORS = [2, 5, 10, 20, 30];
/** In milliseconds, as the lives of held contracts are counted. */
const YEAR = 365.25 * 864e5;

/** The tenor whose real zero rate is furthest from that which the policy's market has in today's state. */
function curveGap({ run }: RunContext, { today: { curve } }: TradingDay, seen: Seen): Desk['curveGap'] {
  if (!curve) return undefined;
  const { market, claim, schedule } = run.problem;
  const time = seen.observation.period / schedule.rebalancesPerYear;
  const tenors = CURVE_TENORS.filter((tenor, i) => i === 0 || tenor <= claim.years - time);
  const price = new Float64Array(1);
  const gaps = tenors.map((tenor) => {
    bondPrices(market, time, [{ years: tenor, amount: 1 }])(seen.observation.marketStates, 0, price);
    return { tenor, gap: Math.log(price[0] / curve.discount(tenor)) / tenor };
  });
  return gaps.reduce((widest, each) => (Math.abs(each.gap) > Math.abs(widest.gap) ? each : widest));
}

/** The claim's states that are levels of an index. Today's price moves no ratchet, so they come from the true date. */
function levelStates({ claim: { states = [] } }: Problem, { observation }: Seen): Record<string, number> {
  const levels = states.filter(({ scale }) => scale === 'level');
  return Object.fromEntries(levels.map(({ name }) => [name, observation.claimStates[name][0]]));
}

/** The baseline as the run has stored it, or else solved anew. Text is the reason why it cannot serve. */
function baselineOf(context: RunContext, { strategy }: Hedge, type: string): SolvedBaseline | string {
  if (strategy.kind === 'rule' && context.run.spec.policy.type === type) return { type, solution: strategy.solution };
  if (strategy.kind === 'network' && strategy.inputs.correction?.type === type) return strategy.inputs.correction;
  return solveBaseline(context, type);
}

/** Puts a trained run on a real day. */
export async function openDesk(context: RunContext, hedge: Hedge, day: TradingDay): Promise<Desk> {
  const { run } = context;
  const { problem } = run;
  const { instruments, schedule } = problem;
  if (day.past.length > schedule.steps) throw new InputError('the claim has matured');
  const replay = new DayReplay(context, hedge, day);
  const { period } = replay;
  const first = replay.follow();
  const market = marketOfDay(run, day, valuesAt(first.observation.marketStates));
  const { run: traded } = context.variant({ market, steps: [] });
  day.check?.(traded.problem);

  const { liability, unseen } = await owedOn(context, day, market, period);
  const greeksOf: Desk['holdingsGreeks'] = (holdings) =>
    holdingsGreeks(traded, holdings, { keyTenors: liability && keyTenorsOf(liability) });

  const levels = levelsOf(run, day);
  // A bond or a swap has a face value in money, which the level of an index does not scale.
  const realUnits = instruments.map(({ size: face, asset = 0 }) => day.money / (face ? 1 : levels[asset]));
  const late = Date.parse(day.date) - Date.parse(day.dateOf(period * schedule.stride));
  // On the first date every training path is the same, so the ranges allow for at least a month's moves.
  const share = Math.min(Math.max(late / YEAR, 1 / 12) * schedule.rebalancesPerYear, 1);
  const termsOf = ({ contracts: all }: Seen, i: number, later: number): Desk['contracts'][number] => {
    const [{ strike, expiry: step }, { asset = 0, limits }] = [all[i], instruments[i]];
    const end = step === undefined ? undefined : Date.parse(day.dateOf(step)) + later;
    return {
      strike: strike === undefined ? undefined : strike * levels[asset],
      expiry: end === undefined ? undefined : new Date(end).toISOString().slice(0, 10),
      years: end === undefined ? undefined : (end - Date.parse(day.date)) / YEAR,
      limits: limits && [limits[0] * realUnits[i], limits[1] * realUnits[i]],
    };
  };
  // The policy takes today for its last trading date, so it would strike an option anew each day. That date's is kept.
  const trueDate = replay.trueDate();
  const assumed = instruments.map((_, i) => termsOf(first, i, late));
  const contracts = instruments.map(({ right }, i) => (right && trueDate ? termsOf(trueDate, i, 0) : assumed[i]));
  const perUnit = (all: Desk['contracts']): Greeks[] =>
    all.map(({ strike, years }, instrument) =>
      greeksOf({ cash: 0, positions: [{ instrument, units: 1, strike, years }] }),
    );
  const overlayOn =
    liability && (unseen ?? trueDate)
      ? overlayOf(unseen, { assumed: perUnit(assumed), real: perUnit(contracts) }, traded.problem)
      : (): number[] => instruments.map(() => 0);
  /** `then` are the units of the true date, which an option that was struck on it keeps. */
  const toReal = (today: readonly number[], then = today): number[] => {
    const own = today.map((each, i) => realUnits[i] * each);
    const real = own.map((each, i) => (contracts[i].strike === assumed[i].strike ? each : realUnits[i] * then[i]));
    return overlayOn(own, real).map((more, i) => {
      const [least, most] = contracts[i].limits ?? [-Infinity, Infinity];
      return Math.min(Math.max(real[i] + more, least), most);
    });
  };
  const follow = (rule: Rule, observation: Observation): number[] => {
    const positions = instruments.map(() => new Float64Array(BLOCK));
    rule(observation, positions);
    return positions.map(([units]) => units);
  };

  const decide: Desk['decide'] = (wealth, holding, baseline): Decision => {
    const overlay = overlayOn(holding, holding);
    const held = holding.map((units, i) =>
      period === 0 || isStillHeld(problem, i, period) || trueDate ? (units - overlay[i]) / realUnits[i] : 0,
    );
    const own = first.observation.instruments.map((instrument) => instrument.held[0]);
    const { observation, units } = replay.follow({
      claimStates: trueDate && period > 0 ? levelStates(problem, trueDate) : {},
      cash: (wealth - (unseen?.value ?? 0)) / day.money - first.observation.wealth[0],
      heldFactors: own.map((units, i) => (units === 0 ? 1 : held[i] / units)),
    });
    observation.instruments.forEach((instrument, i) => instrument.held.fill(held[i]));
    const [rule, solved] = [ruleInPlace(run, hedge.strategy), baselineOf(context, hedge, baseline)];
    const byRule = (own: Rule): number[] =>
      toReal(follow(own, observation), trueDate && follow(own, trueDate.observation));
    return {
      units: rule ? byRule(rule) : toReal(units, trueDate?.units),
      baseline: typeof solved === 'string' ? solved : byRule(ruleOf(run, solved)),
      unfamiliar: unfamiliar(context, hedge, period, stateOf(problem, observation, 0), share),
    };
  };

  return {
    period,
    problem: traded.problem,
    contracts,
    liability,
    unseen,
    curveGap: curveGap(context, day, first),
    decide,
    holdingsGreeks: greeksOf,
  };
}
