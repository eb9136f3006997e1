import losses from './index.js';

describe.each(losses)('$type', (plugin) => {
  const loss = plugin.create({}, { directory: '.' });

  test.each([-400, -0.3, 0.01, 7, 900])('has the slope of its value at %d', (error) => {
    const difference = (loss.value(error + 1e-4, []) - loss.value(error - 1e-4, [])) / 2e-4;
    expect(loss.slope(error, [])).toBeCloseTo(difference, 5);
  });

  test('does not hide an error that is not a number', () => {
    expect(loss.value(NaN, [])).toBeNaN();
  });
});
