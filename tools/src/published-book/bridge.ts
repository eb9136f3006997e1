import { join } from 'node:path';
import { createRandom } from '@longhedge/core';
import { FUND_FEES } from '../synthetic/in-force.js';
import { CONVENTIONS, MONTHS, prepare, type Assumptions } from './conventions.js';
import { cellsOf, type Policy } from './policies.js';

const VOLATILITIES = [0.1514, 0.2052, 0.1705, 0.0429, 0.005];
/** Below the diagonal. */
const CORRELATIONS = [[], [0.7619], [0.5571, 0.4433], [0.2369, 0.1303, 0.1505], [-0.0383, -0.0334, -0.0347, 0.036]];

export const TABLES = { M: 'mortality/1996iammale.csv', F: 'mortality/1996iamfemale.csv' };
export const CURVE = 'books/ForwardCurve.csv';

function cholesky(): number[][] {
  const rows: number[][] = [];
  for (const correlations of CORRELATIONS) {
    const row: number[] = [];
    correlations.forEach((correlation, j) => {
      row.push((correlation - row.reduce((sum, value, k) => sum + value * rows[j][k], 0)) / rows[j][j]);
    });
    rows.push([...row, Math.sqrt(1 - row.reduce((sum, value) => sum + value * value, 0))]);
  }
  return rows;
}

/** Each fund's growth to the end of each month on one path, after its own fee. */
function fundPaths(path: number, forwards: readonly number[], mixes: readonly number[][]): Float64Array[] {
  const [random, factors] = [createRandom({ seed: 1, purpose: 'published book', block: path }), cholesky()];
  const funds = mixes.map(() => new Float64Array(MONTHS + 1).fill(1));
  for (let month = 0; month < MONTHS; month++) {
    const normals = VOLATILITIES.map(() => random.normal());
    const returns = VOLATILITIES.map((volatility, index) => {
      const shock = factors[index].reduce((sum, factor, k) => sum + factor * normals[k], 0);
      return Math.exp((forwards[month] - volatility ** 2 / 2) / 12 + (volatility * shock) / Math.sqrt(12));
    });
    funds.forEach((growth, fund) => {
      const mix = mixes[fund].reduce((sum, weight, index) => sum + weight * returns[index], 0);
      growth[month + 1] = growth[month] * mix * (1 - FUND_FEES[fund] / 12);
    });
  }
  return funds;
}

/** By product: `[switched][path]`, the value of its policies with so many of the conventions switched to ours. */
export function bridge(data: string, policies: readonly Policy[], paths: number): Map<string, Float64Array[]> {
  const rates = (file: string): Map<number, number> =>
    new Map(cellsOf(join(data, file)).map(([age, rate]) => [+age, +rate]));
  const assumptions: Assumptions = {
    forwards: cellsOf(join(data, CURVE)).slice(2).map(Number),
    deathRates: { M: rates(TABLES.M), F: rates(TABLES.F) },
  };
  const mixes = cellsOf(join(data, 'books/FundMap.csv'))
    .slice(1)
    .map((cells) => cells.slice(1).map(Number));
  const stages = [...Array(CONVENTIONS.length + 1).keys()];
  const values = new Map(policies.map(({ code }) => [code, stages.map(() => new Float64Array(paths))]));
  const prepared = policies.map((policy) => stages.map((switched) => prepare(policy, assumptions, switched)));
  const growth = new Float64Array(MONTHS + 1);
  for (let path = 0; path < paths; path++) {
    const funds = fundPaths(path, assumptions.forwards, mixes);
    policies.forEach((policy, index) => {
      growth.fill(0);
      policy.funds.forEach((money, fund) => {
        for (let month = 0; money > 0 && month <= MONTHS; month++) growth[month] += money * funds[fund][month];
      });
      values.get(policy.code)?.forEach((sums, switched) => (sums[path] += prepared[index][switched](growth)));
    });
  }
  return values;
}
