import { checkMarket, checkRates } from '@longhedge/core/conformance';
import { historyText, loaded, scenarioText } from './data-markets.fixture.js';
import plugins from './index.js';
import rates from './rates.js';

const DIFFUSION = { rate: 0.03, drift: 0.1, volatility: 0.15 };
const JUMPS = { ...DIFFUSION, jumpIntensity: 0.1, jumpMean: -0.2, jumpVolatility: 0.15 };
const HESTON = {
  rate: 0.03,
  drift: 0.1,
  variance: 0.03,
  meanReversion: 1.5,
  longRunVariance: 0.04,
  volOfVariance: 0.5,
  correlation: -0.7,
};
const BATES = { ...HESTON, jumpIntensity: 0.5, jumpMean: -0.1, jumpVolatility: 0.1 };
const KOU = { ...DIFFUSION, jumpIntensity: 1, upProbability: 0.3, upJumpMean: 0.05, downJumpMean: 0.1 };
const REGIMES = {
  rate: 0.03,
  drifts: [0.14, -0.15],
  volatilities: [0.12, 0.27],
  transitions: [
    [0.96, 0.04],
    [0.2, 0.8],
  ],
};
const GARCH = {
  rate: 0.03,
  drift: 0.1,
  stepsPerYear: 12,
  longRunVariance: 0.03,
  shockWeight: 0.05,
  leverageWeight: 0.15,
  varianceWeight: 0.75,
};
const PRICED = { spot: 100, rate: 0.03, drift: 0.03 };
const FROM_FILE = [
  { file: 'data.csv', rate: 0.03 },
  { file: 'data.csv', rate: 0.03, pricing: { ...PRICED, type: 'black-scholes', volatility: 0.2 } },
];
const FILES = { bootstrap: historyText(), 'scenario-file': scenarioText(2000, 12) };
const STOCKS = { type: 'black-scholes', spot: 100, drift: 0.06, volatility: 0.16, dividendYield: 0.02 };
const ASSETS = { stocks: STOCKS, abroad: { ...STOCKS, spot: 40, volatility: 0.25, dividendYield: 0.05 } };
const CURVE = { zeroRates: { 0.5: -0.01, 1: 0.02, 10: 0.035 } };
const HULL_WHITE = { meanReversion: 0.08, volatility: 0.012 };
const CASES = {
  economy: [
    { curve: 0.03, assets: { stocks: { ...STOCKS, drift: 0.03, dividendYield: 0 } } },
    { curve: CURVE, assets: ASSETS, correlations: { stocks: { abroad: 0.6 } } },
    {
      curve: CURVE,
      rates: { type: 'hull-white', ...HULL_WHITE, volatility: 0.03 },
      assets: ASSETS,
      correlations: { stocks: { rates: -0.5, abroad: 0.6 } },
    },
  ],
  bootstrap: [...FROM_FILE, { ...FROM_FILE[0], pricing: { ...GARCH, ...PRICED, type: 'gjr-garch' } }],
  'scenario-file': FROM_FILE,
  heston: [HESTON, { ...HESTON, drift: 0.03, volOfVariance: 0.2 }],
  bates: [{ ...BATES, drift: 0.03, riskAversion: -1.5 }],
  kou: [
    { ...KOU, riskAversion: -1.5 },
    { ...KOU, drift: 0.03, jumpIntensity: 20 },
  ],
  'regime-switching': [REGIMES, { ...REGIMES, drifts: [0.03, 0.03], stepsPerYear: 4 }],
  'gjr-garch': [GARCH, { ...GARCH, drift: 0.03 }],
  'black-scholes': [DIFFUSION, { ...DIFFUSION, spot: 1, drift: 0.03 }, { ...DIFFUSION, volatility: 0 }],
  merton: [
    { ...JUMPS, riskAversion: -1.5 },
    { ...JUMPS, drift: 0.03, jumpIntensity: 2 },
    { ...JUMPS, drift: 0.03, jumpIntensity: 2, riskAversion: -1.5 },
  ],
};

test.each(plugins)('$type has cases, and conforms in each', async (plugin) => {
  expect(Object.keys(CASES)).toContain(plugin.type);
  for (const parameters of CASES[plugin.type]) {
    const data = FILES[plugin.type] && (await loaded(plugin, parameters, FILES[plugin.type])).data;
    checkMarket(plugin, parameters, { data, markets: plugins, rates });
  }
});

const RATES_CASES = {
  'hull-white': [
    { ...HULL_WHITE, termPremium: 0.01 },
    { meanReversion: 0, volatility: 0.03 },
    { meanReversion: 100, volatility: 0.2 },
    { ...HULL_WHITE, volatility: 0 },
  ],
};

test.each(rates)('the rates $type have cases, and conform in each', (plugin) => {
  expect(Object.keys(RATES_CASES)).toContain(plugin.type);
  for (const parameters of RATES_CASES[plugin.type]) checkRates(plugin, parameters);
});
