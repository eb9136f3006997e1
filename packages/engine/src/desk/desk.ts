import { bondPrices, InputError, type Greeks, type Observation, type Rule } from '@longhedge/core';
import { BLOCK } from '@longhedge/kernel';
import type { Decision, Desk, TradingDay } from '../api.js';
import { stateOf, unfamiliar } from '../history/familiar.js';
import { valuesAt } from '../history/standing.js';
import { ruleInPlace, type Hedge } from '../network/follow.js';
import { Assembler } from '../plugins/assemble.js';
import { ruleOf, type SolvedBaseline } from '../plugins/baselines.js';
import { holdingsGreeks, liabilityGreeks } from '../revaluation/greeks.js';
import { isStillHeld } from '../scenario/scenario.js';
import type { RunContext } from '../threads/run-context.js';
import { solveBaseline } from '../training/solve.js';
import { bookStates } from './book-states.js';
import { DayReplay, type Seen } from './day-replay.js';
import { levelsOf, liabilityOfDay, marketOfDay, withBook } from './today.js';

/** The tenors in years at which today's curve is held against the model's. */
const CURVE_TENORS = [2, 5, 10, 20, 30];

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

/** The baseline as the run has stored it, or else solved anew. Text is the reason why it cannot serve. */
function baselineOf(context: RunContext, { strategy }: Hedge, type: string): SolvedBaseline | string {
  if (strategy.kind === 'rule' && context.run.spec.policy.type === type) return { type, solution: strategy.solution };
  if (strategy.kind === 'network' && strategy.inputs.correction?.type === type) return strategy.inputs.correction;
  return solveBaseline(context, type);
}

function scaled<Figures extends object>(figures: Figures, factor: number): Figures {
  const scale = (value: number | object): number | object =>
    typeof value === 'number' ? value * factor : scaled(value, factor);
  return Object.fromEntries(Object.entries(figures).map(([name, value]) => [name, scale(value)])) as Figures;
}

/** Puts a trained run on a real day. */
export async function openDesk(context: RunContext, hedge: Hedge, day: TradingDay): Promise<Desk> {
  const { run } = context;
  const { spec, catalogue, problem } = run;
  const { instruments, schedule } = problem;
  if (day.past.length > schedule.steps) throw new InputError('the claim has matured');
  const replay = new DayReplay(context, hedge, day);
  const { period } = replay;
  const first = replay.follow();
  const market = marketOfDay(run, day, valuesAt(first.observation.marketStates));
  const { run: traded } = context.variant({ market, steps: [] });

  const { market: past } = first.problem;
  const book = day.book && withBook(spec, day.book);
  const today = book && new Assembler(book, catalogue).create('claim', book.claim, ['claim'], { market: past });
  const trained = { claim: new Assembler(spec, catalogue).create('claim', spec.claim, ['claim'], { market: past }) };
  const prices = period === 0 ? [problem.market.spots ?? [problem.market.spot]] : replay.prices;
  const { size, states: claimStates } = today
    ? await bookStates(past, first.states, { ...trained, grid: schedule, prices }, today)
    : { size: 1, states: replay.trueLevels() };

  const levels = levelsOf(run, day);
  // A bond or a swap has a face value in money, which the level of an index does not scale.
  const realUnits = instruments.map(({ size: face, asset = 0 }) => day.money / (face ? 1 : levels[asset]));
  const toReal = (units: readonly number[]): number[] =>
    instruments.map(
      ({ limits: [least, most] = [-Infinity, Infinity] }, i) =>
        realUnits[i] * Math.min(Math.max(size * units[i], least), most),
    );
  const follow = (rule: Rule, observation: Observation): number[] => {
    const positions = instruments.map(() => new Float64Array(BLOCK));
    rule(observation, positions);
    return positions.map(([units]) => units);
  };

  const decide: Desk['decide'] = (wealth, holding, baseline): Decision => {
    const held = holding.map((units, i) =>
      period === 0 || isStillHeld(problem, i, period) || day.today !== day.past[period * schedule.stride]
        ? units / realUnits[i] / size
        : 0,
    );
    const own = first.observation.instruments.map((instrument) => instrument.held[0]);
    const { observation, units } = replay.follow({
      claimStates,
      cash: wealth / day.money / size - first.observation.wealth[0],
      heldFactors: own.map((units, i) => (units === 0 ? 1 : held[i] / units)),
    });
    observation.instruments.forEach((instrument, i) => instrument.held.fill(held[i]));
    const [rule, solved] = [ruleInPlace(run, hedge.strategy), baselineOf(context, hedge, baseline)];
    return {
      units: toReal(rule ? follow(rule, observation) : units),
      baseline: typeof solved === 'string' ? solved : toReal(follow(ruleOf(run, solved), observation)),
      unfamiliar: unfamiliar(context, hedge, [period, period + 1], stateOf(problem, observation, 0)),
    };
  };

  return {
    period,
    problem: traded.problem,
    contracts: first.contracts.map(({ strike, expiry }, i) => ({
      strike: strike === undefined ? undefined : strike * levels[instruments[i].asset ?? 0],
      expiry,
      limits: instruments[i].limits && [
        instruments[i].limits[0] * realUnits[i],
        instruments[i].limits[1] * realUnits[i],
      ],
    })),
    size,
    curveGap: curveGap(context, day, first),
    decide,
    holdingsGreeks: (holdings, keyTenors) => holdingsGreeks(traded, holdings, { keyTenors }),
    async liabilityGreeks() {
      if (!problem.market.pricing) return undefined;
      const owed = context.variant(liabilityOfDay(run, day, market));
      const { value, delta, gamma, vega, rho, keyRho, theta, standardErrors } = await liabilityGreeks(owed, {});
      const greeks: Greeks = { value, delta, gamma, vega, rho, keyRho, theta };
      return scaled({ ...greeks, standardErrors }, day.money);
    },
  };
}
