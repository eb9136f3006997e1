import { CAP_SECONDS, climb } from './ladder.js';

const falling = (updates) => Promise.resolve({ rmse: 1000 / updates, seconds: (updates * CAP_SECONDS) / 1500 });

test.each([
  [11, 91],
  [10, 128],
  [0.1, 1024],
])('a goal of %d ends at %d updates', async (goal, updates) => {
  expect(await climb(goal, falling)).toEqual({ updates, rmse: 1000 / updates });
});

test('a hedge that has diverged reaches nothing', async () => {
  const diverged = async (updates) => ({ ...(await falling(updates)), rmse: NaN });
  expect(await climb(5, diverged)).toEqual({ updates: 1024, rmse: NaN });
});
