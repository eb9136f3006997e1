import type { ContenderName } from './contenders.js';
import { judgeTargets } from './targets.js';

const row = (name: ContenderName, seconds: number, gradient = 0) => ({
  name,
  samples: [seconds / 2, seconds, 9 * seconds],
  setupSeconds: 1,
  agreement: { loss: 0, gradient },
});

test('each ratio is of medians, against the fastest peer and the highest peak', () => {
  const rows = [
    row('native', 2),
    row('native-1', 3),
    row('tfjs-wasm', 80),
    row('tfjs-node', 1),
    row('torch-eager', 9),
    row('jax', 5),
  ];
  const stock = { steps: 10, flops: 120, peaks: [50, 100, 60], rows, scaled: { paths: [20], steps: [26] } };
  const targets = judgeTargets({ update: { 'stock-10': stock }, startUp: { node: [1], validate: [11] } });
  expect(targets[0].what).toContain('(jax)');
  expect(targets.map(({ ratio }) => ratio)).toEqual([2.5, 60, 1.5, 40, 10, 13, 11]);
  expect(targets.map(({ met }) => met)).toEqual([false, true, false, true, true, false, false]);
});

test('two threads miss their target when their results differ at all', () => {
  const verdicts = [0, 1e-9].map((difference) => {
    const rows = [row('native', 1), row('native-1', 2, difference)];
    return judgeTargets({ update: { 'stock-120': { steps: 120, flops: 1, peaks: [1], rows, scaled: {} } } });
  });
  expect(verdicts).toMatchObject([[{ met: true }], [{ met: false }]]);
});

test('wasm is held to tfjs-wasm, and memory to its early peak', () => {
  const rows = [row('native', 1), row('wasm', 4), row('tfjs-wasm', 36)];
  const update = { 'stock-120': { steps: 120, flops: 1, peaks: [1], rows, scaled: {} } };
  expect(judgeTargets({ update, memory: { native: [100, 150] } }).slice(1)).toMatchObject([
    { ratio: 9, met: false },
    { ratio: 1.5, met: false },
  ]);
});

test('a quick hedge counts only if it reaches the goal', () => {
  const result = (rmse) => ({ goal: 2, ours: { rmse, samples: [1] }, jax: { rmse: 2, samples: [6] } });
  const targets = judgeTargets({ update: {}, quality: { easy: result(2), hard: result(2.1) } });
  expect(targets).toMatchObject([
    { ratio: 6, met: true },
    { ratio: 6, met: false },
  ]);
});
