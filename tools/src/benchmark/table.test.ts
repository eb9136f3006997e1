import { table, withSpread } from './table.js';

test('samples show as a median and a range, to three figures', () => {
  expect(withSpread([0.0031234, 1.2345, 0.002], 1000)).toBe('3.12 (2.00–1,230)');
  expect(withSpread([7])).toBe('7.00');
});

test('columns line up', () => {
  expect(table(['Name', 's'], [['native', '1.25']]).split('\n')).toEqual([
    '| Name   |    s |',
    '| ------ | ---: |',
    '| native | 1.25 |',
  ]);
});
