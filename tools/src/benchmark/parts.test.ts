import { renderParts } from './parts.js';

test('each part that ran is reported alone, with its run and its own targets', () => {
  const parts = renderParts({
    version: 1,
    date: '2020-03-16T09:30:00.000Z',
    machine: { processor: 'a processor', node: 'v20.19.0', load: 0 },
    packages: ['jax==0.10.2'],
    update: {},
    memory: { native: [100e6, 105e6] },
    startUp: { node: [0.04], validate: [0.5] },
  });
  expect(Object.keys(parts)).toEqual(['memory', 'startUp']);
  expect(parts.memory).toMatch(/^Run of 2020-03-16\. Two cores of a processor/);
  expect(parts.memory).toMatch(/1\.05× .* met/);
  expect(parts.memory).not.toMatch(/validate|jax|^#/m);
  expect(parts.startUp).toMatch(/12\.5× .* missed/);
});
