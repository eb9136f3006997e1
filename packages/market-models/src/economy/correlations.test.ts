import { createRandom } from '@longhedge/core';
import { factorOf, matrixOf } from './correlations.js';

const ABC = ['a', 'b', 'c'];
const dot = (x, y) => x.reduce((sum, value, k) => sum + value * (y[k] ?? 0), 0);

function expectFactor(names, matrix) {
  const lower = factorOf(names, matrix);
  const gaps = matrix.flatMap((row, i) => row.map((value, j) => Math.abs(dot(lower[i], lower[j]) - value)));
  expect(Math.max(...gaps)).toBeLessThan(1e-7);
}

/** The correlations that the refusal of a matrix advises. */
function advice(names, matrix) {
  try {
    factorOf(names, matrix);
  } catch ({ message }) {
    return JSON.parse(message.split('The nearest that is: ')[1].replace(/(\w+):/g, '"$1":'));
  }
  throw new Error('the matrix was accepted');
}

test.each([
  { a: { b: -0.2, c: 0.6 } },
  { a: { b: 1, c: 0.3 }, b: { c: 0.3 } },
  { a: { b: -1, c: 1 }, c: { b: -1 } },
  { a: { b: -0.5, c: -0.5 }, b: { c: -0.5 } },
  { c: { a: 0.6, b: 0.8 } },
])('the factor of %j multiplies back, though it may be singular', (given) => expectFactor(ABC, matrixOf(ABC, given)));

test('matrices of rank 3 have a factor', () => {
  const random = createRandom({ seed: 1, purpose: 'test', block: 0 });
  const names = [...'abcdefgh'];
  for (let trial = 0; trial < 200; trial++) {
    const vectors = names.map(() => ABC.map(() => random.normal()));
    expectFactor(
      names,
      vectors.map((x) => vectors.map((y) => dot(x, y) / Math.sqrt(dot(x, x) * dot(y, y)))),
    );
  }
});

test('the advice for the example of Higham (2002) is his, but for the margin that survives rounding', () => {
  const { b, c } = advice(ABC, matrixOf(ABC, { b: { a: 1, c: 1 } }));
  const gaps = [b.a - 0.7607, c.b - 0.7607, c.a - 0.1573];
  expect(Math.max(...gaps.map(Math.abs))).toBeLessThan(4e-4);
});

test.each([4, 6, 15])('the advice for %d shocks is accepted', (length) => {
  const random = createRandom({ seed: length, purpose: 'test', block: 0 });
  const names = Array.from({ length }, (_, i) => `s${i}`);
  const row = (i) => Object.fromEntries(names.slice(0, i).map((name) => [name, Math.tanh(3 * random.normal())]));
  const wild = matrixOf(names, Object.fromEntries(names.map((name, i) => [name, row(i)])));
  expectFactor(names, matrixOf(names, advice(names, wild)));
});

test('twins that differ on a third shock are refused', () => {
  expect(() => factorOf(ABC, matrixOf(ABC, { a: { b: 1, c: 0.3 }, b: { c: 0.301 } }))).toThrow('not positive');
});

test.each([
  [{ d: { a: 0.1 } }, 'there is no asset "d"', ['d']],
  [{ a: { rates: 0.1 } }, 'rates do not move', ['a', 'rates']],
  [{ a: { a: 0.5 } }, 'with itself', ['a', 'a']],
  [{ a: { b: 0.1 }, b: { a: 0.2 } }, 'given twice', ['b', 'a']],
])('%j is refused', (given, words, key) => {
  const refusal = { message: expect.stringContaining(words), key: ['correlations', ...key] };
  expect(() => matrixOf(ABC, given)).toThrow(expect.objectContaining(refusal));
});
