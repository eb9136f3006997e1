import type { Problem } from '@longhedge/core';
import { Matrix, solve } from 'ml-matrix';
import { binomial, call, fourWay, leaves, lognormal, lookbackWithFee, problemOf } from '../problem.fixture.js';
import { put, refusal, solved, SPOT, stock, worstError } from '../problem.fixture.js';
import { varianceOptimal } from './variance-optimal.js';

const weighted = (results: [number, number][]) => results.map(([probability, error]) => Math.sqrt(probability) * error);

/** One least-squares problem in every position on every branch of the tree, and in the capital unless it is given. */
function bruteForce(problem: Problem, capital?: number) {
  const branches: string[] = [];
  const errors = (money: number, branch?: string, index?: number) =>
    weighted(
      leaves(problem, money, (_, at) => problem.instruments.map((_, i) => Number(at === branch && i === index))),
    );
  leaves(problem, 0, (_, branch) => problem.instruments.map(() => branches.push(branch)));
  const base = errors(capital ?? 0);
  const bumped = branches.map((branch, i) => errors(capital ?? 0, branch, i % problem.instruments.length));
  if (capital === undefined) bumped.push(errors(1));
  const design = new Matrix(bumped.map((column) => column.map((value, leaf) => base[leaf] - value))).transpose();
  const best = solve(design, Matrix.columnVector(base));
  const rmse = Matrix.columnVector(base).sub(design.mmul(best)).norm();
  return { rmse, first: best.get(0, 0), capital: capital ?? best.get(branches.length, 0) };
}

describe.each([[[stock]], [[stock, call]]])('on an incomplete tree with a rising rate (%#)', (instruments) => {
  const problem = problemOf(fourWay(0.01), lookbackWithFee(3), instruments);

  test.each([undefined, 0, 25])('it is the least-squares solution at capital %p', (given) => {
    const { capital: own, positions } = solved(varianceOptimal, problem);
    const capital = given ?? own;
    const best = bruteForce(problem, given);
    expect(capital).toBeCloseTo(best.capital, 4);
    expect(Math.hypot(...weighted(leaves(problem, capital, positions)))).toBeCloseTo(best.rmse, 5);
    const [first] = positions({ period: 0, price: SPOT, level: SPOT, wealth: capital + 0.01 * SPOT });
    expect(first).toBeCloseTo(best.first, 4);
  });
});

test('replicates in a binomial market', () => {
  const problem = problemOf(binomial(), lookbackWithFee(4));
  const { capital, positions } = solved(varianceOptimal, problem);
  expect(worstError(leaves(problem, capital, positions))).toBeLessThan(1e-4);
});

test('with no volatility it holds nothing', () => {
  const { positions } = solved(varianceOptimal, problemOf(lognormal(0, 0.03), put(120, 2)));
  expect(positions({ period: 1, price: 90, level: 120, wealth: 3 })).toEqual([0]);
});

test.each([
  [{ cost: 0.001 }, ['cost'], /remove the cost of call/],
  [{ limits: [-1, 1] as const }, ['limits'], /remove the limits of call/],
  [{ reduced: undefined }, [], /outlive/],
])('refuses an instrument with %j', (change, key, reason) => {
  expect(refusal(varianceOptimal, problemOf(fourWay(), put(90, 2), [stock, { ...call, ...change }]))).toEqual({
    key: ['hedge', 'instruments', 1, ...key],
    message: expect.stringMatching(reason),
  });
});

test('refuses returns that are not independent, and accepts a zero cost', () => {
  const market = { ...fourWay(), quadrature: undefined };
  expect(refusal(varianceOptimal, problemOf(market, put(90, 2)))?.message).toMatch(/independent/);
  expect(refusal(varianceOptimal, problemOf(fourWay(), put(90, 2), [{ ...stock, cost: 0 }]))).toBeUndefined();
});
