import { counter, pluginOf, testFaults } from './faults.fixture.js';
import { checkInstrument } from './index.js';
import { stock } from './reference.js';

const tick = counter();
const after =
  (spoil, rest = {}) =>
  (sound) => ({
    ...rest,
    quote(paths, into) {
      const before = into.end[0];
      sound.quote(paths, into);
      spoil({ ...into, count: paths.count, price: paths.prices[0], before });
    },
  });
const reduced = (change) => (sound) => ({ reduced: () => ({ ...sound.reduced(), ...change }) });
const rolls = { expires: () => true };

function create(fault, schedule) {
  const sound = stock(schedule);
  return { ...sound, ...fault(sound) };
}

testFaults(
  (fault) => checkInstrument(pluginOf('instrument', (_, { schedule }) => create(fault, schedule))),
  () => ({}),
  [
    ['members', 'label must be', () => ({ label: '' })],
    ['members', 'cost must be', () => ({ cost: -0.01 })],
    ['members', 'limits must be', () => ({ limits: [1, -1] })],
    ['members', 'asset must be', () => ({ asset: 1 })],
    ['members', 'notional must be', () => ({ notional: 0 })],
    ['martingale', 'mean discounted gain', () => ({ margined: true })],
    ['no look ahead', 'rho on period 0', after(({ rho, end }) => rho?.set(end))],
    ['members', 'expires(0)', () => ({ expires: () => undefined })],
    ['shapes', 'end is NaN on period 0', after(({ end, before }) => (end[0] += before))],
    ['shapes', 'when no delta is asked for', after(({ begin, delta }) => delta || begin.fill(1))],
    ['input kept', 'only read the paths', after(({ price }) => price.fill(1, -1))],
    ['determinism', 'on another instance', after(({ delta }) => delta?.fill(tick()))],
    ['paths apart', 'out of its block', after(({ end, count }) => end.fill(end[0], 0, count))],
    ['no look ahead', 'begin on period 0', after(({ begin, end }) => begin.set(end))],
    ['no look ahead', 'end on period 0', after(({ end, count }) => end.copyWithin(0, count))],
    ['continuity', 'does not expire in period 0', after(({ end }) => end.set(end.map((x) => x + 1e-3)))],
    ['deltas', 'delta in period 1', after(({ delta }) => delta?.fill(0.99))],
    ['deltas', 'the first period implies', after(({ delta }) => delta?.fill(0.9), rolls)],
    ['martingale', 'mean discounted gain', after(({ begin }) => begin.set(begin.map((x) => 0.99 * x)), rolls)],
    ['reduced', 'the begin of reduced(0)', reduced({ begin: 100 })],
    ['reduced', 'the end of reduced(0)', reduced({ end: Math.log })],
    ['reduced', 'the delta of reduced(0)', reduced({ delta: 0 })],
  ],
);
