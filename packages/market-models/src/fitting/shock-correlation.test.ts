import { economy } from '../economy/economy.js';
import { pathsOf } from '../markets.fixture.js';
import { marketOf, MODELS, returnsFrom } from './fits.fixture.js';

const [STEPS, PATHS, SHOCKS] = [240, 200, 0.8];

// Correlated shocks move two GARCH variances together, so no one number dilutes them, and that fit gives none.
const DRIVEN = MODELS.filter(({ plugin }) => plugin.type !== 'gjr-garch');

test.each(DRIVEN)(
  'two $type assets correlate as their fit says that their shocks are diluted',
  async ({ plugin, truth }) => {
    const { parameters, shockCorrelation } = await plugin.fit(returnsFrom(plugin, truth, 4000));
    const block = { type: plugin.type };
    const market = economy.create(
      { curve: 0.03, assets: { a: block, b: block }, correlations: { a: { b: SHOCKS } } },
      { data: undefined, createMarket: () => marketOf(plugin, parameters) },
    );
    const { prices } = pathsOf(market, 'real-world', 12, STEPS, PATHS);
    const [a, b] = prices.map((levels) => {
      const returns = levels.slice(PATHS).map((price, i) => Math.log(price / levels[i]));
      const mean = returns.reduce((sum, value) => sum + value) / returns.length;
      const deviation = Math.sqrt(returns.reduce((sum, value) => sum + (value - mean) ** 2, 0) / returns.length);
      return returns.map((value) => (value - mean) / deviation);
    });
    const measured = a.reduce((sum, value, i) => sum + value * b[i], 0) / a.length;
    // Paths are independent, so the spread of their influences on the correlation gives its standard error.
    const influences = new Float64Array(PATHS);
    a.forEach((x, i) => (influences[i % PATHS] += (x * b[i] - (measured * (x * x + b[i] ** 2)) / 2) / STEPS));
    const error = Math.hypot(...influences) / PATHS;
    expect(Math.abs(measured - SHOCKS * shockCorrelation ** 2)).toBeLessThan(4 * error);
  },
);
