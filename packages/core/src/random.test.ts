import { createRandom } from './random.js';

const key = { seed: 1, purpose: 'test', block: 0 };
const draw = (changes, count = 4) => {
  const random = createRandom({ ...key, ...changes });
  return Array.from({ length: count }, () => random.uniform());
};

test('equal keys give equal numbers, and any other key gives other ones', () => {
  expect(draw({})).toEqual(draw({}));
  const others = [{}, { seed: 2 }, { seed: 1 + 2 ** 32 }, { purpose: 'train' }, { block: 1 }, { seed: 0, block: 1 }];
  expect(new Set(others.flatMap((changes) => draw(changes))).size).toBe(4 * others.length);
});

test('the first numbers of neighbouring blocks are uniform and uncorrelated', () => {
  const count = 100_000;
  const first = Array.from({ length: count + 1 }, (_, block) => draw({ block }, 1)[0] - 0.5);
  const mean = (term) => first.slice(1).reduce((sum, x, i) => sum + term(x, first[i]), 0) / count;
  expect(Math.abs(mean((x) => x))).toBeLessThan(4 * Math.sqrt(1 / 12 / count));
  expect(Math.abs(mean((x, before) => x * before))).toBeLessThan(4 / 12 / Math.sqrt(count));
});

test('normals have the right probabilities, out into the tail', () => {
  const count = 4_000_000;
  const random = createRandom(key);
  const sample = Float64Array.from({ length: count }, () => random.normal());
  const beyond = [
    [0, 0.5],
    [0.1, 0.460172163],
    [1, 0.158655254],
    [2, 0.022750132],
    [3, 0.001349898],
    [3.7, 0.0001078],
    [4.2, 0.000013346],
  ];
  for (const [x, probability] of beyond) {
    for (const sign of [1, -1]) {
      const share = sample.reduce((sum, z) => sum + (sign * z > x ? 1 : 0), 0) / count;
      expect(Math.abs(share - probability)).toBeLessThan(4 * Math.sqrt((probability * (1 - probability)) / count));
    }
  }
  expect(Math.abs(sample.reduce((sum, z) => sum + z * z, 0) / count - 1)).toBeLessThan(4 * Math.sqrt(2 / count));
});
