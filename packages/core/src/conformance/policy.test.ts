import { InputError } from '../input-error.js';
import { counter, pluginOf, testFaults } from './faults.fixture.js';
import { checkPolicy } from './index.js';

const tick = counter();
const sound = {
  kind: 'rule',
  givesCapital: true,
  check: () => undefined,
  solve: () => ({ capital: 5, data: { share: 0.01 } }),
  rule:
    ({ data }) =>
    ({ prices }, [units]) =>
      units.set(prices[0].map((price) => data.share * price)),
};
const rule = (choose) => ({ rule: () => (observation, positions) => choose(positions[0], observation) });
const solution = (change) => ({ solve: () => ({ ...sound.solve(), ...change() }) });

function refuse() {
  throw new InputError('it needs options');
}

function keepsItsSolution() {
  let share = 0;
  return { ...solution(() => void (share = 1)), ...rule((units) => units.fill(share)) };
}

testFaults(
  (fault) => checkPolicy(pluginOf('policy', () => ({ ...sound, ...(typeof fault === 'function' ? fault() : fault) }))),
  {},
  [
    ['members', 'network or rule', { kind: 'baseline' }],
    ['members', 'scale-free or paper', { kind: 'network', features: 'raw' }],
    ['check', 'refuses the problem (it needs options)', { check: refuse }],
    ['solution', 'is a Float64Array', solution(() => ({ data: { table: new Float64Array(1) } }))],
    ['solution', 'has no capital', solution(() => ({ capital: undefined }))],
    ['solution', 'not NaN', solution(() => ({ capital: NaN }))],
    ['positions', 'is NaN on period 1', rule((units, { period }) => period === 0 && units.fill(1))],
    ['positions', 'only read its observation', rule((units, { wealth }) => units.set(wealth.fill(0)))],
    ['determinism', 'on another instance', keepsItsSolution],
    ['determinism', 'another solution', solution(() => ({ capital: tick() }))],
    ['paths apart', 'out of its block', rule((units, { prices }) => units.fill(prices[0][0]))],
  ],
);
