import { excess, fixed, markdown, placeTable } from './format.js';

test('numbers have a true minus sign, and zero has none', () => {
  expect([fixed(-1.26, 1), fixed(-0.004, 2), excess(1.012, 1), excess(0.99, 1)]).toEqual([
    '−1.3',
    '0.00',
    '+1.2%',
    '−1.0%',
  ]);
});

test('a table replaces its own place and no other', () => {
  const page = 'a\n<!-- table: one -->\nold\n<!-- end -->\n<!-- table: two -->\nkept\n<!-- end -->\n';
  expect(
    placeTable(
      page,
      'one',
      markdown([
        ['run', 'RMSE'],
        ['mse', '1'],
      ]),
    ),
  ).toBe(page.replace('\nold\n', '\n\n| run | RMSE |\n| --- | --: |\n| mse | 1 |\n\n'));
  expect(placeTable(page, 'three', '')).toBeUndefined();
});
