import { InputError, statesToday, type ContractTerms, type Holding } from '@longhedge/core';
import { nextFuture, type MatchedHoldings, type NamedHolding } from '@longhedge/data';
import type { Desk } from '@longhedge/engine';
import type { Order, Trades } from './advice.js';

/** A contract that is held or could be, with the units of the policy's own contract that one unit stands for. */
interface Contract extends Omit<NamedHolding, 'name'> {
  readonly name?: string;
  readonly price: number;
  readonly weight: number;
}

/** A held contract stands for the policy's when its strike and its life are within these shares of that one's. */
const NEAR = { strike: 0.025, years: 0.25, leastYears: 14 / 365.25 };
/** A future with no more days left is rolled. */
const ROLL_DAYS = 7;

const isNear = ({ strike = 0, years = 0 }: ContractTerms, fresh: ContractTerms): boolean =>
  Math.abs(strike - (fresh.strike ?? 0)) <= NEAR.strike * Math.abs(fresh.strike ?? 0) &&
  Math.abs(years - (fresh.years ?? 0)) <= Math.max(NEAR.years * (fresh.years ?? 0), NEAR.leastYears);

/** Halves go towards 0, so that what rounding leaves is never ordered on the next run. */
const whole = (contracts: number): number => Math.sign(contracts) * Math.ceil(Math.abs(contracts) - 0.5 - 1e-9) || 0;

/** One instrument's contracts: that of the policy, those that are held, and the one that orders go to. */
class Line {
  readonly fresh: Contract;
  readonly held: readonly Contract[];
  private readonly traded: Contract;

  constructor(
    private readonly desk: Desk,
    private readonly index: number,
    terms: Pick<NamedHolding, 'strike' | 'years' | 'expiry'>,
    holdings: readonly NamedHolding[],
    state: Readonly<Record<string, number>>,
    today: string,
  ) {
    const { market, instruments } = desk.problem;
    const { label, right, margined, size, symbol, multiplier = holdings[0]?.multiplier ?? 1 } = instruments[index];
    const mark = ({ strike, years }: ContractTerms): ContractTerms & { price: number } => {
      const marked = instruments[index].mark?.({ strike, years }, market, state);
      if (marked) return marked;
      throw new InputError(`orders in ${label} need a price, and its plug-in has no \`mark\``);
    };
    const fresh = { instrument: index, units: 0, multiplier, name: symbol, weight: 1, ...terms, ...mark(terms) };
    const slope = (holding: Holding): number => {
      const { delta, rho } = desk.holdingsGreeks({ cash: 0, positions: [{ ...holding, units: 1 }] });
      return size === undefined ? Object.values(delta).reduce((sum, each) => sum + each) : rho;
    };
    const netted = new Map<string, NamedHolding>();
    for (const each of holdings) {
      const key = JSON.stringify([each.strike, each.expiry, each.multiplier]);
      netted.set(key, { ...each, units: each.units + (netted.get(key)?.units ?? 0) });
    }
    const weigh = (each: NamedHolding): number => {
      if (right) return Number(isNear(each, fresh));
      return each.years === 0 || (margined && 365.25 * Number(each.years) < ROLL_DAYS + 0.5)
        ? 0
        : slope(each) / slope(fresh);
    };
    this.fresh = fresh;
    this.held = [...netted.values()].map((each) =>
      each.years === undefined
        ? { ...fresh, ...each, strike: fresh.strike, years: fresh.years, expiry: undefined }
        : { ...each, price: mark(each).price, weight: weigh(each) },
    );
    const open = this.held.filter((each) => each.units !== 0 && each.weight !== 0 && (margined || isNear(each, fresh)));
    const listed = margined && symbol ? { ...fresh, ...nextFuture(symbol, today, ROLL_DAYS) } : undefined;
    const opened = listed ? { ...listed, price: mark(listed).price, weight: weigh(listed) } : fresh;
    this.traded = open.sort((a, b) => (b.years ?? 0) - (a.years ?? 0))[0] ?? opened;
  }

  /** What is held, in units of the policy's contract. */
  get units(): number {
    return this.held.reduce((sum, { units, weight }) => sum + units * weight, 0);
  }

  /** The trades towards `target`: the closing of what stands for nothing, and the rest in one contract. */
  tradesTo(target: number): Contract[] {
    const { traded, units } = this;
    const [least, most] = this.desk.contracts[this.index].limits ?? [-Infinity, Infinity];
    const lot = traded.multiplier * traded.weight;
    const within = [Math.ceil((least - units) / lot - 1e-9), Math.floor((most - units) / lot + 1e-9)];
    const contracts = Math.min(Math.max(whole((target - units) / lot), within[0]), within[1]);
    const closed = this.held.filter(({ weight, years }) => weight === 0 && years !== 0);
    const trades = [
      ...closed.map((each) => ({ ...each, units: -each.units })),
      { ...traded, units: contracts * traded.multiplier },
    ];
    return trades.filter((each) => each.units !== 0);
  }
}

/** Turns the policy's units into orders in the contracts that a desk holds. */
export class Contracts {
  private readonly lines: readonly Line[];
  private readonly cash: number;

  constructor(
    private readonly desk: Desk,
    { cash, positions }: MatchedHoldings['holdings'],
    today: string,
  ) {
    const state = statesToday(desk.problem.market);
    this.cash = cash;
    this.lines = desk.contracts.map(({ strike, years, expiry }, index) => {
      const own = positions.filter(({ instrument }) => instrument === index);
      return new Line(desk, index, { strike, years, expiry }, own, state, today);
    });
  }

  get holdings(): { readonly cash: number; readonly positions: readonly Holding[] } {
    return { cash: this.cash, positions: this.lines.flatMap(({ held }) => held) };
  }

  get units(): number[] {
    return this.lines.map(({ units }) => units);
  }

  /** `filled` are the units once the orders are. */
  tradesTo(targets: readonly number[]): Trades & { readonly filled: number[] } {
    const { instruments } = this.desk.problem;
    const byLine = this.lines.map((line, i) => line.tradesTo(targets[i]));
    const trades = byLine.flat();
    const orders = trades.map(({ instrument, name, units, multiplier, strike, expiry, price }): Order => {
      const { label, cost = 0, notional = price } = instruments[instrument];
      const contracts = Number((units / multiplier).toPrecision(12));
      const symbol = name === label ? undefined : name;
      return {
        instrument: label,
        symbol,
        contracts,
        multiplier,
        strike,
        expiry,
        price,
        cost: cost * Math.abs(notional * units),
      };
    });
    const traded = trades.reduce(
      (sum, { instrument, units, price }) => sum + Math.abs(units * (instruments[instrument].notional ?? price)),
      0,
    );
    const costs = orders.reduce((sum, { cost }) => sum + cost, 0);
    const paid = trades.map(({ instrument, units, price }) => (instruments[instrument].margined ? 0 : units * price));
    const cash = paid.reduce((left, each) => left - each, this.cash - costs);
    return {
      positions: this.lines.map(({ units: held, fresh: { price } }, i) => ({
        instrument: instruments[i].label,
        units: targets[i],
        held,
        trade: targets[i] - held,
        price,
      })),
      orders,
      traded,
      costs,
      cash,
      after: this.desk.holdingsGreeks({ cash, positions: [...this.holdings.positions, ...trades] }),
      filled: byLine.map((own, i) => own.reduce((sum, { units, weight }) => sum + units * weight, this.lines[i].units)),
    };
  }
}
