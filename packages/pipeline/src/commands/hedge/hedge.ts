import { InputError, type Problem } from '@longhedge/core';
import type { PriceHistory, PriceOptions } from '@longhedge/data';
import type { Standing } from '@longhedge/engine';
import { diskSource } from '../../inputs/files.js';
import { PipelineError } from '../../base/mistakes.js';
import type { ContractDates } from './contract-dates.js';

export interface HedgeOptions extends Omit<PriceOptions, 'from' | 'to'> {
  /** The path of a price history. */
  readonly prices: string;
  /** The day on which the contract began, and the day to ask about, as `YYYY-MM-DD`. `on` is the last price's when left out. */
  readonly start: string;
  readonly on?: string;
  /** The account value on `start`, in money. Left out: the claim's own amount, or else one unit of the index. */
  readonly notional?: number;
}

/** Amounts are in money for the notional, and prices and strikes in points of the index. */
export interface HedgeAdvice {
  readonly start: string;
  readonly on: string;
  /** The last rebalancing date on or before `on`, the number of those before it, and the index's price for it. */
  readonly date: string;
  readonly period: number;
  readonly price: number;
  readonly priceDate: string;
  /** Absent in the last period. */
  readonly nextRebalancing?: string;
  readonly maturity: string;
  readonly notional: number;
  /** The portfolio's value before trading, what the trades cost, and the cash after them. */
  readonly wealth: number;
  readonly costs: number;
  readonly cash: number;
  /** The claim's states, such as the ratchet. Those named in `amounts` are money for the notional. */
  readonly claimStates: Readonly<Record<string, number>>;
  readonly amounts: readonly string[];
  /** The states that are levels of the index, in its points. */
  readonly levels: Readonly<Record<string, number>>;
  readonly marketStates: Readonly<Record<string, number>>;
  /** In the order of `hedge.instruments`. `trade` is `units` less `held`; a contract that has expired is no longer held. */
  readonly positions: readonly (Readonly<Record<'units' | 'held' | 'trade' | 'price' | 'delta', number>> & {
    readonly instrument: string;
    /** The money that one unit of a bond or a swap is written on. */
    readonly face?: number;
    readonly strike?: number;
    readonly expiry?: string;
  })[];
  /** How the price file was read. */
  readonly data: { readonly column: string; readonly summary: string };
  readonly warnings: readonly string[];
}

/**
 * `level` is the index's points for 1 of the run's prices, `money` the user's money for 1 of the run's, and `notional`
 * the claim's in the user's money.
 */
function rescale(
  { wealth, costs, cash, claimStates, marketStates, instruments }: Standing,
  { claim, market, instruments: traded }: Problem,
  { level, money, notional }: Readonly<Record<'level' | 'money' | 'notional', number>>,
  { dateOf }: ContractDates,
): Pick<
  HedgeAdvice,
  'wealth' | 'costs' | 'cash' | 'claimStates' | 'amounts' | 'levels' | 'marketStates' | 'positions'
> {
  const { states = [] } = claim;
  const levels = states.filter(({ scale }) => scale === 'level').map(({ name }) => name);
  const amounts = states.flatMap(({ name, scale, amount }): [string, number][] => {
    const share = scale === 'level' ? claimStates[name] / market.spot : amount?.(claimStates[name]);
    return share === undefined ? [] : [[name, share * notional]];
  });
  return {
    wealth: wealth * money,
    costs: costs * money,
    cash: cash * money,
    claimStates: { ...claimStates, ...Object.fromEntries(amounts) },
    amounts: amounts.map(([name]) => name),
    levels: Object.fromEntries(levels.map((name) => [name, claimStates[name] * level])),
    marketStates,
    positions: instruments.map(({ label, units, held, price, delta, strike, expiry }, i) => {
      // A bond or a swap has a face value in money, which the level of the index does not scale.
      const face = traded[i].size;
      const scale = face === undefined ? level : 1;
      const size = money / scale;
      return {
        instrument: label,
        units: units * size,
        held: held * size,
        trade: (units - held) * size,
        price: price * scale,
        delta,
        ...(face !== undefined && { face }),
        ...(strike !== undefined && { strike: strike * level }),
        ...(expiry !== undefined && { expiry: dateOf(expiry) }),
      };
    }),
  };
}

export function describeUnfamiliar({ name, value, least, most, paths }: Standing['unfamiliar'][number]): string {
  const [own, from, to] = [value, least, most].map((number) => Number(number.toPrecision(4)));
  return (
    `the ${name} is ${own}, outside the ${from} to ${to} of ${paths} training paths on this date of the contract; ` +
    'the policy has seen little or nothing like it'
  );
}

async function readHistory(name: string, options: PriceOptions): Promise<PriceHistory> {
  const { readPrices } = await import('@longhedge/data');
  return readPrices({ name, bytes: await diskSource('.')(name) }, options);
}

async function advise(
  folder: string,
  { prices: file, start, on: asked, notional: given, ...reading }: HedgeOptions,
): Promise<HedgeAdvice> {
  const { checkDate, checkNotional, contractDates } = await import('./contract-dates.js');
  const { withStoredRun } = await import('./stored-run.js');
  checkDate('start', start);
  if (asked !== undefined) checkDate('on', asked);
  checkNotional(given);
  const { dates, prices, column, summary, warnings: doubts } = await readHistory(file, reading);
  const on = asked ?? dates[dates.length - 1];
  const warnings = [...doubts];
  const warn = (message: string): void => void warnings.push(message);
  return withStoredRun(folder, warn, async (session, { hasOwnAmount }) => {
    const { problem } = session;
    const { market, claim, schedule } = problem;
    const contract = contractDates({ file, dates }, { start, on }, schedule);
    const { rows, dateOf } = contract;
    contract.doubts.forEach(warn);
    const first = prices[rows[0]];
    const standing = await session.replay(Float64Array.from(rows, (row) => prices[row] * (market.spot / first)));
    standing.unfamiliar.map(describeUnfamiliar).forEach(warn);
    const [level, own, step] = [first / market.spot, claim.notional ?? market.spot, rows.length - 1];
    const notional = given ?? (hasOwnAmount ? own : first);
    return {
      start,
      on,
      date: dateOf(step),
      period: step / schedule.stride,
      price: prices[rows[step]],
      priceDate: dates[rows[step]],
      ...(step + schedule.stride < schedule.steps && { nextRebalancing: dateOf(step + schedule.stride) }),
      maturity: dateOf(schedule.steps),
      notional,
      ...rescale(standing, problem, { level, money: notional / own, notional }, contract),
      data: { column, summary },
      warnings,
    };
  });
}

/**
 * Replays a contract on a price history with the policy stored in a run's folder, and gives the positions chosen on the
 * last rebalancing date. It prints nothing. Bad input rejects with a `PipelineError`.
 */
export async function adviseHedge(folder: string, options: HedgeOptions): Promise<HedgeAdvice> {
  try {
    return await advise(folder, options);
  } catch (error) {
    throw InputError.is(error) ? new PipelineError([{ message: error.message }]) : error;
  }
}
