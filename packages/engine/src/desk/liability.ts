import { InputError, type Block, type Greeks, type GreeksEstimate, type Sampling } from '@longhedge/core';
import type { TradingDay } from '../api.js';
import { liabilityGreeks } from '../revaluation/greeks.js';
import type { RunContext } from '../threads/run-context.js';
import { liabilityOfDay } from './today.js';

/** What is owed today, in real money. */
export interface Owed {
  /** Undefined in a market without a pricing measure. */
  readonly liability?: GreeksEstimate;
  /** Today's book less the trained one, as that has moved with the market. Undefined without a book of today. */
  readonly bookChange?: Greeks;
}

/** The figures of `a` times `factor`, plus those of `b`. */
function combined<Figures extends object>(a: Figures, factor: number, b?: Figures): Figures {
  const entries = Object.entries(a).map(([name, value]) => {
    const other = b?.[name as keyof Figures];
    return [name, typeof value === 'number' ? value * factor + Number(other ?? 0) : combined(value, factor, other)];
  });
  return Object.fromEntries(entries);
}

const greeksIn = ({ value, delta, gamma, vega, rho, keyRho, theta }: Greeks): Greeks => ({
  value,
  delta,
  gamma,
  vega,
  rho,
  keyRho,
  theta,
});

/** The key tenors of a set of Greeks, in order. */
export const keyTenorsOf = ({ keyRho }: Greeks): number[] =>
  Object.keys(keyRho)
    .map(Number)
    .sort((a, b) => a - b);

/** `market` is that of the day. Both books are valued on the same paths. */
export async function owedOn(context: RunContext, day: TradingDay, market: Block, sampling: Sampling): Promise<Owed> {
  const { run } = context;
  if (!run.problem.market.pricing) {
    if (day.book) throw new InputError("the market has no pricing measure, so today's book has no Greeks to hedge");
    return {};
  }
  const today = await liabilityGreeks(context.variant(liabilityOfDay(run, day, market)), sampling);
  const liability = combined({ ...greeksIn(today), standardErrors: today.standardErrors }, day.money);
  if (!day.book) return { liability };
  const { paths, contractPaths } = today;
  const trained = await liabilityGreeks(context.variant(liabilityOfDay(run, { ...day, book: undefined }, market)), {
    paths,
    contractPaths: contractPaths || sampling.contractPaths,
    keyTenors: keyTenorsOf(today),
  });
  return { liability, bookChange: combined(greeksIn(trained), -day.money, greeksIn(liability)) };
}
