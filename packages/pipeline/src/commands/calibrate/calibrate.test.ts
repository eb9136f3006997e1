import { impliedDeviation, timeValue } from '@longhedge/core';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { text } from 'node:stream/consumers';
import markets, { blackScholesOption } from '@longhedge/market-models';
import fc from 'fast-check';
import { parse } from 'yaml';
import { main } from '../../cli/main.js';
import { BASE, settingsOf, study } from '../../pipeline.fixture.js';
import { calibrateMarket } from './calibrate-market.js';

const saved = (name, content) => join(study('', { [name]: content }).folder, name);
const marketOf = ({ type, ...block }) =>
  markets.find((plugin) => plugin.type === type).create({ riskAversion: 1, ...block }, { data: undefined });

async function calibrate(...args) {
  const streams = { stdout: new PassThrough(), stderr: new PassThrough() };
  const status = await main(['calibrate', ...args], streams);
  const [stdout, stderr] = await Promise.all(Object.values(streams).map((stream) => text(stream.end())));
  return { status, stdout, stderr };
}

/** A chain priced by the model, at a rate of 3% and with a dividend yield of 2%. */
function chainOf(type, parameters, times = [0.25, 1, 3]) {
  const { pricing } = marketOf({ type, spot: 100, rate: 0.03, drift: 0, ...parameters });
  const rows = times.flatMap((years) =>
    [70, 85, 92, 100, 108, 115].map((strike) => {
      const terms = { strike, years, time: 0, spot: 100 * Math.exp(-0.02 * years), state: {} };
      return [years, strike, 100, ...['call', 'put'].map((right) => pricing.option({ ...terms, right }).price)].join();
    }),
  );
  return saved('chain.csv', `years,strike,spot,call,put\n${rows.join('\n')}\n`);
}

const HESTON = { variance: 0.03, meanReversion: 1.2, longRunVariance: 0.06, volOfVariance: 0.45, correlation: -0.65 };
const JUMPS = { jumpIntensity: 0.4, jumpMean: -0.18, jumpVolatility: 0.12 };
const flat = chainOf('black-scholes', { volatility: 0.22 });

test('an implied deviation gives back its price', () => {
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  const property = fc.property(between(-5, 5), between(0.005, 2), between(0.001, 5), (score, deviation, guess) => {
    const value = timeValue(score * deviation, deviation);
    expect(impliedDeviation(score * deviation, value, guess) / deviation).toBeCloseTo(1, 8);
  });
  fc.assert(property, { seed: 1 });
});

test.each([
  ['black-scholes', { volatility: 0.22 }],
  ['merton', { volatility: 0.14, ...JUMPS }],
  ['kou', { volatility: 0.14, jumpIntensity: 1.5, upProbability: 0.3, upJumpMean: 0.06, downJumpMean: 0.12 }],
  ['heston', HESTON],
  ['bates', { ...HESTON, ...JUMPS }],
])('the parameters of %s, the rate and the yield are recovered from its own prices', async (type, parameters) => {
  const { market, rmse, dividendYield } = await calibrateMarket(type, chainOf(type, parameters));
  expect([market.rate, dividendYield]).toEqual([0.03, 0.02]);
  expect(rmse).toBeLessThan(1e-5);
  for (const [name, value] of Object.entries(parameters)) expect(market[name] / value).toBeCloseTo(1, 2);
});

test('the terminal shows a block that can be pasted, the fit, and what options cannot tell', async () => {
  const { status, stdout, stderr } = await calibrate('black-scholes', flat);
  const { market, quotes } = JSON.parse((await calibrate('black-scholes', flat, '--json')).stdout);
  expect([status, quotes, parse(stdout)]).toEqual([0, 17, { market }]);
  expect((await settingsOf(BASE.replace(/^market.*\n/, stdout)))[0].market).toMatchObject(market);
  expect(stdout).toMatch(/# 3 years +3.000 +0.91393 +103.045 +6 +0.00[^]*# +in the money +18\n# +worth under .* 1\n/);
  expect(stdout).toMatch(/drift: 0.03 # ASSUMED[^]*`economy`[^]*`dividendYield:\s[# ]*0.02`/);
  expect(stderr).toMatch(/little about a long guarantee: they end at 3.0 years/);
});

test('long expiries get no warning about the guarantee', async () => {
  const { warnings } = await calibrateMarket('black-scholes', chainOf('black-scholes', { volatility: 0.22 }, [1, 10]));
  expect(warnings.join()).not.toMatch(/guarantee/);
});

/** A market whose `level` is the variance, and which refuses some values within its bounds. */
const stranger = (calibration) =>
  saved(
    'stranger.mjs',
    `import { defineMarket, InputError } from '${import.meta.resolve('@longhedge/core')}';
    import { blackScholes } from '${import.meta.resolve('@longhedge/market-models')}';
    const number = { type: 'number', description: 'A number.', maximum: 1000 };
    export default defineMarket({
      type: 'mine',
      description: 'Lognormal.',
      schema: { properties: { spot: number, rate: number, level: number }, required: ['spot', 'rate', 'level'] },
      create({ spot, rate, level }) {
        if (level > 0.1) throw new InputError('the level is too high');
        return blackScholes.create({ spot, rate, drift: rate, volatility: Math.sqrt(level) });
      },
      calibration: async () => (${JSON.stringify(calibration)}),
    });`,
  );

test("a stranger's market is calibrated, with a warning on a bound", async () => {
  const [free, bound] = await Promise.all(
    [1, 0.04].map((most) =>
      calibrateMarket('mine', flat, { plugins: [stranger({ parameters: { level: { bounds: [0, most] } } })] }),
    ),
  );
  expect(free.market).toEqual({ type: 'mine', spot: 100, rate: 0.03, level: expect.closeTo(0.0484, 6) });
  expect(bound.rmse).toBeCloseTo(0.02, 4);
  expect([free, bound].map(({ warnings }) => /level lies on the bound/.test(warnings.join()))).toEqual([false, true]);
});

test.each([
  [
    ['hestn', flat],
    /unknown market "hestn" \(did you mean "heston"\?\); those that can be calibrated are black-scholes/,
  ],
  [['gjr-garch', flat], /the market gjr-garch offers no calibration/],
  [['heston', `${flat}x`], /there is no file/],
  [['heston', flat, '--rate', '3'], /^--rate: /],
  [['heston', flat, '--date', '1/2/2030'], /`--date` must be a date as YYYY-MM-DD/],
  [
    ['heston', saved('few.csv', 'days,strike,iv\n30,100,0.2\n'), '--spot', '100', '--rate', '0'],
    /has 1 usable quote, and heston needs at least 5/,
  ],
  [
    ['mine', flat, '--plugin', stranger({ parameters: { level: { bounds: [1, 0] } } })],
    /mine failed: level needs `bounds`/,
  ],
  [['mine', flat, '--plugin', stranger({ parameters: { levl: { bounds: [0, 1] } } })], /mine failed: .*levl/],
  [
    ['mine', flat, '--plugin', stranger({ parameters: { level: { bounds: [1, 2] } } })],
    /every starting point: the level is too high/,
  ],
])('bad input is refused (case %#)', async (args, message) => {
  expect(await calibrate(...args)).toEqual({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
});

describe.each([
  ['heston', 0.0131],
  ['bates', 0.0062],
])('%s on the DAX', (type, target) => {
  testNeeding('the reference data', sharedFolder)('reaches the least squares, as its own prices confirm', async () => {
    const file = `${sharedFolder}/data/options/dax_2002-07-05_implied_volatilities.csv`;
    const { market, quotes, rmse } = await calibrateMarket(type, file);
    const rows = readFileSync(file, 'utf8').trim().split('\n').slice(1);
    const squares = rows.map((row) => {
      const [spot, days, rate, strike, quoted] = row.split(',').map(Number);
      const option = { right: 'put', spot, strike, years: days / 365 };
      const { price } = marketOf({ ...market, rate }).pricing.option({ ...option, time: 0, state: {} });
      let [low, high] = [0, 2];
      while (high - low > 1e-9) {
        const volatility = (low + high) / 2;
        if (blackScholesOption({ ...option, rate, volatility }).price > price) high = volatility;
        else low = volatility;
      }
      return (low - quoted) ** 2;
    });
    expect(quotes).toBe(104);
    expect(rmse).toBeLessThanOrEqual(target);
    expect(Math.sqrt(squares.reduce((sum, square) => sum + square) / 104)).toBeCloseTo(rmse, 7);
  });
});
