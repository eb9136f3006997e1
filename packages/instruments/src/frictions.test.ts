import instruments from './index.js';
import { create, refusal } from './instruments.fixture.js';

describe.each(instruments)('$type', (plugin) => {
  test('carries its cost and limits', () => {
    expect(create(plugin, { cost: 0.01, limits: [-2, 0] })).toMatchObject({ cost: 0.01, limits: [-2, 0] });
    expect(create(plugin, { limits: [1, 1] }).limits).toEqual([1, 1]);
    expect(create(plugin, {}).limits).toBeUndefined();
  });

  test('refuses limits in the wrong order', () => {
    expect(() => create(plugin, { limits: [1, -1] })).toThrow(refusal('limits', /1 is more than -1/));
  });
});
