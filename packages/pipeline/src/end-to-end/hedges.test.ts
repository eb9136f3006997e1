import { existsSync } from 'node:fs';
import { runPipeline } from '../index.js';
import { study } from '../pipeline.fixture.js';

const built = existsSync(new URL('../../../kernel/build/kernel.node', import.meta.url));
const withKernel = testNeeding('the compiled kernel', built);

async function resultsOf(text: string) {
  const { file, out } = study(text);
  return runPipeline(file, { out, threads: 1, engine: 'native' });
}

describe("away from the paper's setting, a short training comes within 3% of the exact optimum", () => {
  const settings = {
    'a put far out of the money on an index': `
market: { type: black-scholes, spot: 4500, rate: 0.01, drift: 0.06, volatility: 0.25 }
claim: { type: european, option: put, strike: 3200, years: 2 }
hedge: { rebalancesPerYear: 2, capital: variance-optimal, instruments: [{ type: underlying }] }`,
    'a short ratchet on a small spot, with redundant options and no capital': `
market: { type: merton, spot: 0.02, rate: 0, drift: 0.02, volatility: 0.3, jumpIntensity: 0.5, jumpMean: -0.1, jumpVolatility: 0.1 }
claim: { type: ratchet-gmmb, years: 4 }
hedge: { capital: 0, instruments: [{ type: underlying }, { type: call }, { type: put }] }`,
  };
  for (const [name, setting] of Object.entries(settings)) {
    withKernel(name, async () => {
      const { runs } = await resultsOf(`${setting}
steps: { train: { updates: 500 }, evaluate: { paths: 50000 } }
matrix: { method: { optimum: { policy: { type: variance-optimal } }, network: {} } }`);
      const [optimum, network] = runs.map(({ steps }) => steps.evaluate.rmse);
      expect(Math.abs(network / optimum - 1)).toBeLessThan(0.03);
    });
  }
});

withKernel('each loss wins on its own figure, and semi-mse holds more equity than mse', async () => {
  const { runs } = await resultsOf(`
market: { type: black-scholes, rate: 0.03, drift: 0.1, volatility: 0.15 }
claim: { type: ratchet-gmmb, years: 4 }
hedge: { capital: 11, instruments: [{ type: underlying, limits: [-1, 1] }] }
policy: { type: gru, units: [12] }
steps: { train: { updates: 500 }, evaluate: { paths: 50000 } }
matrix: { loss: { mse: {}, semi: { loss: { type: semi-mse } }, cvar: { loss: { type: cvar, level: 0.95 } } } }`);
  const figures = runs.map(({ steps }) => steps.evaluate);
  const winner = (read) => runs[figures.map(read).indexOf(Math.min(...figures.map(read)))].id;
  const winners = [({ rmse }) => rmse, ({ semiRmse }) => semiRmse, ({ cvar }) => cvar['0.95']].map(winner);
  expect(winners).toEqual(['mse', 'semi', 'cvar']);
  expect(figures[1].exposure).toBeGreaterThan(figures[0].exposure);
});

withKernel('under costs a band network beats both the delta and no hedge, beyond noise', async () => {
  const { comparisons } = await resultsOf(`
market: { type: black-scholes, spot: 1, rate: 0, drift: 0, volatility: 0.2 }
claim: { type: european, option: call, strike: 1, months: 1 }
hedge: { rebalancesPerYear: 360, capital: 0.023, instruments: [{ type: underlying, cost: 0.001 }] }
loss: { type: entropic, aversion: 50 }
steps: { train: { updates: 300, batch: 256 }, evaluate: { paths: 20000 } }
matrix:
  method:
    none: { policy: { type: none } }
    delta: { policy: { type: delta } }
    band: { policy: { type: no-transaction-band } }`);
  const wins = comparisons.filter(
    ({ run, penalty, standardErrors }) => run === 'band' && penalty < -4 * standardErrors.penalty,
  );
  expect(wins.map(({ against }) => against)).toEqual(['none', 'delta']);
});
