import { definePolicy, demandPaths, type Problem, type Rule } from '@longhedge/core';
import { hasRecursion, recursionReader, solveByRecursion } from '../greeks/by-recursion.js';
import { checkSample, solveByRegression } from '../greeks/by-regression.js';
import type { Reader } from '../greeks/reader.js';
import { measureRoles, ROLES, type Role } from '../greeks/roles.js';
import { Scenarios } from '../greeks/scenarios.js';
import { isListOf, surfaceReader, type Surfaces } from '../greeks/surface.js';
import { Trader, type Frictions } from '../greeks/trading.js';
import { tuneFrictions } from '../greeks/tuning.js';
import { damaged, type Table } from '../recursion/table.js';

/** The solution, as JSON. It has a `table` from the recursion or `surfaces` from the regression. */
type Greeks = {
  readonly version: 1;
  readonly table?: Table;
  readonly surfaces?: Surfaces;
  /** Left out when the recursion serves and trading is free. */
  readonly roles?: readonly Role[];
  /** Left out when no instrument has a cost or limits. */
  readonly frictions?: Frictions;
};

const hasFrictions = ({ instruments }: Problem): boolean => instruments.some(({ cost, limits }) => cost || limits);

function isForEach<Item>(list: readonly Item[], { instruments }: Problem, valid: (item: Item) => boolean): boolean {
  return isListOf(list, valid) && list.length === instruments.length;
}

function rolesOf({ roles = [] }: Greeks, problem: Problem): readonly Role[] {
  if (!isForEach(roles, problem, (role) => ROLES.includes(role))) throw damaged();
  return roles;
}

function readerOf(data: Greeks, problem: Problem): Reader {
  if (data?.version !== 1) throw damaged();
  if (data.table) return recursionReader(data.table, problem);
  return surfaceReader(data.surfaces as Surfaces, rolesOf(data, problem), problem);
}

function solve(problem: Problem, recurses: boolean, paths?: number, aversion?: number): Greeks {
  const table = recurses && { table: solveByRecursion(problem) };
  if (table && !hasFrictions(problem)) return { version: 1, ...table };
  const scenarios = new Scenarios({ ...problem, claim: problem.claim.approximation ?? problem.claim });
  const roles = measureRoles(scenarios);
  const free = { version: 1, roles, ...(table || { surfaces: solveByRegression(scenarios, roles, paths) }) } as const;
  if (!hasFrictions(problem)) return free;
  return { ...free, frictions: tuneFrictions(scenarios, roles, readerOf(free, problem), aversion) };
}

function rule(data: Greeks, problem: Problem): Rule {
  const read = readerOf(data, problem);
  const { frictions } = data;
  if (!frictions) {
    let liability = new Float64Array(0);
    return (observation, positions) => {
      if (liability.length < observation.count) liability = new Float64Array(observation.count);
      read(observation, positions, liability);
    };
  }
  const { aversion, variances, rhos } = frictions;
  const isValid =
    Number.isFinite(aversion) &&
    aversion > 0 &&
    isForEach(variances, problem, (variance) => Number.isFinite(variance) && variance >= 0) &&
    isForEach(rhos, problem, Number.isFinite);
  if (!isValid) throw damaged();
  const trader = new Trader(problem, rolesOf(data, problem), frictions, read);
  return (observation, positions) => {
    const held = observation.instruments.map((instrument) => instrument.held);
    trader.prepare(observation);
    trader.trade(observation, held, aversion, positions);
  };
}

/**
 * Greek matching, with sensitivities to moves of one period's size: the positions whose gain over the coming period is
 * nearest, in least squares, to the change in the claim's risk-neutral value. As periods shorten, they come to match
 * its delta to each asset, its rho, its gamma and its vega, as far as the instruments can.
 */
export const greeks = definePolicy({
  type: 'greeks',
  description:
    "Matches the liability's delta to each asset, its rho, gamma and vega with all the instruments, within their " +
    'limits, and with a no-trade band under costs.',
  supports: ['random-rates', 'dividends', 'several-assets'],
  schema: {
    properties: {
      method: {
        description:
          'How the liability is valued. `auto` takes an exact recursion where the market, the claim and the ' +
          'instruments allow one. `regression` simulates paths, and serves every hedge.',
        enum: ['auto', 'regression'],
        default: 'auto',
      },
      paths: {
        description:
          'The number of paths that the regression simulates. When left out, from 2,048 to 32,768: more for more ' +
          'states and instruments, and fewer for very many dates or contracts.',
        type: 'integer',
        minimum: 256,
        maximum: 1_000_000,
      },
      aversion: {
        description:
          'Absolute risk aversion, per unit of money at maturity. More of it narrows the no-trade band. When left ' +
          'out, the band is the one of least mean squared error.',
        type: 'number',
        minimum: 1e-15,
        maximum: 1e6,
      },
    },
  },
  create({ method, paths, aversion }) {
    const recurses = (problem: Problem): boolean => method === 'auto' && hasRecursion(problem);
    return {
      kind: 'rule',
      check(problem) {
        if (!recurses(problem)) checkSample(problem, paths);
        if (!recurses(problem) || hasFrictions(problem)) demandPaths(problem.market, 'train');
      },
      solve: (problem) => ({ data: solve(problem, recurses(problem), paths, aversion) }),
      rule: ({ data }, problem) => rule(data as Greeks, problem),
      target: ({ data }, problem) => readerOf(data as Greeks, problem),
      tradesTarget: ({ data }) => !(data as Greeks).frictions,
    };
  },
});
