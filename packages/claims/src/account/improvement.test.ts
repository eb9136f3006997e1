import { alive, LAW, load, make, project, simulate } from '../account.fixture.js';
import { gmdb } from '../index.js';

const table = (rate) => `age,qx\n${Array.from({ length: 61 }, (_, k) => `${40 + k},${rate(40 + k)}\n`).join('')}`;
const q = (age) => Number((0.008 * 1.1 ** (age - 65)).toPrecision(6));
const FILES = {
  'table.csv': table(q),
  'by-age.csv': table((age) => (age < 66 ? 0.015 : 0.01)).replace('qx', 'rate'),
  'percent.csv': table((age) => (age < 66 ? 1.5 : 1)).replace('qx', 'Rate (%)'),
  'small.csv': table(() => 0.15).replace('qx', 'Rate (%)'),
  'long.csv': 'age,year,rate\n65,2020,0.01\n65,2021,0.01\n',
  'by-year.csv': `Age,2019,2020,2021+\n≤ 64,0.5%,0.5%,0.5%\n65,1%,-0.25%,2%\n66,1%,3%,4%\n`,
};

/** The share that dies in each of three years, from a death benefit that pays 1 whatever the market does. */
async function deathRates(mortality) {
  const terms = { years: 3, age: 65, account: 1e-6, guarantee: 1, settlementsPerYear: 1, mortality };
  const { data } = await load(gmdb, terms, FILES);
  let left = 1;
  return [...project(make(gmdb, terms, data), simulate(3, 1, 1)).cashFlows.slice(1)].map((deaths) => {
    const rate = deaths / left;
    left -= deaths;
    return rate;
  });
}

test.each([
  [{ multiplier: 0.9 }, [0.9, 0.9, 0.9]],
  [{ improvement: 'percent.csv', baseYear: 2024, valuationYear: 2025 }, [0.985, 0.99 ** 2, 0.99 ** 3]],
  [{ improvement: 0.02 }, [1, 0.98, 0.98 ** 2]],
  [{ improvement: 0.02, baseYear: 2020, valuationYear: 2018, multiplier: 2 }, [2 / 0.98 ** 2, 2 / 0.98, 2]],
  [{ improvement: 'by-age.csv', baseYear: 2012, valuationYear: 2025 }, [0.985 ** 13, 0.99 ** 14, 0.99 ** 15]],
  [
    { improvement: { file: 'by-year.csv' }, baseYear: 2019, valuationYear: 2020 },
    [1.0025, 0.97 * 0.96, 0.97 * 0.96 ** 2],
  ],
])('%j multiplies the rates at 65, 66 and 67 by %j', async (keys, factors) => {
  const rates = await deathRates({ file: 'table.csv', ...keys });
  expect(rates.map((rate, year) => rate / q(65 + year))).toEqual(factors.map((factor) => expect.closeTo(factor, 4)));
});

test("they multiply a law's force", async () => {
  const rates = await deathRates({ ...LAW, multiplier: 2, improvement: 0.05 });
  expect(rates).toEqual([0, 1, 2].map((year) => expect.closeTo(1 - alive(65 + year, 1) ** (2 * 0.95 ** year), 7)));
});

test.each([
  [{ file: 'table.csv', improvement: 'table.csv', baseYear: 2012, valuationYear: 2025 }, /not an improvement scale/],
  [{ file: 'table.csv', improvement: 'small.csv' }, /the header says percent/],
  [{ file: 'table.csv', improvement: 'long.csv' }, /an age in several rows/],
  [{ file: 'table.csv', improvement: '1.5%' }, /as a decimal/],
  [{ file: 'by-age.csv' }, /by-age.csv/],
  [{ file: 'table.csv', improvement: 'by-age.csv' }, /needs baseYear/],
  [{ file: 'table.csv', improvement: 0.01, baseYear: 2012 }, /give valuationYear/],
  [{ file: 'table.csv', baseYear: 2012 }, /serves only an improvement/],
])('%j is refused', async (mortality, message) => {
  await expect(deathRates(mortality)).rejects.toThrow(message);
});
