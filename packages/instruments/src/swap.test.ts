import { bond } from './bond.js';
import { near, quoteOnCurve } from './curve.fixture.js';
import { swap } from './swap.js';

test.each([1, 10])('on a certain curve a swap of %d years gains nothing, and has the rho of its bonds', (tenor) => {
  const strip = Array.from({ length: tenor }, (_, j) => quoteOnCurve(bond, { tenor: j + 1 }));
  const sum = (field, period) => strip.reduce((total, quotes) => total + quotes[field][period], 0);
  const last = strip.at(-1);
  const { begin, end, rho } = quoteOnCurve(swap, { tenor });
  expect([...begin, ...end]).toEqual(near(Array(8).fill(0)));
  expect(rho).toEqual(
    near(
      last.rho.map((own, i) => own + ((100 - last.begin[i]) / sum('begin', i)) * sum('rho', i)),
      6,
    ),
  );
});
