import { parse } from 'yaml';
import { readMortality } from './index.js';

// Every table here is synthetic.
const q = (age) => Number((0.0005 + 0.00003 * Math.exp(0.09 * age)).toFixed(6));
const other = (age) => q(age + 2);
const central = (age) => q(age) / (1 - q(age) / 2);
const range = (from, to) => Array.from({ length: to - from + 1 }, (_, i) => from + i);
const AGES = range(55, 99);
const rows = (row, ages = AGES) => ages.map((age) => `${row(age)}\n`).join('');
const plain = rows((age) => `${age},${q(age)}`);
const read = (text, options = {}, name = 't.csv') => readMortality({ name, bytes: Buffer.from(text) }, options);
const refusal = (text, options?) =>
  read(text, options).then(
    ({ summary }) => Promise.reject(new Error(`read ${summary}`)),
    (error) => (error.name === 'InputError' ? error.message : Promise.reject(error)),
  );

async function expectTable(text, options?) {
  const { firstAge, rates, warnings } = await read(text, options);
  expect([firstAge, [...rates], warnings]).toEqual([55, AGES.map((age) => expect.closeTo(q(age), 12)), []]);
}

const hmd = (year, rate) =>
  rows((age) => `  ${year}     ${age}     ${1.01 * rate(age)}  ${rate(age)}  0.50  ${9e4 - age}`);
const HMD_YEARS = `Nowhere, Life tables (period 1x1), Males\tLast modified: 01 Jan 2024\n\n  Year    Age    mx    qx    ax    lx\n${hmd(2020, other)}${hmd(2021, q)}`;
const SEXES = `age,sex,qx\n${rows((age) => `${age},M,${q(age)}\n${age},F,${other(age)}`)}`;
const ssa = (year, rate) =>
  rows((age) => `${year},${age},${rate(age)},${9e4 - age},${age % 7},${8e5 - age},${age * 1.5}`);
const years = range(2010, 2021);

describe('several tables in a file', () => {
  test.each([
    ['years in rows, as the HMD has them', HMD_YEARS, '`year` to one of 2020, 2021', { year: 2021 }],
    ['sexes in rows', SEXES, '`sex` to one of M, F', { sex: 'M' }],
    ['a sex in other words', SEXES, '`sex`', { sex: 'male' }],
    [
      'Spanish sexes, where M is female',
      `edad;sexo;qx\n${rows((age) => `${age};H;${other(age)}\n${age};M;${q(age)}`)}`,
      '`sex` to one of H, M',
      { sex: 'female' },
    ],
    [
      "the SSA's life tables",
      `Life table functions at 2.3 percent interest\nMales\n,,,,o,,..\nYear,x,q(x),l(x),d(x),N(x),12a(x)\n${years.map((year) => ssa(year, year === 2015 ? q : other)).join('')}`,
      '`year` to one of 2010 to 2021',
      { year: 2015 },
    ],
    [
      'years and coded sexes together',
      `Jahr,Geschlecht,Alter,Wert\n${[2020, 2021].flatMap((year) => [1, 2].map((sex) => rows((age) => `${year},${sex},${age},${(year === 2020 && sex === 2 ? q : other)(age)}`))).join('')}`,
      '`year` to one of 2020, 2021; and `sex` to one of 1, 2',
      { year: 2020, sex: 2 },
    ],
    [
      'labels in merged cells',
      `Period,Age,qx\n2017-2019${rows((age) => `,${age},${other(age)}`)}2018-2020${rows((age) => `,${age},${q(age)}`)}`,
      '`year` to one of "2017-2019", "2018-2020"',
      { year: '2018-2020' },
    ],
    [
      'smokers',
      `age,Smoker,qx\n${rows((age) => `${age},N,${other(age)}\n${age},Y,${q(age)}`)}`,
      '`where: { Smoker: N }`, or another of N, Y',
      { where: { Smoker: 'Y' } },
    ],
    [
      'years across',
      `Age,2020,2021\n${rows((age) => `${age},${other(age)},${q(age)}`)}`,
      '`year` to one of 2020, 2021',
      { year: 2021 },
    ],
    [
      'years in rows and sexes across',
      `Year,Age,Female,Male\n${rows((age) => `2020,${age},0.5,0.5\n2021,${age},${other(age)},${q(age)}`)}`,
      '`year`',
      { year: 2021, sex: 'M' },
    ],
    [
      'ages across',
      `Probabilities of death\nYear,${AGES}\n2020,${AGES.map(q)}\n2021,${AGES.map(other)}\n`,
      '`year` to one of 2020, 2021',
      { year: 2020 },
    ],
    [
      'tables under their own headings',
      `Men\nage,qx\n${rows((age) => `${age},${other(age)}`)}\nWomen\nage,lx,qx\n${rows((age) => `${age},${9e4 - age},${q(age)}`)}`,
      '`tableNumber` to one of 1 ("Men", from line 3), 2 ("Women", from line 51)',
      { tableNumber: 2 },
    ],
  ])('%s: the message names the key, and the key picks one', async (_, text, message, options) => {
    expect(await refusal(text)).toContain(message);
    await expectTable(text, options);
  });

  test.each([
    [HMD_YEARS, { year: 2019 }, /no rows for "2019".*choose from 2020, 2021/],
    [`age,qx\n${plain}`, { sex: 'F' }, /leave out `sex`/],
    [SEXES, { where: { country: 'X' } }, /no column called "country"/],
    [SEXES.replace(/^70,M.*\n/m, ''), { sex: 'M' }, /age 70 is missing/],
    [`age,duration,qx\n${rows((age) => `${age},1,${q(age)}\n${age},2,${other(age)}`)}`, {}, /is a select table/],
  ])('a choice that the file cannot meet is refused (%#)', async (text, options, message) => {
    expect(await refusal(text, options)).toMatch(message);
  });
});

test.each([
  '# Jahre',
  '# ans',
  '# años',
  '# anni',
  '# lat',
  '# лет',
  '# år',
  '#歳',
  '#세',
  '# yaş',
  '# years old',
  'Alter #',
  'Y#',
])('reads ages written as %s', (form) =>
  expectTable(`Alter;q(x)\n${rows((age) => `${form.replace('#', age)};${String(q(age)).replace('.', ',')}`)}`),
);

test.each([
  ['an open last age in words', `âge,qx\n${rows((age) => `${age} ans${age === 99 ? ' et plus' : ''},${q(age)}`)}`],
  [
    'a word among spaces',
    `Age Male Female\n${rows((age) => `${age} years ${other(age)} ${q(age)}`)}`,
    { column: 'Female' },
  ],
  [
    'a formula past the table',
    `Age,Death Probability,Male Lives\n${rows((age) => `${age},${q(age)},${9e4 - age}`)},,0\n`,
    { column: 2 },
  ],
  [
    'many formulas past the table',
    `age,qx,lx\n${rows((age) => `${age},${q(age)},${9e4 - age}`)}${',1,0\n'.repeat(40)}0,0,0\n,#DIV/0!,0\n`,
  ],
  ['zeros after the table', `age,qx\n${plain}${rows((age) => `${age},0`, range(100, 120))}`],
  ['zeros before it', `age,qx\n${rows((age) => `${age},0.000`, range(0, 54))}${plain}`],
  ['ones before it', `age,qx\n${rows((age) => `${age},1`, range(0, 54))}${plain}`],
  ['zeros up to a closing 1', `age,qx\n${plain}${rows((age) => `${age},${+(age === 120)}`, range(100, 120))}`],
  ['a scale in the title', `Deaths per 1000\nage,qx\n${rows((age) => `${age},${1000 * q(age)}`)}`],
  [
    "the HMD's central rates",
    `Nowhere, Death rates (period 1x1)\n\nYear Age Female Male\n${rows((age) => `2019 ${age} 0.1 ${central(age)}`)}`,
    { column: 'Male' },
  ],
  ['a chosen column mx', `age,mx,qx\n${rows((age) => `${age},${central(age)},0.5`)}`, { column: 'mx' }],
  ['probabilities from a central office', `Central Statistics Office\nage,rate\n${plain}`],
  ['probabilities under a note on central rates', `From central death rates\nage,qx\n${plain}`],
])('reads %s', (_, text, options = {}) => expectTable(text, options));

test('lives counted by sex are no rates', () =>
  expectTable(
    `Age,Death Probability,Male Lives,Female Lives\n${rows((age) => `${age},${q(age)},${9e4 - age},${9e4 - age}`)},,0,0\n`,
  ));

test('months are no ages', async () => {
  expect(await refusal(`age,qx\n${rows((age) => `${age} Monate,${q(age)}`)}`)).toMatch(/no rows with an age/);
});

test('zeros that pad select rates are left out', async () => {
  const row = (age) => `${age},${age < 57 ? '0,0' : `${q(age) / 2},${age > 97 ? 0 : q(age)}`},${q(age + 2)},${age + 2}`;
  const { select } = await read(`issue age,1,2,ultimate,attained age\n${rows(row)}`, { rates: 'select' });
  expect([select.firstAge, select.rates[0].length, select.rates.at(-1).length]).toEqual([57, 2, 1]);
});

test.each([
  ['ones that may be filler', `age,qx\n${plain}100,1\n101,1\n`, /jump to 1 at age 100/],
  ['zeros within the table', `age,qx\n${plain.replace(/^(6[01]),.*/gm, '$1,0')}`, /from age 60 are 0/],
  ['words that may mean central rates', `Taux de mortalité\nâge,hommes\n${plain}`, /`measure: central`/],
])('warns of %s', async (_, text, message) => {
  expect((await read(text)).warnings).toEqual([expect.stringMatching(message)]);
});

/** The first setting that the message offers. */
const advised = async (text) => parse(/`(\w+: [^`]+)`/.exec(await refusal(text))[1]);

test.each([
  ['central rates in the title', `Central death rates\nage,men\n${rows((age) => `${age},${central(age)}`)}`],
  ['central rates in the header', `age,mx\n${rows((age) => `${age},${central(age)}`)}`],
  ['forces of mortality', `Force of mortality\nage,men\n${rows((age) => `${age},${-Math.log(1 - q(age))}`)}`],
  ['rates per 100,000', `age,qx\n${rows((age) => `${age},${1e5 * q(age)}`)}`],
  ['countries', `Country name,age,qx\n${rows((age) => `"Korea, Rep.",${age},${q(age)}\nPeru,${age},${other(age)}`)}`],
])('the advice on %s leads to the right rates', async (_, text) => expectTable(text, await advised(text)));

describe('high rates', () => {
  const high = (age) => Number((0.013 + 0.0012 * Math.exp(0.06 * age)).toFixed(5));
  const ages = range(0, 70);

  test.each([
    `<XTbML><Table><MetaData><ScalingFactor>0</ScalingFactor></MetaData><Values><Axis>${rows((age) => `<Y t="${age}">${high(age)}</Y>`, ages)}</Axis></Values></Table></XTbML>`,
    `age,1000qx\n${rows((age) => `${age},${(1000 * high(age)).toFixed(2)}`, ages)}`,
  ])('are read on the scale that the file states (%#)', async (text) => {
    const { rates, warnings } = await read(text);
    expect([rates[65], warnings]).toEqual([high(65), [expect.stringContaining('times the usual')]]);
  });

  test('without a stated scale are offered as probabilities first', async () => {
    const text = `age,qx\n${rows((age) => `${age},${high(age)}`, ages)}`;
    expect(await refusal(text)).toContain(`\`per: 1\` for q65 = ${high(65)} or \`per: 100\``);
    expect((await read(text, await advised(text))).rates[65]).toBe(high(65));
  });
});

describe('a table of one sex', () => {
  test('is read for that sex, wherever it says so', async () => {
    await expectTable(HMD_YEARS, { year: 2021, sex: 'male' });
    const blocks = `Males\nage,qx\n${rows((age) => `${age},${other(age)}`)}\nFemales\nage,qx\n${plain}`;
    await expectTable(blocks, { sex: 'female' });
    await expectTable(blocks, { sex: 'female', tableNumber: 2 });
  });

  test.each(['Age,Male', 'Life table, Males\nAge,qx', 'Ålder,Män'])('is refused for the other: %j', async (header) => {
    expect(await refusal(`${header}\n${plain}`, { sex: 'female' })).toContain('has male rates alone');
  });
});

test.each(['Taux instantané de mortalité', 'Dødelighedsintensitet', 'Fuerza de mortalidad'])(
  '%s is not taken for a probability',
  async (header) => {
    const text = `age,${header}\n${rows((age) => `${age},${-Math.log1p(-q(age))}`)}`;
    expect(await refusal(text)).toContain('`measure: force`');
    await expectTable(text, { measure: 'force' });
  },
);
