import { LAW } from '../account.fixture.js';
import { openBook } from '../book.fixture.js';

const open = (text, settings = {}) => openBook(text, { defaults: { fee: 0.01, withdrawalsPerYear: 1 }, ...settings });

test('a new contract has no account yet, and one in force no premium', async () => {
  const text = 'product,years,premium,account,guarantee\ngmmb,10,100000,0,100000\ngmmb,8,0,110000,100000\n';
  const { notes, warnings } = await open(text);
  expect(notes).toEqual([expect.stringContaining('add up to 210,000')]);
  expect(warnings).toEqual([expect.stringContaining('`zeros: { account: empty }`')]);
  expect((await open(text, { zeros: { account: 'empty' } })).warnings).toEqual([]);
});

test('zeros in the columns that a row does not use read like empty cells', async () => {
  const text = (_) =>
    'product,years,months,account,guarantee,base,rollUpRate,deathBase,deathRollUpRate,deathGuarantee,age\n' +
    `gmmb,5,${_},90,100,ratchet,${_},${_},${_},${_},60\n` +
    `gmwb,${_},30,90,100,${_},${_},${_},${_},${_},60\n` +
    `gmdb,5,${_},90,100,roll-up,0.05,${_},${_},${_},60\n` +
    `gmdb,5,${_},90,${_},${_},${_},roll-up,0.05,100,60\n` +
    `${Array(11).fill(_)}\n`;
  const [zeros, empty] = await Promise.all(['0', ''].map((cell) => open(text(cell), { mortality: LAW })));
  expect(zeros.contracts).toEqual(empty.contracts);
  expect(zeros.contracts[2].death.growth).toBe(Math.log1p(0.05));
});

test.each([
  ['account', 'gmwb,5,100,0,100,0', { account: 100 }, { account: expect.closeTo(0, 6) }],
  ['guarantee', 'gmmb,5,100,80,0,0', { base: { level: 1.25 } }, { base: { level: 0 } }],
  ['deathGuarantee', 'gmmb+gmdb,5,0,80,100,0', { death: { level: 1.25 } }, { death: { level: 0 } }],
])('a 0 that could be a true %s is asked about, and each answer is followed', async (field, row, empty, value) => {
  const text = `product,years,premium,account,guarantee,deathGuarantee,age\n${row},60\n`;
  await expect(open(text, { mortality: LAW })).rejects.toThrow(`\`zeros: { ${field}: empty }\``);
  for (const [meaning, contract] of Object.entries({ empty, value })) {
    expect((await open(text, { mortality: LAW, zeros: { [field]: meaning } })).contracts).toMatchObject([contract]);
  }
});

test('a contract in force is not taken for new, and an age of 0 is pointed out', async () => {
  const header = 'product,years,premium,account,guarantee,policyYear,age\n';
  await expect(open(`${header}gmmb,5,100,0,100,4,60\n`)).rejects.toThrow(/delete the row if it has ended/);
  expect((await open(`${header}gmwb,5,100,0,40,4,60\n`)).contracts[0].account).toBeCloseTo(0, 6);
  const { warnings } = await open(`${header}gmmb,5,100,100,100,1,0\n`, { mortality: LAW });
  expect(warnings).toEqual([expect.stringContaining('1 row with an age of 0')]);
});

test('rounded terms and counts are whole', async () => {
  const text =
    'product,premium,years,months,policyYear\ngmmb,100,1.41,,2.9999999\ngmmb,100,1.4,17,3\ngmmb,100,,17.04,3\n';
  expect((await open(text)).contracts).toMatchObject(Array(3).fill({ months: 17, policyYear: 3 }));
});

test.each([
  ['1.5', 'percent'],
  ['150', 'basis-points'],
])('the advice on a fee of %s leads to 1.5%%', async (fee, unit) => {
  const text = `product,premium,years,fee\ngmmb,100,5,${fee}\n`;
  await expect(open(text)).rejects.toThrow(`\`units: { fee: ${unit} }\``);
  expect((await open(text, { units: { fee: unit } })).contracts).toMatchObject([{ fee: 0.015 }]);
});
