import { InputError, type Block } from '@longhedge/core';
import type { RunSpec, TradingDay } from '../api.js';
import type { Run } from '../plugins/assemble.js';
import type { Past } from '../plugins/seasoned.js';
import { spotsOf } from '../plugins/shock.js';
import { accepts, leastStepsAYear } from '../revaluation/plan.js';

type States = Readonly<Record<string, number>>;

/** The months of a curve that is rolled along its forwards. */
const ROLLED_MONTHS = 1200;
/** The name of today's book among the data of a run. */
const BOOK_DATA = 'today';

export const levelsOf = ({ problem }: Run, { past: [first] }: TradingDay): number[] =>
  spotsOf(problem.market).map((spot, asset) => first.prices[asset] / spot);

/** A block of one asset at today's price. A state that is also a parameter, as Heston's variance is, takes today's value. */
function movedAsset({ catalogue }: Run, block: Block, spot: number, states: States, prefix = ''): Block {
  const { properties = {} } = catalogue.find('market', block.type)?.schema ?? {};
  if (!('spot' in properties)) throw new InputError(`the market ${block.type} takes no spot, so it has no today`);
  const known = Object.keys(properties).flatMap((key) => {
    const value = states[prefix + key] ?? (key === 'rate' ? undefined : states[key]);
    return value === undefined ? [] : [[key, value]];
  });
  return { ...block, ...Object.fromEntries(known), spot };
}

/** The run's market with today's prices and curve. Without a curve of today, the model's has followed its forwards. */
export function marketOfDay(run: Run, day: TradingDay, states: States): Block {
  const { market: block } = run.spec;
  const { market, claim, schedule } = run.problem;
  const { prices, curve } = day.today;
  const elapsed = (day.past.length - 1) / schedule.stepsPerYear;
  if (!market.assetNames) {
    const left = claim.years - elapsed;
    const rate = curve && 'rate' in block && { rate: -Math.log(curve.discount(left)) / left };
    return { ...movedAsset(run, block, prices[0], states), ...rate };
  }
  const tenors = curve?.tenors ?? Array.from({ length: ROLLED_MONTHS }, (_, month) => (month + 1) / 12);
  const discount = curve?.discount ?? ((years: number) => market.discount(elapsed + years) / market.discount(elapsed));
  const zeroRates = Object.fromEntries(tenors.map((tenor) => [tenor, -Math.log(discount(tenor)) / tenor]));
  const assets = market.assetNames.map((name, asset) => {
    const own = (block.assets as Readonly<Record<string, Block>>)[name];
    return [name, movedAsset(run, own, prices[asset], states, `${name}.`)];
  });
  const parameters = Object.entries(block).filter(([key]) => key !== '$data' && key !== 'prices');
  return {
    ...Object.fromEntries(parameters),
    type: block.type,
    date: day.date,
    curve: { zeroRates },
    assets: Object.fromEntries(assets),
  };
}

/** The run's spec with today's book as its claim. */
function withBook(spec: RunSpec, { claim, data }: NonNullable<TradingDay['book']>): RunSpec {
  return { ...spec, claim: { ...claim, $data: BOOK_DATA }, data: { ...spec.data, [BOOK_DATA]: data } };
}

/** The run's spec in the day's market, with its claim after the prices of `days`, which are `stepsPerYear` apart. */
function seasonedSpec(
  run: Run,
  day: TradingDay,
  market: Block,
  days: TradingDay['past'],
  stepsPerYear: number,
): RunSpec {
  const spec = { ...run.spec, market, hedge: { ...run.spec.hedge, instruments: [] }, steps: [] };
  const levels = levelsOf(run, day);
  const isUnmoved = spotsOf(run.problem.market).every((spot, i) => spot === day.today.prices[i] && levels[i] === 1);
  if (days.length === 1 && isUnmoved) return spec;
  const prices = days.map((each) => each.prices.map((price, asset) => price / levels[asset]));
  const $past: Past = { stepsPerYear, prices, levels };
  return { ...spec, claim: { ...spec.claim, $past } };
}

/** What is owed today, in the run's money: the day's book, or else the run's claim, aged on a grid that is fine enough. */
export function liabilityOfDay(run: Run, day: TradingDay, market: Block): RunSpec {
  const { claim, schedule } = run.problem;
  const { stepsPerYear, steps } = schedule;
  const last = day.past.length - 1;
  const [from, to] = [last, last + 1].map((step) => Date.parse(day.dateOf(step)));
  const passed = (Date.parse(day.date) - from) / (to - from);
  const finer = Math.ceil(leastStepsAYear(claim.years - (last + passed) / stepsPerYear) / stepsPerYear);
  const isTaken = accepts(run.problem.market, { stepsPerYear: finer * stepsPerYear, steps: finer * steps });
  const more = isTaken ? Math.min(Math.round(passed * finer), finer - 1) : 0;
  const each = more > 0 ? finer : 1;
  const days = Array.from({ length: last * each + more + 1 }, (_, date) => day.past[Math.floor(date / each)]);
  const aged = seasonedSpec(run, day, market, days, each * stepsPerYear);
  return day.book ? withBook(aged, day.book) : aged;
}

/** What the policy takes to be owed: its own claim as of its last trading date, at today's prices. */
export function liabilityOfPolicy(run: Run, day: TradingDay, market: Block, period: number): RunSpec {
  const { stride, stepsPerYear } = run.problem.schedule;
  return seasonedSpec(run, day, market, day.past.slice(0, period * stride + 1), stepsPerYear);
}
