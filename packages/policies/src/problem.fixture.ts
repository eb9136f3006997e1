import type { Claim, Grid, Instrument, Market, Plugin, Problem, Quadrature, RulePolicy } from '@longhedge/core';
import { createSchedule, InputError } from '@longhedge/core';
import { delta } from './rules/delta.js';

const unused = (): never => {
  throw new Error('recursions need no simulation');
};

export const SPOT = 80;

/** By the midpoint rule, to 1e-6. */
export function normalCdf(z: number) {
  let sum = 0;
  for (let i = 0.5; i < 2000; i++) sum += Math.exp(-(((z * i) / 2000) ** 2) / 2);
  return 0.5 + (sum * z) / 2000 / Math.sqrt(2 * Math.PI);
}

/** A yearly tree. Its short rate rises by `slope` a year. */
export function tree(growths: number[], probabilities: number[], slope = 0): Market {
  return {
    spot: SPOT,
    discount: (time) => Math.exp(-0.02 * time - (slope * time * time) / 2),
    simulate: unused,
    quadrature: () => ({ logReturns: Float64Array.from(growths, Math.log), weights: Float64Array.from(probabilities) }),
  };
}

export const binomial = (slope = 0) => tree([1.25, 0.85], [0.6, 0.4], slope);
export const fourWay = (slope = 0) => tree([1.4, 1.12, 0.93, 0.7], [0.2, 0.4, 0.3, 0.1], slope);

export function lognormal(volatility: number, drift = 0.08, rate = 0.03): Market {
  const under = (growth: number) => (years: number) => {
    const scores = Float64Array.from({ length: 401 }, (_, k) => (k - 200) / 25);
    const densities = scores.map((z) => Math.exp((-z * z) / 2));
    const total = densities.reduce((a, b) => a + b);
    const mean = (growth - volatility ** 2 / 2) * years;
    return {
      logReturns: scores.map((z) => mean + volatility * Math.sqrt(years) * z),
      weights: densities.map((density) => density / total),
    } satisfies Quadrature;
  };
  return {
    spot: SPOT,
    discount: (time) => Math.exp(-rate * time),
    simulate: unused,
    quadrature: under(drift),
    pricing: { simulate: unused, option: unused, quadrature: under(rate) },
  };
}

function claimOn(years: number, level: number, rest: Pick<NonNullable<Claim['reduced']>, 'advance' | 'cashFlow'>) {
  return {
    years,
    states: [{ name: 'level', scale: 'level' }],
    evaluate: unused,
    reduced: { state: 'level', initial: Math.log(level / SPOT), ...rest },
  } satisfies Claim;
}

export const put = (strike: number, years: number): Claim =>
  claimOn(years, strike, {
    advance: (x, logReturn) => x - logReturn,
    cashFlow: (x, date, { steps }) => (date === steps ? Math.max(Math.expm1(x), 0) : 0),
  });

/** At the money, in a market whose spot is `strike`. */
export function europeanCall(strike: number, years: number): Claim {
  const claim = put(strike, years);
  const cashFlow = (x: number, date: number, { steps }: Grid) => (date === steps ? Math.max(-Math.expm1(x), 0) : 0);
  return { ...claim, reduced: claim.reduced && { ...claim.reduced, initial: 0, cashFlow } };
}

/** A put on the running maximum before maturity, less a fee of 1% of the price on every date, today included. */
export const lookbackWithFee = (years: number): Claim =>
  claimOn(years, SPOT, {
    advance: (x, logReturn, date, { steps }) => (date < steps ? Math.max(x - logReturn, 0) : x - logReturn),
    cashFlow: (x, date, { steps }) => (date === steps ? Math.max(Math.expm1(x), 0) : 0) - 0.01,
  });

export function instrument(label: string, begin: (period: number) => number, end: (growth: number) => number) {
  return {
    label,
    expires: () => true,
    quote: unused,
    reduced: (period) => ({ begin: begin(period), delta: 1, end }),
  } satisfies Instrument;
}

export const stock = instrument(
  'stock',
  () => 1,
  (growth) => growth,
);

export const call = instrument(
  'call',
  () => 0.09,
  (growth) => Math.max(growth - 1, 0),
);

export function problemOf(market: Market, claim: Claim, instruments: Instrument[] = [stock], perYear = 1): Problem {
  const frequencies = [market.frequency, claim.frequency].filter((frequency) => frequency !== undefined);
  return { market, claim, instruments, schedule: createSchedule(claim.years, perYear, frequencies) };
}

type Baseline = Plugin<'policy', Record<never, never>>;

export const deltaWith = (parameters: Partial<Parameters<typeof delta.create>[0]> = {}): Baseline => ({
  ...delta,
  create: (_, context) => delta.create({ method: 'auto', ...parameters }, context),
});

export const policyOf = (plugin: Baseline) => plugin.create({}, { data: undefined }) as RulePolicy;

/** The `InputError` with which a baseline refuses a problem, if it does. */
export function refusal(plugin: Baseline, problem: Problem) {
  try {
    return policyOf(plugin).check?.(problem);
  } catch (error) {
    if (InputError.is(error)) return { key: error.key, message: error.message };
    throw error;
  }
}

export interface Situation {
  period: number;
  price: number;
  level: number;
  wealth?: number;
  deltas?: number[];
  held?: number;
}

/** Solves a problem, sends the solution through JSON, and returns its rule for one path. */
export function solved(plugin: Baseline, problem: Problem) {
  const policy = policyOf(plugin);
  const solution = JSON.parse(JSON.stringify(policy.solve(problem)));
  const rule = policy.rule(solution, problem);
  const one = (value: number) => Float64Array.of(value);
  const positions = ({ period, price, level, wealth = 0, deltas = [1], held = 0 }: Situation) => {
    const into = problem.instruments.map(() => one(NaN));
    const instruments = into.map((_, i) => ({ price: one(NaN), delta: one(deltas[i]), held: one(held) }));
    const states = { marketStates: {}, claimStates: { level: one(level) } };
    rule({ period, count: 1, prices: [one(price)], wealth: one(wealth), instruments, ...states }, into);
    return into.map(([units]) => units);
  };
  return { capital: solution.capital as number, positions };
}

/**
 * Runs a self-financing hedge of `lookbackWithFee` down every branch of a yearly tree, in money and with no reduced
 * state. Returns each leaf's probability and error.
 */
export function leaves(problem: Problem, capital: number, positions: (at: Situation, branch: string) => number[]) {
  const { market, instruments, schedule } = problem;
  const { logReturns, weights } = market.quadrature?.(1) ?? unused();
  const walk = (
    at: Required<Omit<Situation, 'deltas' | 'held'>>,
    branch: string,
    probability: number,
  ): [number, number][] => {
    const { period, price, level, wealth } = at;
    if (period === schedule.periods) return [[probability, Math.max(level - price, 0) - wealth]];
    const units = positions(at, branch);
    const quotes = instruments.map((each) => each.reduced?.(period) ?? unused());
    const cash = quotes.reduce((rest, { begin }, i) => rest - units[i] * price * begin, wealth);
    const interest = market.discount(period) / market.discount(period + 1);
    return Array.from(logReturns, Math.exp).flatMap((growth, k) => {
      const held = quotes.reduce((sum, quote, i) => sum + units[i] * price * quote.end(growth), cash * interest);
      const next = { period: period + 1, price: price * growth, wealth: held + 0.01 * price * growth };
      const ratchet = next.period < schedule.periods ? Math.max(level, next.price) : level;
      return walk({ ...next, level: ratchet }, branch + k, probability * weights[k]);
    });
  };
  return walk({ period: 0, price: SPOT, level: SPOT, wealth: capital + 0.01 * SPOT }, '', 1);
}

export const worstError = (results: [number, number][]) => Math.max(...results.map(([, error]) => Math.abs(error)));
