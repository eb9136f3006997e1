import { findAsset, InputError, statesToday } from '@longhedge/core';
import type { ContractTerms, Holdings, Instrument, Market } from '@longhedge/core';
import type { Run } from '../plugins/assemble.js';
import { guard, nameOf } from '../plugins/attribution.js';
import { Cases, ROUNDING, type Case, type Terms } from './cases.js';

interface Position {
  readonly instrument: Instrument;
  readonly units: number;
  readonly terms: ContractTerms;
  /** What is taken off its price: a margined contract is worth only the change since the base case. */
  readonly settled: number;
}

/** Holdings whose terms are fixed in a base case, to be valued in others. A step of a roll lasts `stepYears`. */
export class Portfolio {
  private readonly cases: Cases;
  private readonly positions: readonly Position[];
  private readonly cash: number;

  constructor(
    run: Run,
    { cash, positions }: Holdings,
    base: Case,
    private readonly stepYears: number,
  ) {
    this.cases = new Cases(run, run.problem.schedule);
    this.cash = cash;
    const mark = this.markerFor(base).mark;
    this.positions = positions.map(({ instrument: index, units, ...given }) => {
      const instrument = run.problem.instruments[index];
      if (!instrument) throw new InputError(`the holdings name the instrument ${index}, which the run does not have`);
      const { price, ...terms } = mark(instrument, given);
      return { instrument, units, terms, settled: instrument.margined ? price : 0 };
    });
  }

  /** Over a roll, contracts age, cash earns the zero rate of that tenor, and a holding without an end its dividends. */
  value(of: Case): number {
    const passed = (of.roll ?? 0) * this.stepYears;
    const { market, mark } = this.markerFor(of);
    return this.positions.reduce(
      (sum, { instrument, units, terms, settled }) => {
        const { years } = terms;
        const { price } = mark(
          instrument,
          years === undefined ? terms : { ...terms, years: Math.max(years - passed, 0) },
        );
        const income =
          years === undefined && !instrument.margined ? findAsset(market, instrument.asset).dividendYield : 0;
        return sum + units * (price * Math.exp(income * passed) - settled);
      },
      this.cash / market.discount(passed),
    );
  }

  figure(terms: Terms): number {
    const amounts = terms.map(([of, weight]) => weight * this.value(of));
    const [sum, size] = [amounts, amounts.map(Math.abs)].map((each) => each.reduce((a, b) => a + b, 0));
    return Math.abs(sum) < ROUNDING * size ? 0 : sum;
  }

  private markerFor(of: Case): {
    market: Market;
    mark(instrument: Instrument, terms: ContractTerms): ContractTerms & { readonly price: number };
  } {
    const { market } = this.cases.shockedOf({ ...of, roll: 0 });
    const simulated = this.cases.marketOf(of.market);
    const state = guard(simulated, () => statesToday(simulated));
    const mark = (instrument: Instrument, terms: ContractTerms): ContractTerms & { price: number } => {
      const marked = guard(instrument, () => instrument.mark?.(terms, market, state), market);
      if (marked) return marked;
      throw new InputError(`${nameOf(instrument)} cannot price a contract that is held, since it has no \`mark\``);
    };
    return { market, mark };
  }
}
