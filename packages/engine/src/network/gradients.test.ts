import { createRandom } from '@longhedge/core';
import { assemble } from '../plugins/assemble.js';
import { evaluateStrategy } from '../valuation/evaluation.js';
import { RunContext } from '../threads/run-context.js';
import { catalogueWith, MARKET, recorder, specOf } from '../runs.fixture.js';
import { Scenario } from '../scenario/scenario.js';
import { Pool } from '../threads/pool.js';
import { JOB_TYPES } from '../session/jobs.js';
import { completeRecipe, defaultSettings } from '../training/recipe.js';
import { Trainer } from '../training/trainer.js';
import { ENGINES } from './engines.fixture.js';
import { followPath, ROUGH } from './second-ledger.fixture.js';

const OPTIONS = [{ type: 'call' }, { type: 'put', moneyness: 0.9 }];
const CASES = [
  { name: 'odd widths and batch', batch: 77, policy: { type: 'lstm', units: [7, 5] }, instruments: OPTIONS },
  { name: 'one path, one unit', batch: 1, policy: { type: 'lstm', units: [1] } },
  {
    name: "the paper's network and features",
    batch: 19,
    policy: { type: 'lstm', features: 'paper' },
    instruments: [{ type: 'underlying' }, ...OPTIONS],
  },
  {
    name: 'a quarterly mlp with no capital under semi-mse',
    batch: 131,
    policy: { type: 'mlp', units: [9, 3], activation: 'tanh' },
    loss: { type: 'semi-mse' },
    market: { ...MARKET, spot: 0.5 },
    rebalancesPerYear: 4,
    capital: 0,
  },
  {
    name: 'costs, limits and a longer tenor',
    batch: 45,
    policy: { type: 'lstm', units: [6] },
    rebalancesPerYear: 2,
    instruments: [
      { type: 'underlying', cost: 0.01, limits: [-0.2, 0.1] },
      { type: 'call', cost: 0.05 },
      { type: 'put', cost: 0.02, tenor: 2 },
    ],
  },
  {
    name: 'a gru under cvar',
    batch: 70,
    policy: { type: 'gru', units: [5, 9] },
    loss: { type: 'cvar', level: 0.6 },
    instruments: [{ type: 'underlying', limits: [-0.5, 0.5] }],
  },
  {
    name: 'a band under entropic risk',
    batch: 90,
    policy: { type: 'no-transaction-band', units: [7], activation: 'tanh' },
    loss: { type: 'entropic', aversion: 0.1 },
    rebalancesPerYear: 2,
    instruments: [
      { type: 'underlying', cost: 0.01 },
      { type: 'put', cost: 0.02, tenor: 1.5, limits: [-0.1, 0.1] },
    ],
  },
  {
    name: 'a correction with costs and limits',
    batch: 70,
    corrects: true,
    policy: { type: 'lstm', units: [6] },
    rebalancesPerYear: 2,
    instruments: [
      { type: 'underlying', cost: 0.01, limits: [-0.3, 0] },
      { type: 'put', cost: 0.02, tenor: 2 },
    ],
  },
  {
    name: 'a band around a baseline, on the changes of the surplus',
    batch: 40,
    corrects: true,
    policy: { type: 'no-transaction-band', units: [5], activation: 'tanh' },
    loss: { type: 'surplus-changes', reportsPerYear: 2 },
    rebalancesPerYear: 4,
    instruments: [{ type: 'underlying', cost: 0.01 }],
  },
  {
    name: 'a correction under the greatest deficiency',
    batch: 67,
    corrects: true,
    policy: { type: 'gru', units: [4] },
    loss: { type: 'deficiency', level: 0.6 },
    instruments: OPTIONS,
  },
];

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** Each loss of a sample of errors. The last argument is the threshold of CVaR. */
const LOSSES = {
  mse: (errors) => mean(errors.map((error) => error ** 2)),
  'semi-mse': (errors) => mean(errors.map((error) => Math.max(error, 0) ** 2)),
  cvar: (errors, { level }, at) => at + mean(errors.map((error) => Math.max(error - at, 0))) / (1 - level),
  'surplus-changes': (roots) => LOSSES.mse(roots),
  deficiency: (...given) => LOSSES.cvar(...given),
  entropic: (errors, { aversion }) => Math.log(mean(errors.map((error) => Math.exp(aversion * error)))) / aversion,
};

/** What each loss on the path takes in place of the error. */
const AMOUNTS = {
  'surplus-changes': (surplus) =>
    Math.hypot(...surplus.flatMap((value, n) => (n > 0 && n % 2 === 0 ? value - surplus[n - 2] : []))),
  deficiency: (surplus) => -Math.min(...surplus),
};

function pathsOf({ spec, problem }, purpose, count) {
  const scenario = new Scenario(problem, { deltas: false });
  return Array.from({ length: count }, (_, path) => {
    if (path % 64 === 0) scenario.simulate(createRandom({ seed: spec.seed, purpose, block: path / 64 }));
    const own = (values) => [...values].filter((_, index) => index % 64 === path % 64);
    const [begin, end] = ['begin', 'end'].map((side) => scenario.quotes.map((quotes) => own(quotes[side])));
    return { prices: own(scenario.paths.prices[0]), begin, end };
  });
}

/** The loss and gradient of the first batch, at weights that are far from their start. */
async function measure(engine, changes) {
  const run = assemble(specOf(changes), catalogueWith([ROUGH]));
  const context = new RunContext(run, new Pool(undefined, 1, JOB_TYPES), await engine.means(), recorder());
  const recipe = completeRecipe({ ...defaultSettings(), batch: changes.batch }, 1);
  const start = {
    capital: run.spec.hedge.capital,
    learnsCapital: true,
    blocksUsed: 0,
    baseline: changes.corrects ? { type: 'rough', solution: { data: null } } : undefined,
  };
  return Trainer.open(context, recipe, start, async (trainer) => {
    const random = createRandom({ seed: 5, purpose: 'noise', block: 0 });
    const capitalAt = trainer.strategyAt(trainer.point).parameters.length - 1;
    const point = trainer.point.map((value, i) => Math.fround(value + (i < capitalAt ? 0.2 * random.normal() : 0)));
    const { objective } = trainer;
    objective.blocks.set([...objective.blocks.keys()]);
    const scaled = new Float32Array(point.length);
    const loss = await objective.differentiate(point, scaled);
    const gradient = Float64Array.from(scaled, (slope) => slope / objective.gradientScale);
    return { run, context, capitalAt, point, loss, gradient, strategy: trainer.strategyAt(point) };
  });
}

describe.each(CASES)('$name', (changes) => {
  for (const engine of ENGINES) {
    engine.test(`${engine.name} agrees with a second ledger and its finite differences`, async () => {
      const { run, context, capitalAt, point, loss, gradient, strategy } = await measure(engine, changes);
      const outcomesAt = (at, paths) =>
        paths.map((path) => followPath(run.spec, strategy.inputs, at.slice(0, capitalAt + 1), path));
      const errorsAt = (at, paths) =>
        outcomesAt(at, paths).map(({ error, surplus }) => AMOUNTS[run.spec.loss.type]?.(surplus) ?? error);
      const batch = pathsOf(run, 'train', changes.batch);
      const lossAt = (at) => LOSSES[run.spec.loss.type](errorsAt(at, batch), run.spec.loss, at[capitalAt + 1]);
      expect(loss / lossAt(point)).toBeCloseTo(1, 4);

      const random = createRandom({ seed: 6, purpose: 'directions', block: 0 });
      const capitalAlone = point.map((_, i) => Number(i === capitalAt));
      for (const direction of [
        capitalAlone,
        point.map((_, i) => Number(i === point.length - 1)),
        ...[1, 2, 3].map(() => point.map(() => random.normal())),
      ]) {
        const [up, down] = [1e-7, -1e-7].map((step) => lossAt(point.map((value, i) => value + step * direction[i])));
        const slope = gradient.reduce((sum, value, i) => sum + value * direction[i], 0);
        expect(Math.abs(slope - (up - down) / 2e-7)).toBeLessThan(2e-4 * Math.hypot(...gradient));
      }

      const request = { paths: 70, levels: [], export: { errors: true } };
      const { result } = await evaluateStrategy(
        context,
        'evaluate',
        request,
        { strategy, capital: run.spec.hedge.capital },
        { writeTable: (name, rows) => context.hooks.writeTable('evaluate', name, rows) },
      );
      if (run.spec.loss.type === 'surplus-changes') {
        expect(result.penalty / LOSSES.mse(errorsAt(point, pathsOf(run, 'test', 70)))).toBeCloseTo(1, 4);
      }
      outcomesAt(point, pathsOf(run, 'test', 70)).forEach(({ error }, path) => {
        expect(Math.abs(context.hooks.tables.errors[path].error - error)).toBeLessThan(1e-4 * run.spec.market.spot);
      });
    });
  }

  for (const engine of ENGINES.slice(1)) {
    engine.test(`${engine.name} agrees with ${ENGINES[0].name} in every weight`, async () => {
      const [oracle, actual] = [await measure(ENGINES[0], changes), await measure(engine, changes)];
      expect(actual.loss / oracle.loss).toBeCloseTo(1, 4);
      const gaps = actual.gradient.map((slope, i) => slope - oracle.gradient[i]);
      expect(Math.hypot(...gaps)).toBeLessThan(1e-4 * Math.hypot(...oracle.gradient));
    });
  }
});
