import type { NetworkPolicy } from '@longhedge/core';
import { lstm } from './lstm.js';
import { affine, gaps, sigmoid, type Reference } from './network.fixture.js';

const create = (units: number[]) =>
  lstm.create({ units, features: 'paper', without: ['ratchet'] }, { data: undefined }) as NetworkPolicy;

const reference: Reference = (weights, inputs) => {
  let signals = inputs;
  for (let at = 0; at < weights.length - 2; at += 2) {
    const units = weights[at + 1].length / 4;
    let output = new Array<number>(units).fill(0);
    let cell = output;
    signals = signals.map((signal) => {
      const gates = affine([...output, ...signal], weights[at], weights[at + 1]);
      cell = cell.map((c, u) => sigmoid(gates[units + u]) * c + sigmoid(gates[u]) * Math.tanh(gates[2 * units + u]));
      output = cell.map((c, u) => sigmoid(gates[3 * units + u]) * Math.tanh(c));
      return output;
    });
  }
  return signals.map((signal) => affine(signal, weights[weights.length - 2], weights[weights.length - 1]));
};

test.each([[[1]], [[5, 3]]])('with units %j its positions and gradients are those of a plain LSTM', async (units) => {
  const { positions, gradient } = await gaps(create(units).network({ inputs: 3, instruments: 2 }), 3, reference);
  expect(positions).toBeLessThan(1e-5);
  expect(gradient).toBeLessThan(1e-5);
});

test('describes its features, layers and weights', () => {
  const policy = create([5, 3]);
  const { layers, weights } = policy.network({ inputs: 4, instruments: 2 });
  expect(policy).toMatchObject({ features: 'paper', without: ['ratchet'] });
  expect(layers).toEqual([
    { type: 'lstm', units: 5 },
    { type: 'lstm', units: 3 },
    { type: 'dense', units: 2, activation: 'linear' },
  ]);
  expect(weights).toEqual([
    { name: 'lstm1.matrix', shape: [9, 20], parts: 4 },
    { name: 'lstm1.bias', shape: [20] },
    { name: 'lstm2.matrix', shape: [8, 12], parts: 4 },
    { name: 'lstm2.bias', shape: [12] },
    { name: 'output.matrix', shape: [3, 2], output: true },
    { name: 'output.bias', shape: [2], output: true },
  ]);
});
