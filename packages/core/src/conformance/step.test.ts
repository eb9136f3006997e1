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

describe('present', () => {
  const table = (rows) => ({
    sections: [{ title: 'Mine', parts: [{ kind: 'table', columns: ['Run', 'RMSE'], rows }] }],
  });
  const check = (present) => checkStep({ ...pluginOf('step', () => sound), present });
  let calls = 0;

  test('is checked on the result of the step', async () => {
    expect(await check((outcomes) => table(outcomes.map(({ name, result }) => [name, result.rmse])))).toContain(
      'present',
    );
  });

  test.each([
    ['no such field', () => Promise.reject(new Error('no such field'))],
    ['presentation must be an object', () => undefined],
    ['parts[0].rows[0] must be a list of 2 cells', () => table([['a']])],
    ['rows[0][1].value must be a number', () => table([['a', { value: '1' }]])],
    ['kind must be one of', () => ({ sections: [{ title: '', parts: [{ kind: 'pie' }] }] })],
    ['run must be the id of one of the runs', () => ({ sections: [], figures: [{ run: 'z', name: 'x', value: 1 }] })],
    ['the same for the same outcomes', () => table([['a', calls++]])],
  ])('fails with: %s', (message, present) => expect(check(present)).rejects.toThrow(message));
});
