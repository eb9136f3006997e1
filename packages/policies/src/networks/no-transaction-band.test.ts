import type { NetworkPolicy } from '@longhedge/core';
import { affine, gaps, type Reference } from './network.fixture.js';
import { noTransactionBand } from './no-transaction-band.js';

const create = (without: string[] = []) =>
  noTransactionBand.create(
    { units: [6], features: 'scale-free', without, activation: 'tanh' },
    { data: undefined },
  ) as NetworkPolicy;

test('buys up to the band, sells down to it and rests inside it, with the gradient of that rule', async () => {
  const moves = new Set<number>();
  const reference: Reference = ([a, b, c, d], inputs) => {
    let held = [0, 0, 0, 0];
    return inputs.map((signal) => {
      const band = affine(affine(signal, a, b).map(Math.tanh), c, d);
      held = held.map((units, i) => {
        const [gap, reach] = [band[i] - units, Math.abs(band[4 + i])];
        const move = Math.abs(gap) > reach ? Math.sign(gap) : 0;
        moves.add(move);
        return move === 0 ? units : band[i] - move * reach;
      });
      return held;
    });
  };
  const found = await gaps(create().network({ inputs: 3, instruments: 4 }), 3, reference, 4);
  expect(Math.max(found.positions, found.gradient)).toBeLessThan(1e-5);
  expect(moves).toEqual(new Set([-1, 0, 1]));
});

test('ends in a centre and a width for each instrument, and a band without weights', () => {
  const { layers, weights } = create().network({ inputs: 4, instruments: 3 });
  expect(layers?.slice(1)).toEqual([
    { type: 'dense', units: 6, activation: 'linear' },
    { type: 'band', units: 3 },
  ]);
  expect(weights.slice(2)).toEqual([
    { name: 'output.matrix', shape: [6, 6], output: true },
    { name: 'output.bias', shape: [6], output: true },
  ]);
});

test.each([[['wealth']], [['wealth', 'held']]])('told to do without %j, it never sees what is held', (without) => {
  expect(create(without).without).toEqual(['wealth', 'held']);
});
