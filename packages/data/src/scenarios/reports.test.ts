import { fileOf, lines } from '../table/files.fixture.js';
import { readScenarios } from './index.js';

const ROWS = ['1,1.01,1.03,1.02,1.05', '1,0.99,0.97,0.98,0.96', '1,1.02,1.01,1.04,1.06'];
const read = (...rows) => readScenarios(fileOf(lines(...rows)), { values: 'levels', layout: 'rows' });

test('a block of settings above the header is left out', async () => {
  const { count, steps } = await read('Seed,Drift', '42,0.05', '', 't0,t1,t2,t3,t4', ROWS, ROWS, ROWS);
  expect([count, steps]).toEqual([9, 4]);
});

test('times may have month names in any language', async () => {
  const { warnings } = await read('déc. 2019,mars 2020,juin 2020,sept. 2020,déc. 2020', ROWS);
  expect(warnings).toContainEqual(expect.stringMatching(/times suggest 4 steps a year/));
});

test('a first row of error values is no header', () =>
  expect(read(Array(5).fill('#N/A').join(), ROWS)).rejects.toThrow(/:1, column 1: a value is missing/));
