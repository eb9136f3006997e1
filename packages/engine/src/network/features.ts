import { findAsset, InputError, type NetworkPolicy, type Problem } from '@longhedge/core';
import { BLOCK } from '@longhedge/kernel';
import { closest } from 'fastest-levenshtein';
import { hasCosts, type Scenario } from '../scenario/scenario.js';

export const PAPER_FEATURES_NEED_CAPITAL = "the paper's features divide by the capital";

/** An input of the network that does not depend on the policy. */
export interface Feature {
  readonly name: string;
  /** Writes its value on a trading date, for each path. */
  write(scenario: Scenario, date: number, into: Float64Array): void;
  /** The same as a formula, which the kernel works out for all dates at once. */
  readonly formula?: Formula;
}

/** A series on the grid. */
type Source = (scenario: Scenario) => Float64Array;

/** `top` / `bottom`, or its logarithm, plus `offset`. A series that is left out is 0 on top, and 1 below. */
export interface Formula {
  readonly top?: Source;
  readonly bottom?: Source;
  readonly logarithm?: boolean;
  offset?(date: number): number;
}

/** The network's inputs, in this order: `features`, the units held of each instrument, the wealth. */
export interface FeatureSet {
  readonly features: readonly Feature[];
  readonly seesHeld: boolean;
  readonly seesWealth: boolean;
  /** What the wealth is divided by: each date's price, or the capital. A network that corrects sees the surplus. */
  readonly wealthOver: 'price' | 'capital' | 'surplus';
}

function fromFormula(name: string, formula: Formula): Feature {
  const write: Feature['write'] = (scenario, date, into) => {
    const [top, bottom] = [formula.top?.(scenario), formula.bottom?.(scenario)];
    const [from, offset] = [scenario.offset(date), formula.offset?.(date) ?? 0];
    for (let p = 0; p < BLOCK; p++) {
      const ratio = (top ? top[from + p] : 0) / (bottom ? bottom[from + p] : 1);
      into[p] = (formula.logarithm ? Math.log(ratio) : ratio) + offset;
    }
  };
  return { name, write, formula };
}

const plain = (name: string, top: Source): Feature => fromFormula(name, { top });
const calendar = (name: string, offset: (date: number) => number): Feature => fromFormula(name, { offset });

function logarithm(name: string, top: Source, unit: number): Feature {
  return fromFormula(name, { top, logarithm: true, offset: () => -Math.log(unit) });
}

function logarithmOverPrice(name: string, top: Source, asset = 0): Feature {
  return fromFormula(name, { top, bottom: ({ paths }) => paths.prices[asset], logarithm: true });
}

/** The paper's logarithms of option prices. The floor keeps a worthless option finite. */
function optionPrices({ instruments, schedule, market }: Problem): Feature[] {
  const floor = 1e-12 * market.spot;
  return instruments.flatMap((instrument, i): Feature[] => {
    if (instrument.linear) return [];
    if (!Array.from({ length: schedule.periods }).some((_, period) => instrument.expires(period))) return [];
    const write: Feature['write'] = ({ quotes }, date, into) => {
      for (let p = 0; p < BLOCK; p++) into[p] = Math.log(Math.max(quotes[i].begin[date * BLOCK + p], floor));
    };
    return [{ name: `instrument-${i + 1}`, write }];
  });
}

function offeredFeatures(problem: Problem, paper: boolean): Feature[] {
  const { market, claim, schedule } = problem;
  const prices = Array.from({ length: market.assets ?? 1 }, (_, asset) =>
    logarithm(
      asset === 0 ? 'price' : `price-${asset + 1}`,
      ({ paths }) => paths.prices[asset],
      paper ? 1 : findAsset(market, asset).spot,
    ),
  );
  const claimStates = (claim.states ?? []).map(({ name, scale }) => {
    const source: Source = (scenario) => scenario.claim.states[name];
    if (scale === 'ratio') return plain(name, source);
    return paper ? logarithm(name, source, 1) : logarithmOverPrice(name, source, claim.asset);
  });
  const marketStates = (market.states ?? []).map((name) => plain(name, (scenario) => scenario.marketStates[name]));
  if (paper) return [...prices, ...optionPrices(problem), ...claimStates, ...marketStates];
  const { periods, rebalancesPerYear } = schedule;
  const timeLeft = calendar('time-left', (date) => 1 - date / periods);
  const anniversary = calendar('anniversary', (date) => (date % rebalancesPerYear) / rebalancesPerYear);
  return [...prices, ...claimStates, ...marketStates, timeLeft, ...(rebalancesPerYear > 1 ? [anniversary] : [])];
}

export function selectFeatures(problem: Problem, policy: NetworkPolicy, corrects = false): FeatureSet {
  const paper = policy.features === 'paper';
  const sees = (name: string): boolean => !policy.without?.includes(name);
  return {
    features: offeredFeatures(problem, paper).filter(({ name }) => sees(name)),
    seesHeld: hasCosts(problem) && sees('held'),
    seesWealth: sees('wealth'),
    wealthOver: corrects ? 'surplus' : paper ? 'capital' : 'price',
  };
}

export function inputNames({ features, seesHeld, seesWealth, wealthOver }: FeatureSet, instruments: number): string[] {
  const held = Array.from({ length: seesHeld ? instruments : 0 }, (_, i) => `held-${i + 1}`);
  return [
    ...features.map(({ name }) => name),
    ...held,
    ...(seesWealth ? [wealthOver === 'surplus' ? 'surplus' : 'wealth'] : []),
  ];
}

/** Throws when the policy withholds a feature that does not exist, or all of them. */
export function checkFeatures(problem: Problem, policy: NetworkPolicy): void {
  const offered = offeredFeatures(problem, policy.features === 'paper').map(({ name }) => name);
  // A matrix may withhold these in all its runs, though only some have them.
  const names = [...new Set([...offered, 'anniversary', 'held', 'wealth'])];
  policy.without?.forEach((name, index) => {
    if (names.includes(name)) return;
    const message = `the features are ${names.join(', ')}; did you mean ${closest(name, names)}?`;
    throw new InputError(message, { key: ['policy', 'without', index] });
  });
  if (inputNames(selectFeatures(problem, policy), problem.instruments.length).length === 0) {
    throw new InputError('this withholds every feature', { key: ['policy', 'without'] });
  }
}
