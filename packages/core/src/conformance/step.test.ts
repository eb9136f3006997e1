import { pluginOf, testFaults } from './faults.fixture.js';
import { checkStep } from './index.js';

const evaluating = (request) => ({ run: (context) => context.evaluate({ paths: 100, levels: [0.9], ...request }) });
const giving = (result) => ({ run: async () => result });
const sound = { role: 'needs-policy', check: () => undefined, ...evaluating({}) };
const loop = { next: [] };
loop.next.push(loop);

testFaults((fault) => checkStep(pluginOf('step', () => ({ ...sound, ...fault }))), {}, [
  ['check', 'only an InputError', { check: (_, policy) => policy.network() }],
  ['run', 'no such file', { run: () => Promise.reject(new Error('no such file')) }],
  ['run', 'asks for 0.5 paths', evaluating({ paths: 0.5 })],
  ['run', 'between 0 and 1', evaluating({ levels: [95] })],
  ['run', 'must be text', { run: (context) => context.warn(1) }],
  ['result', 'must be an object', giving(undefined)],
  ['result', 'result.ratios.1 must be plain data with finite numbers, and is NaN', giving({ ratios: [1, NaN] })],
  ['result', 'is a Map', giving({ byLevel: new Map() })],
  ['result', 'contains itself', giving(loop)],
  ['role', 'not "evaluates"', { role: 'evaluates' }],
  ['role', 'must be needs-policy', { role: undefined }],
  ['role', 'must be trains', { role: undefined, run: (context) => context.train({}) }],
  ['role', 'never calls train', { role: 'trains', run: (context) => context.price({}) }],
]);
