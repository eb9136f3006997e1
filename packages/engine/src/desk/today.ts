import { InputError, type Block } from '@longhedge/core';
import type { RunSpec, TradingDay } from '../api.js';
import type { Run } from '../plugins/assemble.js';
import type { Past } from '../plugins/seasoned.js';
import { spotsOf } from '../plugins/shock.js';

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

/** What is owed today: the day's book, or else the run's claim after the prices so far. It is in the run's money. */
export function liabilityOfDay(run: Run, day: TradingDay, market: Block): RunSpec {
  const spec = { ...run.spec, market, hedge: { ...run.spec.hedge, instruments: [] }, steps: [] };
  if (day.book) return withBook(spec, day.book);
  const isUnmoved = spotsOf(run.problem.market).every((spot, asset) => spot === day.today.prices[asset]);
  const levels = levelsOf(run, day);
  if (day.past.length === 1 && isUnmoved && levels.every((level) => level === 1)) return spec;
  const $past: Past = {
    stepsPerYear: run.problem.schedule.stepsPerYear,
    prices: day.past.map(({ prices }) => prices.map((price, asset) => price / levels[asset])),
    levels,
  };
  return { ...spec, claim: { ...spec.claim, $past } };
}
