import { allocatePaths, createRandom, findAsset, InputError } from '@longhedge/core';
import type { ContractTerms, Holdings, Instrument, Market } from '@longhedge/core';
import type { Run } from '../plugins/assemble.js';
import { guard, nameOf } from '../plugins/attribution.js';
import { Cases, type Case, type Terms } from './cases.js';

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
    private readonly run: Run,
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
    return terms.reduce((sum, [of, weight]) => sum + weight * this.value(of), 0);
  }

  private markerFor(of: Case): {
    market: Market;
    mark(instrument: Instrument, terms: ContractTerms): ContractTerms & { readonly price: number };
  } {
    const { market } = this.cases.shockedOf({ ...of, roll: 0 });
    const state = this.stateOf(this.cases.marketOf(of.market));
    const mark = (instrument: Instrument, terms: ContractTerms): ContractTerms & { price: number } => {
      const marked = guard(instrument, () => instrument.mark?.(terms, market, state), market);
      if (marked) return marked;
      throw new InputError(`${nameOf(instrument)} cannot price a contract that is held, since it has no \`mark\``);
    };
    return { market, mark };
  }

  /** Today's states are date 0 of any path. */
  private stateOf(market: Market): Record<string, number> {
    if (!market.states?.length) return {};
    const paths = allocatePaths(market, { stepsPerYear: market.frequency ?? 1, steps: 1 }, 1);
    const random = createRandom({ seed: this.run.spec.seed, purpose: 'revalue', block: 0 });
    guard(market, () => (market.pricing ?? market).simulate(paths, random));
    return Object.fromEntries(Object.entries(paths.states).map(([name, values]) => [name, values[0]]));
  }
}
