import { canonicalJson, InputError, type Block, type Greeks } from '@longhedge/core';
import type { Desk, TradingDay } from '../api.js';
import { liabilityGreeks } from '../revaluation/greeks.js';
import type { RunContext } from '../threads/run-context.js';
import { liabilityOfDay, liabilityOfPolicy } from './today.js';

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

/** What is owed today, in real money. `market` is that of the day, and `period` the policy's last trading date. */
export async function owedOn(
  context: RunContext,
  day: TradingDay,
  market: Block,
  period: number,
): Promise<Pick<Desk, 'liability' | 'unseen'>> {
  const { run } = context;
  if (!run.problem.market.pricing) {
    if (day.book) throw new InputError("the market has no pricing measure, so today's book has no Greeks to hedge");
    return {};
  }
  const [real, assumed] = [liabilityOfDay(run, day, market), liabilityOfPolicy(run, day, market, period)];
  const today = await liabilityGreeks(context.variant(real), day.sampling ?? {});
  const liability = combined({ ...greeksIn(today), standardErrors: today.standardErrors }, day.money);
  if (canonicalJson(real.claim) === canonicalJson(assumed.claim)) return { liability };
  const seen = await liabilityGreeks(context.variant(assumed), {
    paths: today.paths,
    contractPaths: today.contractPaths || day.sampling?.contractPaths,
    keyTenors: keyTenorsOf(today),
  });
  return { liability, unseen: combined(greeksIn(seen), -day.money, greeksIn(liability)) };
}
