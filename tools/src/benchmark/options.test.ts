import { parseOptions } from './options.js';

test("lists are checked, and native is nobody's rival", () => {
  expect(parseOptions(['--only', 'jax,native,jax', '--rounds', '2'])).toMatchObject({ rivals: ['jax'], rounds: 2 });
  expect(() => parseOptions(['--cases', 'stock'])).toThrow('--cases has no "stock"; choose from stock-10');
  expect(() => parseOptions(['--rounds', '1.5'])).toThrow('--rounds must be a whole number');
});
