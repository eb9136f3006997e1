import { readMortality, readPrices, readRecords, readScenarios } from './index.js';
import { fileOf, percentCell, workbook } from './table/files.fixture.js';

const fileWith = async (...rows) => fileOf(await workbook({ Data: rows }), 'cells.xlsx');

describe('a cell that shows 10% and holds 0.1 is divided by 100 once', () => {
  test.each(['percent', 'decimal'])('in returns given as %s', async (returns) => {
    const rows = [0.1, -0.25].map((value, i) => [new Date(Date.UTC(2020, i + 1, 0)), percentCell(value)]);
    const { prices, warnings } = await readPrices(await fileWith(['Date', 'Fund'], ...rows), { returns });
    expect([[...prices], warnings]).toEqual([[1, 1.1, 1.1 * 0.75], []]);
  });

  test.each(['percent-returns', 'returns'])('in scenarios given as %s', async (values) => {
    const file = await fileWith([0.1, -0.5].map(percentCell), [0.2, 0].map(percentCell));
    const { growth } = await readScenarios(file, { values, layout: 'rows' });
    expect([...growth]).toEqual([1, 1.1, 0.55, 1, 1.2, 1.2]);
  });

  test.each([undefined, 'percent', 'decimal', 'basis-points'])('in model points with the unit %s', async (fee) => {
    const file = await fileWith(['id', 'fee (%)'], ['a', percentCell(0.009)]);
    const options = { fields: { id: { kind: 'id' }, fee: { kind: 'rate' } }, units: fee && { fee }, mostRows: 9 };
    expect((await readRecords(file, options, (values) => values.fee)).records).toEqual([0.009]);
  });

  test.each([
    ['qx', undefined],
    ['qx', 100],
    ['qx (%)', undefined],
  ])('in death rates headed %s, per %s', async (header, per) => {
    const expected = [0.009, 0.01, 0.011];
    const file = await fileWith(['age', header], ...expected.map((rate, i) => [64 + i, percentCell(rate)]));
    const { rates, warnings } = await readMortality(file, { per });
    expect([[...rates], warnings]).toEqual([expected, []]);
  });
});
