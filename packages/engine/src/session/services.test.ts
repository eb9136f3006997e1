import { defineClaim, defineMarket, defineService, defineStep } from '@longhedge/core';
import { checkService, checkStep } from '@longhedge/core/conformance';
import stepsOnVerbs, { checkRun, createEngine } from '../index.js';
import { catalogueWith, MARKET, perform, runSteps, specOf } from '../runs.fixture.js';

const probe = (inject, run, more = {}) =>
  defineStep({
    type: 'probe',
    description: 'For a test.',
    inject,
    supports: ['random-rates'],
    create: () => ({ role: 'needs-policy', run, ...more }),
  });
const service = (type, inject, create = () => ({})) =>
  defineService({ type, description: 'For a test.', inject, create });
const delta = { policy: { type: 'delta' } };
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

function mistakes(plugins, changes = {}) {
  const catalogue = catalogueWith(plugins);
  const spec = specOf({ ...delta, steps: { probe: {} }, ...changes }, catalogue);
  return checkRun(spec, catalogue).map(({ key, message }) => `${key.join('.')}: ${message}`);
}

describe('injection', () => {
  it('hands a step the services that it names, and no others', async () => {
    const plugins = [probe(['files', 'scenarios'], async ({ services }) => ({ names: Object.keys(services) }))];
    expect((await perform({ ...delta, plugins, steps: { probe: {} } })).probe.names).toEqual(['files', 'scenarios']);
  });

  it('completes a market that a step has built, and says what is wrong with it', async () => {
    const scoring = (market) => {
      const step = probe(['evaluation'], ({ services }) => services.evaluation.evaluate({ paths: 64, market }));
      return perform({ ...delta, plugins: [step], steps: { probe: {} } });
    };
    const bare = { ...MARKET, spot: undefined };
    const [whole, completed] = [await scoring(MARKET), await scoring({ ...bare, volatilty: 1 })];
    expect(completed.probe.rmse).toBe(whole.probe.rmse);
    expect(completed.events).toContainEqual({ type: 'warning', message: expect.stringContaining('"volatilty"') });
    await expect(scoring({ ...bare, drift: undefined })).rejects.toThrow('lacks its drift');
  });

  it('makes a service once for each run', async () => {
    const counter = service('counter', ['scenarios'], (_, { services }) => ({
      count: services.scenarios.problem().claim.years,
    }));
    const catalogue = catalogueWith([
      counter,
      probe(['counter'], async ({ services }) => ({ count: ++services.counter.count })),
    ]);
    const spec = specOf({ ...delta, steps: { a: { type: 'probe' }, b: { type: 'probe' } } }, catalogue);
    const engine = createEngine({ catalogue, source: undefined, options: { threads: 1 } });
    for (const { a, b } of [await runSteps(engine, spec), await runSteps(engine, spec)])
      expect([a.count, b.count]).toEqual([4, 5]);
    expect(checkService(counter)).toContain('create');
  });

  it('lets a plug-in rebind a built-in service, for the other services and the verbs too', async () => {
    const fixed = service('valuation', [], () => ({ value: async () => 42, price: async () => ({ claim: 43 }) }));
    const plugins = [fixed, probe([], (context) => context.price({}))];
    const done = await perform({
      ...delta,
      plugins,
      capital: 'risk-neutral',
      steps: { evaluate: { paths: 100 }, probe: {} },
    });
    expect([done.session.capital, done.probe.claim]).toEqual([42, 43]);
  });

  it('names the plug-in that needs a missing or a circular service', () => {
    const step = (name) => probe([name], async () => ({}));
    expect(mistakes([step('legder')])).toEqual([
      expect.stringMatching(/^steps.probe: the step probe injects legder.*mean ledger/),
    ]);
    expect(mistakes([step('a'), service('a', ['b'])])).toEqual([
      expect.stringContaining('the service a, which the step probe needs, injects b'),
    ]);
    expect(mistakes([step('a'), service('a', ['b']), service('b', ['a'])])).toEqual([
      expect.stringMatching(/the step probe .* a -> b -> a$/),
    ]);
  });

  it('still serves a step that wraps a built-in one', async () => {
    const inner = stepsOnVerbs
      .find(({ type }) => type === 'evaluate')
      .create({ paths: 200, levels: [], exportPositions: 0 }, {});
    const done = await perform({
      ...delta,
      plugins: [probe(undefined, inner.run)],
      steps: { probe: {}, evaluate: { paths: 200 } },
    });
    expect(done.probe.rmse).toBe(done.evaluate.rmse);
  });
});

describe('the services', () => {
  it('give the errors of evaluate path by path, and a portfolio that a separate ledger confirms', async () => {
    let [outcome, scenario] = [];
    const step = probe(['ledger', 'scenarios'], async ({ services }) => {
      [outcome, scenario] = [
        await services.ledger.follow({ paths: 100, portfolio: true }),
        services.scenarios.sample(1),
      ];
      return {};
    });
    const claim = { type: 'gmmb', years: 3, fee: 0.02 };
    const instruments = [{ type: 'underlying', limits: [-0.5, -0.5] }];
    const done = await perform({
      ...delta,
      claim,
      instruments,
      plugins: [step],
      steps: { probe: {}, evaluate: { paths: 100 } },
    });
    expect(mean(outcome.errors)).toBeCloseTo(done.evaluate.mean, 10);
    // Path 70 is the seventh of the second block.
    const { paths, deflators } = scenario;
    const on = (values, date) => values[date * paths.count + 6];
    for (let [date, value] = [0, 10]; date <= 3; date++) {
      value -= on(scenario.claim.cashFlows, date);
      expect(outcome.portfolio[date * 100 + 70]).toBeCloseTo(value, 10);
      const growth = on(deflators, date) / on(deflators, date + 1);
      value = (value + 0.5 * on(paths.prices[0], date)) * growth - 0.5 * on(paths.prices[0], date + 1);
    }
    await checkStep(step);
  });

  it("run a step's own tasks, and store its table", async () => {
    const prepareTasks =
      ({ squares }, { seed }) =>
      (task) =>
        void (squares[task] = task * task + seed);
    const step = probe(
      ['threads', 'files'],
      async ({ services: { threads, files } }) => {
        const squares = threads.share(4);
        await threads.run(4, { squares });
        return { file: await files.writeTable('squares', [['square'], ...Array.from(squares, (x) => [x])]) };
      },
      { prepareTasks },
    );
    const done = await perform({ ...delta, plugins: [step], steps: { probe: {} } });
    expect(done.tables.squares.map(({ square }) => square)).toEqual([1, 2, 5, 10]);
    await checkStep(step);
  });
});

describe('a market with deflators of its own', () => {
  // The rate is 0 or 10% for good, by the path. The index stands still.
  const rateOf = (path) => 0.1 * (path % 2);
  const simulate = ({ grid, count, prices, deflators }) => {
    prices[0].fill(100);
    deflators.forEach(
      (_, at) => (deflators[at] = Math.exp((-rateOf(at) * Math.floor(at / count)) / grid.stepsPerYear)),
    );
  };
  const discount = (time) => (1 + Math.exp(-0.1 * time)) / 2;
  const twoRates = defineMarket({
    type: 'two-rates',
    description: '',
    create: () => ({ spot: 100, discount, curve: {}, simulate, pricing: { simulate } }),
  });
  const pay = () => ({
    years: 2,
    frequency: 1,
    evaluate: ({ count, grid }, { cashFlows }) =>
      cashFlows.fill(5, grid.stepsPerYear * count, (grid.stepsPerYear + 1) * count),
  });
  const cash = {
    kind: 'instrument',
    type: 'nothing',
    schema: { properties: {} },
    supports: ['random-rates'],
    create: () => ({ label: '', expires: () => true, quote: () => undefined }),
  };
  const plugins = [
    twoRates,
    cash,
    defineClaim({ type: 'five', supports: ['random-rates'], create: pay }),
    defineClaim({ type: 'unaware', create: pay }),
  ];
  const run = {
    market: { type: 'two-rates' },
    claim: { type: 'five' },
    instruments: [{ type: 'nothing' }],
    policy: { type: 'none' },
  };

  it('accrues each path at its own rate, in the ledger, the kernel and the price', async () => {
    const errors = [0, 1].map((path) => 5 * Math.exp(rateOf(path)) - 10 * Math.exp(2 * rateOf(path)));
    const steps = {
      price: { paths: 64 },
      train: { updates: 1, batch: 64, validationPaths: 64 },
      evaluate: { paths: 64, actuarial: true },
    };
    const done = await perform({ ...run, plugins, policy: { type: 'mlp', units: [2] }, steps });
    expect(done.price.claim).toBeCloseTo(5 * discount(1), 12);
    expect(done.evaluate.mean).toBeCloseTo(mean(errors), 12);
    expect(done.evaluate.actuarial.cte.unhedged[0.98]).toBeCloseTo(errors[0], 12);
    expect(done.train.validationLoss).toBeCloseTo(mean(errors.map((error) => error ** 2)), 4);
  });

  it('refuses a claim, a baseline or a step that does not say that it supports them', () => {
    const refusal = (place) => [expect.stringMatching(`^${place}.type: the market has random interest rates`)];
    const steps = { evaluate: {} };
    const rule = { kind: 'policy', type: 'old', schema: { properties: {} }, create: () => ({ kind: 'rule' }) };
    const old = { ...probe([], async () => ({})), supports: undefined };
    expect(mistakes(plugins, { ...run, steps, claim: { type: 'unaware' } })).toEqual(refusal('claim'));
    expect(mistakes([...plugins, rule], { ...run, steps, policy: { type: 'old' } })).toEqual(refusal('policy'));
    expect(mistakes([...plugins, old], run)).toEqual(refusal('steps.probe'));
    expect(mistakes([...plugins, old], { ...run, market: MARKET })).toEqual([]);
  });
});
