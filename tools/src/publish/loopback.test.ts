import { requireLoopback } from './loopback.js';

const LOCAL = 'http://127.0.0.1:4873/';
const core = { name: '@longhedge/core', version: '1.0.0', publishConfig: { access: 'public' } };

test('publishing to loopback is allowed', () => {
  expect(() => requireLoopback(LOCAL, [core])).not.toThrow();
});

test.each([
  'https://example.invalid/',
  'http://127.0.0.1.example.invalid/',
  'http://127.0.0.1@example.invalid/',
  'undefined',
])('publishing to %s is refused', (registry) => {
  expect(() => requireLoopback(registry, [core])).toThrow('not on 127.0.0.1');
});

test.each(['registry', '@longhedge:registry'])('a package with its own %s is refused', (key) => {
  const redirected = { ...core, publishConfig: { [key]: 'https://example.invalid/' } };
  expect(() => requireLoopback(LOCAL, [core, redirected])).toThrow('a registry of its own');
});

test('a package that the scope does not route is refused', () => {
  expect(() => requireLoopback(LOCAL, [{ ...core, name: 'core' }])).toThrow('outside the @longhedge scope');
});
