import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileOf, lines, percentCell, workbook } from '../table/files.fixture.js';
import { readCurve, readCurveHistory } from './index.js';

const read = (content, options = {}) => readCurve(fileOf(content, 'curve.csv'), options);
const ZERO = { kind: 'zero', compounding: 'continuous' };

/** Flat forwards between the pillars. */
function discount({ tenors, zeroRates }, years) {
  const next = tenors.findIndex((tenor) => tenor >= years - 1e-12);
  const [t0, y0] = next === 0 ? [0, 0] : [tenors[next - 1], tenors[next - 1] * zeroRates[next - 1]];
  return Math.exp(-(y0 + ((tenors[next] * zeroRates[next] - y0) * (years - t0)) / (tenors[next] - t0)));
}
/** The par yield of a bond with `periods` coupons a year. */
function parYield(curve, years, periods) {
  const dates = Array.from({ length: years * periods }, (_, i) => (i + 1) / periods);
  return (periods * (1 - discount(curve, years))) / dates.reduce((sum, date) => sum + discount(curve, date), 0);
}
const expectClose = (actual, expected, digits = 12) =>
  expect([...actual]).toEqual(expected.map((value) => expect.closeTo(value, digits)));

describe('real files', () => {
  const real = (name) => fileOf(readFileSync(join(sharedFolder, 'data', name)), name);
  const withData = testNeeding('the reference data', sharedFolder);

  withData("the US Treasury's par yields", async () => {
    const file = real('curves/us_treasury_par_2023.csv');
    const curve = await readCurve(file);
    expectClose(
      [1, 5, 10, 30].map((years) => discount(curve, years)),
      [0.948413, 0.796632, 0.631289, 0.241306],
      6,
    );
    expect(curve.summary).toMatch(/latest whole curve, of 2023-10-10.*par yields in percent, with semiannual/);
    expect(curve.warnings).toEqual([]);
    expect((await readCurveHistory(file)).dates).toHaveLength(194);
  });

  withData("EIOPA's spot rates", async () => {
    const file = real('curves/eiopa_spot_no_va.csv');
    await expect(readCurve(file)).rejects.toThrow(/53 curves; choose with `column` among "Euro"/);
    const curve = await readCurve(file, { column: 'euro' });
    expectClose(
      [1, 10, 30, 150].map((years) => discount(curve, years) ** (-1 / years) - 1),
      [0.03472, 0.0285, 0.02696, 0.03278],
    );
    expect((await readCurve(file, { column: 'Japan' })).zeroRates[0]).toBeCloseTo(Math.log(1.00058), 12);
  });

  withData("the Federal Reserve's long history", async () => {
    const file = real('curves/fed_h15_cmt_1981_2022.csv');
    expect(parYield(await readCurve(file, { date: '1981-09-01' }), 10, 2)).toBeCloseTo(0.1541, 12);
    const { dates, latest, warnings } = await readCurveHistory(file);
    expect(parYield(latest, 10, 2)).toBeCloseTo(0.0304, 12);
    const quoted = file.bytes
      .toString()
      .split('\n')
      .filter((line) => /,\d/.test(line));
    expect([dates[0], dates.at(-1), dates.length, warnings]).toEqual(['1981-09-01', '2022-06-09', quoted.length, []]);
  });

  withData("FRED's series, whose last row is no curve", async () => {
    const file = real('curves/fred_monthly_4_series.csv');
    const curve = await readCurve(file);
    expect(curve.date).toBe('2022-04-01');
    expectClose(
      [parYield(curve, 5, 2), parYield(curve, 10, 2), discount(curve, 0.25)],
      [0.027775, 0.027475, 1 / (1 + 0.007635 / 4)],
    );
    await expect(readCurve(file, { date: '2022-05-01' })).rejects.toThrow(/only one rate.*nearest is on 2022-04-01/);
  });

  withData('a bare list of monthly forwards', async () => {
    const file = real('books/ForwardCurve.csv');
    await expect(readCurve(file)).rejects.toThrow(/`kind`.*`unit`.*`compounding`.*`tenorUnit`/);
    const curve = await readCurve(file, {
      kind: 'forward',
      unit: 'decimal',
      compounding: 'continuous',
      tenorUnit: 'months',
    });
    expectClose(
      [1, 5, 10, 20, 30].map((years) => discount(curve, years)),
      [0.99720555, 0.91484999, 0.75499336, 0.50674216, 0.34011866],
      8,
    );
  });
});

describe('layouts', () => {
  test.each([
    ['across, out of order', lines('Date,10Y,6M,2Y', '2024-03-28,3.5,-0.5,2')],
    ['across, without dates', lines('6 months,2 years,10 years', '-0.5,2,3.5')],
    ['across, plain', lines('Rates of our treasury', 'Date,0.5,2,10', '20240327,1,1,1', '20240328,-0.5,2,3.5')],
    ['across, in months', lines('Term (months),6,24,120', 'Rate,-0.5,2,3.5')],
    ['across, two bare rows', lines('0.5,2,10', '-0.5,2,3.5')],
    ['across, with a gap', lines('Date,6M,1Y,2Y,10Y', '2024-03-28,-0.5,N/A,2,3.5')],
    ['down, without a header', lines('0.5,-0.5', '2,2', '10,3.5')],
    ['down, after row numbers', lines(',t,r', '0,0.5,-0.5', '1,2,2', '2,10,3.5')],
    ['down, with the tenor twice', lines('Tenor,Years,Rate', '6M,0.5,-0.5', '2Y,2,2', '10Y,10,3.5')],
    [
      'down, with maturity dates',
      lines('Tenor,Maturity,Rate', '6M,2024-09-28,-0.5', '2Y,2026-03-28,2', '10Y,2034-03-28,3.5'),
    ],
    ['down, a column for each date', lines('Tenor,2024-03-28,2024-02-29', '6M,-0.5,1', '2Y,2,1', '10Y,3.5,1')],
    ['German', lines('Laufzeit;Zins', '10 Jahre;3,500', '6 Monate;-0,500', '2 J;2,000')],
    ['French', lines('Échéance;Taux', '6 mois;−0,5 %', '2 ans;2 %', '10 ans;3,5 %')],
    ['Spanish', lines('Fecha;6 meses;2 años;10 años', '28/03/2024;-0,5;2;3,5')],
    ['Japanese', lines('基準日,6ヶ月,2年,10年', '2024/3/28,-0.5,2,3.5')],
    [
      'a row for each date and tenor',
      lines(
        'date,tenor,rate',
        '2024-03-28,0.5,-0.5',
        '2024-03-27,0.5,1',
        '2024-03-28,2,2',
        '2024-03-27,2,1',
        '2024-03-28,10,3.5',
      ),
    ],
  ])('%s', async (_, content) => {
    const curve = await read(content, ZERO);
    expect(curve.tenors).toEqual([0.5, 2, 10]);
    expectClose(curve.zeroRates, [-0.005, 0.02, 0.035]);
    expect(curve.warnings).toEqual([]);
  });

  test.each([
    lines('Tenor,EUR,USD', '1Y,2.5,4.5', '5Y,3,4'),
    lines('Currency,1Y,5Y', 'EUR,2.5,3', 'USD,4.5,4'),
    lines('Date,EUR 1Y,EUR 5Y,USD 1Y,USD 5Y', '2024-03-28,2.5,3,4.5,4'),
    lines(
      'Date,Currency,Tenor,Rate',
      ['EUR,1Y,2.5', 'EUR,5Y,3', 'USD,1Y,4.5', 'USD,5Y,4'].map((row) => `2024-03-28,${row}`),
    ),
  ])('asks which of several curves: %#', async (content) => {
    await expect(read(content, ZERO)).rejects.toThrow(/2 curves; choose with `column` among "EUR", "USD"/i);
    expectClose((await read(content, { ...ZERO, column: 'USD' })).zeroRates, [0.045, 0.04]);
  });
});

test('a round rate under a plain tenor is no tenor', async () => {
  expect((await read(lines('Date,1,2,10', '2024-03-28,1.5,2,3.5'), ZERO)).tenors).toEqual([1, 2, 10]);
});

test('plain tenors may stand after the rates', async () => {
  const tenors = [1, 2, 3, 5, 7, 10];
  const curve = await read(
    lines(
      'A,B',
      tenors.map((years) => `2.7,${years}`),
    ),
    ZERO,
  );
  expect(curve.tenors).toEqual(tenors);
});

describe("publishers' layouts, with made-up rates", () => {
  test('H.15 with its own header, and other series beside the curve', async () => {
    const curve = await read(
      lines(
        '"Series Description","Yield at 1-year constant maturity","Yield at 10-year constant maturity","Yield at 10-year constant maturity, inflation-indexed"',
        '"Unit:","Percent:_Per_Year","Percent:_Per_Year","Percent:_Per_Year"',
        '"Multiplier:","1","1","1"',
        '"Currency:","NA","NA","NA"',
        '"Unique Identifier: ","H15/H15/RIFLGFCY01_N.B","H15/H15/RIFLGFCY10_N.B","H15/H15/RIFLGFCY10_XII_N.B"',
        '"Time Period","RIFLGFCY01_N.B","RIFLGFCY10_N.B","RIFLGFCY10_XII_N.B"',
        '2020-07-02,0.16,0.70,-0.7',
        '2020-07-03,ND,ND,ND',
      ),
    );
    expectClose([parYield(curve, 1, 2), parYield(curve, 10, 2)], [0.0016, 0.007]);
    expect(curve.warnings).toEqual([expect.stringContaining('left out "RIFLGFCY10_XII_N.B"')]);
  });

  test("EIOPA's workbook", async () => {
    const sheet = (shift) => [
      ['', 'Main menu', 'Euro', 'Norway'],
      ['', '', 'EUR_31_12_2020_SWP_LLP_20_EXT_40_UFR_3.75', 'NO_31_12_2020_SWP_LLP_10_EXT_50_UFR_3.75'],
      ...Object.entries({
        Coupon_freq: [1, 1],
        LLP: [20, 10],
        Convergence: [40, 50],
        UFR: [3.75, 3.75],
        alpha: [0.13, 0.1],
        CRA: [10, 10],
      }).map(([name, values]) => ['', name, ...values]),
      ...[1, 2, 3].map((years) => ['', years, -0.006 + shift, 0.004 * years]),
    ];
    const book = await workbook({ RFR_spot_no_VA: sheet(0), RFR_spot_with_VA: sheet(0.001) });
    await expect(read(book)).rejects.toThrow(/`sheet`/);
    const curve = await read(book, { sheet: 'RFR_spot_with_VA', column: 'Euro' });
    expect(curve.tenors).toEqual([1, 2, 3]);
    expectClose(curve.zeroRates, Array(3).fill(Math.log(0.995)));
  });

  test("the ECB's rows of series, of which the spot rates are taken", async () => {
    const row = (code, value) =>
      `YC.B.U2.EUR.4F.G_N_A.SV_C_YM.${code},B,${code},2020-06-30,${value},6,"Yield curve, ${code}",0`;
    const content = lines(
      'KEY,FREQ,DATA_TYPE_FM,TIME_PERIOD,OBS_VALUE,DECIMALS,TITLE,UNIT_MULT',
      Object.entries({ BETA0: 0.4, IF_1Y: -0.5, IF_2Y: -0.3, SR_10Y: -0.4, SR_1Y6M: -0.65, SR_3M: -0.6 }).map((entry) =>
        row(...entry),
      ),
    );
    const curve = await read(content);
    expect(curve.tenors).toEqual([0.25, 1.5, 10]);
    expectClose(curve.zeroRates, [-0.006, -0.0065, -0.004]);
    expect(discount(await read(content, { kind: 'instantaneous-forward' }), 2)).toBeCloseTo(
      Math.exp(0.005 + 0.004),
      12,
    );
  });

  test("the Bank of England's workbook", async () => {
    const rows = [
      ['', 'UK nominal spot curve'],
      ['Maturity'],
      ['years:', 0.5, 1, 1.5],
      [new Date('2021-01-04'), '', 0.4, 0.5],
      [new Date('2021-01-05')],
    ];
    const curve = await read(await workbook({ '4. spot curve': rows }));
    expect([curve.date, curve.tenors, curve.zeroRates]).toEqual(['2021-01-04', [1, 1.5], [0.004, 0.005]]);
  });

  test("the Bundesbank's series, with their flags", async () => {
    const codes = ['01', '10'].map((years) => `BBSIS.D.I.ZST.ZI.EUR.S1311.B.A604.R${years}XX.R.A.A._Z._Z.A`);
    const curve = await read(
      lines(
        `;${codes.map((code) => `${code};${code}_FLAGS`).join(';')}`,
        ';Zinsstrukturkurve / 1,0 Jahr RLZ;;Zinsstrukturkurve / 10,0 Jahre RLZ;',
        'Einheit;Prozent;;Prozent;',
        'Stand vom;02.03.2020 12:00:00 Uhr;;02.03.2020 12:00:00 Uhr;',
        '2020-02-28;-0,75;;-0,60;',
        '2020-02-29;.;Kein Wert vorhanden;.;Kein Wert vorhanden',
      ),
    );
    expectClose(curve.zeroRates, [Math.log(0.9925), Math.log(0.994)]);
  });
});

describe('conventions', () => {
  const flat = (value, heading = 'Rate') =>
    lines(
      `Years,${heading}`,
      [1, 2, 5].map((years) => `${years},${value}`),
    );

  test.each(['par', 'zero', 'forward', 'instantaneous-forward'])(
    'a flat %s curve is flat, in every compounding',
    async (kind) => {
      for (const [compounding, periods] of [
        ['annual', 1],
        ['semiannual', 2],
        ['monthly', 12],
        ['continuous', 1e9],
      ]) {
        const { zeroRates } = await read(flat(-0.8), { kind, compounding, unit: 'percent' });
        expectClose(
          zeroRates,
          zeroRates.map(() => periods * Math.log1p(-0.008 / periods)),
        );
      }
    },
  );

  test('discount factors, and forwards that begin at their tenors', async () => {
    expectClose((await read(lines('Years,Discount factor', '0,1', '2,0.9', '4,1.01'))).zeroRates, [
      -Math.log(0.9) / 2,
      -Math.log(1.01) / 4,
    ]);
    const curve = await read(lines('Years,Forward', '0,2%', '1,4%'), { compounding: 'continuous' });
    expect([curve.tenors, curve.zeroRates]).toEqual([
      [1, 2],
      [0.02, 0.03],
    ]);
  });

  test("are taken from the file's words and formats", async () => {
    expectClose((await read(flat(80, 'Zero rate (bp) continuously compounded'))).zeroRates, [0.008, 0.008, 0.008]);
    const book = await workbook({
      Curve: [['Years', 'Spot rate'], ...[1, 2, 5].map((years) => [years, percentCell(0.0005)])],
    });
    expectClose((await read(book, { compounding: 'continuous' })).zeroRates, [0.0005, 0.0005, 0.0005]);
  });

  test.each([
    [flat(0.03), ZERO, /whether 0.03 is 3% or 0.03%; give `unit`/],
    [flat(0.03, 'Rate (%)'), ZERO, /give `unit`/],
    [flat(35), ZERO, /percent or in basis points/],
    [flat(3.5), {}, /give `kind` .* and `compounding`/],
    [flat(3.5), { spelling: 'flags', flagPrefix: 'curve' }, /give `--curve-kind`/],
    [flat(3.5), { ...ZERO, unit: 'decimal' }, /too large for a decimal/],
    [flat(350), { ...ZERO, unit: 'percent' }, /a zero rate of 350%/],
    [flat(3.5), { ...ZERO, date: '2020-01-31' }, /has no dates/],
    [flat(3.5), { ...ZERO, date: '2020-02-31' }, /must be a date/],
    [lines('Date,1 Mo,10 Yr', '2023-10-10,0.056,0.0466'), {}, /give `unit`/],
    [lines('Date,1 Mo,10 Yr', '10/06/2023,5.6,4.66'), {}, /ambiguous.*`dateOrder/],
    [lines('Term,Rate', '6,2.5', '12,3', '60,3'), ZERO, /give `tenorUnit`/],
    [lines('Tenor,Rate', '1Y,2.5', '2Y,2.x', '3Y,3'), ZERO, /curve.csv:3: "2.x", at 2 years, is not a number/],
    [lines('Tenor,Rate', '1Y,2.5', '2Z,2.7', '3Y,3'), ZERO, /curve.csv:3: "2Z" is not a tenor/],
    [lines('Tenor,Rate', '1Y,2.5', '12M,2.7', '3Y,3'), ZERO, /curve.csv:3: a second, different rate at 1 year/],
    [lines('Tenor,Rate', '1Y,2,5', '3Y,3,1'), ZERO, /3 cells where the header has 2/],
    [lines('Tenor,Rate', '1Y,2.5%', '3Y,0.03'), ZERO, /plain number among percentages/],
    [lines('Date,Close', '2020-01-02,100.5', '2020-01-03,101.5'), ZERO, /found no tenors/],
  ])('asks or refuses: %#', async (content, options, message) => {
    await expect(read(content, options)).rejects.toThrow(message);
  });
});

describe('dates', () => {
  const content = lines(
    'Date,1Y,5Y,10Y',
    '2024-03-29,2.5,,',
    '2024-03-28,2.4,2.6,',
    '2024-03-27,2.3,2.5,2.7',
    '2024-03-25,2,2,2',
  );

  test('the latest whole curve is the default, and a shorter one gets a warning', async () => {
    expect((await read(content, ZERO)).date).toBe('2024-03-27');
    expect((await read(content, { ...ZERO, date: '2024-03-28' })).warnings).toEqual([
      expect.stringContaining('ends at 5 years'),
    ]);
    await expect(read(content, { ...ZERO, date: '2024-03-26' })).rejects.toThrow(
      'nearest are on 2024-03-25 and 2024-03-27',
    );
  });

  test('a history has NaN where a tenor is not quoted', async () => {
    const history = await readCurveHistory(fileOf(content), { ...ZERO, from: '2024-03-26' });
    expect([history.dates, history.tenors]).toEqual([
      ['2024-03-27', '2024-03-28'],
      [1, 5, 10],
    ]);
    expectClose(history.zeroRates[0], [0.023, 0.025, 0.027]);
    expect(history.zeroRates[1][2]).toBeNaN();
  });
});
