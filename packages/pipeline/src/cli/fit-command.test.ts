import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { text } from 'node:stream/consumers';
import { parse } from 'yaml';
import { fitMarket } from '../commands/fit/fit-market.js';
import { PRICES, strangerSource, volatilityOf } from '../fit/prices.fixture.js';
import { BASE, rejection, settingsOf, study } from '../pipeline.fixture.js';
import { main } from './main.js';

const saved = (name: string, content: string) => join(study('', { [name]: content }).folder, name);
const file = saved('prices.csv', PRICES.csv);

async function fit(...args: string[]) {
  const streams = { stdout: new PassThrough(), stderr: new PassThrough() };
  const status = await main(['fit', ...args], streams);
  const [stdout, stderr] = await Promise.all(Object.values(streams).map((stream) => text(stream.end())));
  return { status, stdout, stderr };
}

test('--json describes the prices and the fit, as the library call does', async () => {
  const { status, stdout, stderr } = await fit('black-scholes', file, '--json');
  const [first, last] = [PRICES.rows[0], PRICES.rows[240]];
  const result = JSON.parse(stdout);
  expect(status).toBe(0);
  expect(result.data).toEqual({ column: 'Close', observations: 241, first, last });
  expect(result.market).toEqual({
    type: 'black-scholes',
    rate: 0.03,
    drift: expect.closeTo(Math.log(last.value / first.value) / 20 + volatilityOf() ** 2 / 2, 5),
    volatility: expect.closeTo(volatilityOf(), 5),
    fittedOn: { from: first.date, to: last.date },
  });
  expect(result).toMatchObject({ returns: 240, frequency: 'monthly', aic: 4 - 2 * result.logLikelihood });
  expect(stderr).toContain('Close');
  expect(await fitMarket('black-scholes', file)).toEqual(result);
});

test.each(['black-scholes', 'merton', 'regime-switching', 'gjr-garch'])(
  'the block of %s can be pasted',
  async (type) => {
    const { stdout } = await fit(type, file);
    const { market } = await fitMarket(type, file);
    expect(parse(stdout)).toEqual({ market });
    expect(stdout).toMatch(/log-likelihood [\d.]+, AIC -[\d.]+\n[^]*rate: 0.03 +# ASSUMED[^]*# standard error/);
    const [settings] = await settingsOf(BASE.replace(/^market.*\n/, stdout));
    expect(settings.market).toMatchObject({ ...market, spot: 100 });
  },
);

test('the price flags reach the reader', async () => {
  const { stdout } = await fit('black-scholes', file, '--to', '1995-01-31', '--date-column', '1', '--column', '2');
  expect(parse(stdout).market.volatility).toBeCloseTo(volatilityOf(60), 5);
});

test.each([
  [['mertn', file], /unknown market "mertn" \(did you mean "merton"\?\); .* black-scholes, merton, regime-sw/],
  [['heston', file], /the market heston offers no fit; those that can be fitted are black-scholes/],
  [['merton', `${file}x`], /there is no file/],
  [['merton', file, '--frequency', 'monthy'], /^--frequency: "monthy" .*did you mean "monthly"/],
  [['merton', file, '--date-order', 'x'], /^--date-order: "x" is not one of the choices/],
  [['merton', file, '--frequency', 'daily'], /prices\.csv.*too far for daily returns/],
  [['merton', file, '--to', '1992-01-31'], /prices\.csv.*merton needs at least 50 returns, and has 24/],
  [['merton', file, '--column', 'Open'], /Open/],
  [['merton', file, '--plugin', './absent.js'], /cannot load the plug-in/],
])('%j is bad input', async (args, message) => {
  expect(await fit(...args)).toEqual({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
});

test('the library call checks its options', async () => {
  const mistakes = await rejection(fitMarket('merton', file, { colum: 'Close' }));
  expect(mistakes).toEqual([{ key: 'colum', message: expect.stringContaining('did you mean "column"') }]);
});

test("a stranger's fit is printed, and no text breaks out of its line", async () => {
  const plugin = saved('odd.mjs', strangerSource('return { ...good, warnings: ["x\\nseed: 1"] };'));
  const { stdout, stderr } = await fit('odd', saved('a\nname: b.csv', PRICES.csv), '--plugin', plugin);
  expect(parse(stdout)).toEqual({
    market: { type: 'odd', size: 0.1, label: 'a: #b\n\x1b', fittedOn: expect.anything() },
  });
  expect((stdout + stderr).replaceAll('\n', '')).not.toMatch(/\p{Cc}/u);
});

test.each([
  ['throw new TypeError("oops")', /the fit of the market odd failed: oops/],
  ['return 7', /odd gave a faulty fit: it is not an object/],
  ['return { ...good, logLikelihood: NaN }', /odd gave a faulty fit: .*logLikelihood/],
  ['return { ...good, standardErrors: { size: NaN } }', /odd gave a faulty fit: .*standardErrors/],
  ['return { ...good, assumed: { label: 1 } }', /odd gave a faulty fit: .*assumed/],
  ['return { ...good, parameters: { size: -1 } }', /odd gave a faulty fit: size: must be at least 0/],
  ['return { ...good, parameters: { size: 1, type: "x" } }', /odd gave a faulty fit: type: unknown key/],
  ['return { ...good, parameters: { size: 13 } }', /odd gave a faulty fit: unlucky/],
])("a stranger's fit that does `%s` is named", async (body, message) => {
  const { status, stderr } = await fit('odd', file, '--plugin', saved('odd.mjs', strangerSource(body)));
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});

testNeeding('the reference data', sharedFolder)('the S&P 500 fits reach the reference likelihoods', async () => {
  const { returns, lognormal, twoRegimes } = JSON.parse(
    readFileSync(`${sharedFolder}/reference/exact.json`, 'utf8'),
  ).fit;
  const history = `${sharedFolder}/data/prices/yahoo_gspc_daily_1950_2018.csv`;
  const [plain, regimes] = [await fitMarket('black-scholes', history), await fitMarket('regime-switching', history)];
  expect([plain.returns, plain.data.observations]).toEqual([returns, 17_172]);
  expect(plain.logLikelihood).toBeCloseTo(lognormal.logLikelihood, 2);
  expect(regimes.logLikelihood).toBeCloseTo(twoRegimes.logLikelihood, 2);
  const { drifts, volatilities, transitions } = regimes.market;
  for (const [i, j] of [
    [0, 1],
    [1, 0],
  ]) {
    expect((drifts[i] - volatilities[i] ** 2 / 2) / 12).toBeCloseTo(twoRegimes[`mean${i + 1}`], 5);
    expect(volatilities[i] / Math.sqrt(12)).toBeCloseTo(twoRegimes[`sd${i + 1}`], 5);
    expect(transitions[i][j]).toBeCloseTo(twoRegimes[`p${i + 1}${j + 1}`], 4);
  }
});
