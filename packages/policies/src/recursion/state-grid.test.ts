import { NODES, readCurve, StateGrid } from './state-grid.js';

const grid = new StateGrid({ reach: 2, core: 0.05 });
const cubic = (z: number) => 1 - 2 * z + 0.5 * z ** 2 - 0.1 * z ** 3;

test('reads a cubic in the ratio exactly, in every piece and by both routes', () => {
  const values = grid.states.map((x) => cubic(Math.exp(x)));
  const curve = grid.fit(values);
  for (let piece = 1; piece < NODES; piece++) {
    const x = 0.3 * grid.states[piece - 1] + 0.7 * grid.states[piece];
    expect(grid.piece(x)).toBe(piece);
    expect(grid.interpolate(values, Math.exp(x))).toBeCloseTo(cubic(Math.exp(x)), 10);
    expect(readCurve(curve, piece, grid.offset(piece, Math.exp(x)))).toBeCloseTo(cubic(Math.exp(x)), 10);
  }
  const z = Math.exp(grid.states[200]);
  expect(grid.slope(curve, 200)).toBeCloseTo(z * (-2 + z - 0.3 * z ** 2), 9);
});

test.each([0, 1e-9, Math.exp(-2), Math.exp(2), 1e4])('continues an affine function to the ratio %p', (ratio) => {
  const values = grid.states.map((x) => 3 * Math.exp(x) - 1);
  expect(grid.interpolate(values, ratio)).toBeCloseTo(3 * ratio - 1, 7);
  const piece = grid.piece(Math.log(ratio));
  expect(readCurve(grid.fit(values), piece, grid.offset(piece, ratio))).toBeCloseTo(3 * ratio - 1, 7);
});
