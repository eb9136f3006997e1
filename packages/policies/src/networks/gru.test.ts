import type { NetworkPolicy } from '@longhedge/core';
import { gru } from './gru.js';
import { affine, gaps, sigmoid, type Reference } from './network.fixture.js';

const network = (units: number[]) =>
  (gru.create({ units, features: 'scale-free', without: [] }, { data: undefined }) as NetworkPolicy).network({
    inputs: 3,
    instruments: 2,
  });

function layer(matrix: number[], bias: number[], signals: number[][]) {
  const units = bias.length / 3;
  let output = new Array<number>(units).fill(0);
  return signals.map((signal) => {
    const a = affine(output, matrix, new Array<number>(bias.length).fill(0));
    const b = affine(signal, matrix.slice(units * bias.length), bias);
    output = output.map((last, u) => {
      const update = sigmoid(a[units + u] + b[units + u]);
      return update * last + (1 - update) * Math.tanh(b[2 * units + u] + sigmoid(a[u] + b[u]) * a[2 * units + u]);
    });
    return output;
  });
}

const reference: Reference = ([matrix, bias, ...rest], inputs) =>
  rest.length > 0 ? reference(rest, layer(matrix, bias, inputs)) : inputs.map((row) => affine(row, matrix, bias));

test.each([[[1]], [[5, 3]]])('with units %j its positions and gradients are those of a plain GRU', async (units) => {
  const found = await gaps(network(units), 3, reference);
  expect(Math.max(found.positions, found.gradient)).toBeLessThan(1e-5);
});

test('describes its layers and weights', () => {
  const { layers, weights } = network([5]);
  expect(layers?.[0]).toEqual({ type: 'gru', units: 5 });
  expect(weights.slice(0, 2)).toEqual([
    { name: 'gru1.matrix', shape: [8, 15], parts: 3 },
    { name: 'gru1.bias', shape: [15] },
  ]);
});
