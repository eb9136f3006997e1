import { describeHeats, standingsOf } from './standings.js';

const lap = (seconds, ...risks) => ({
  seconds,
  networks: Object.fromEntries(risks.map((risk, i) => [`run-${i}`, { risk, updates: 1 }])),
});
const heat = (name, ours, theirs, isShipped = false) => ({ name, isShipped, ours, theirs });

test('a shipped pipeline is judged by its worst network, and drawn settings by their median', () => {
  const heats = [
    heat('shipped', lap(1, 99, 102), lap(10, 100, 100), true),
    heat('1', lap(10, 150), lap(10, 100)),
    heat('2', lap(10, 100.5), lap(40, 100)),
    heat('3', lap(10, -110), lap(90, -100)),
  ];
  expect(standingsOf(heats)).toEqual([
    { name: 'shipped', speedup: 10, excess: 0.02, holds: false },
    { name: 'the median of 3 settings', speedup: 4, excess: 0.005, holds: true },
  ]);
  expect(describeHeats(heats)).toMatch(/MISSED: shipped.*\n- Met: the median/);
});
