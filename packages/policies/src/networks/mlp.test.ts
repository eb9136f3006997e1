import type { NetworkPolicy } from '@longhedge/core';
import { mlp } from './mlp.js';
import { affine, gaps } from './network.fixture.js';

test.each([
  ['relu', (x: number) => Math.max(x, 0)],
  ['tanh', Math.tanh],
] as const)('with %s its positions and gradients are those of plain dense layers', async (activation, apply) => {
  const policy = mlp.create({ units: [7, 5], features: 'scale-free', without: [], activation }, { data: undefined });
  const network = (policy as NetworkPolicy).network({ inputs: 3, instruments: 1 });
  const { positions, gradient } = await gaps(network, 3, ([a, b, c, d, e, f], inputs) =>
    inputs.map((signal) => affine(affine(affine(signal, a, b).map(apply), c, d).map(apply), e, f)),
  );
  expect(positions).toBeLessThan(1e-5);
  expect(gradient).toBeLessThan(1e-5);
  expect(network.layers).toEqual([
    { type: 'dense', units: 7, activation },
    { type: 'dense', units: 5, activation },
    { type: 'dense', units: 1, activation: 'linear' },
  ]);
});
