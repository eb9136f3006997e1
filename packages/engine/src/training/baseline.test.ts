import { checkRun, createEngine } from '../index.js';
import { ROUGH } from '../network/second-ledger.fixture.js';
import { catalogueWith, MARKET, perform, recorder, specOf } from '../runs.fixture.js';

const warningsOf = ({ events }) => events.filter(({ type }) => type === 'warning').map(({ message }) => message);
const steps = (train, evaluate = {}) => ({ train: { batch: 256, ...train }, evaluate: { paths: 4000, ...evaluate } });
const rough = { plugins: [ROUGH], policy: { type: 'mlp', units: [8], baseline: 'rough' }, rebalancesPerYear: 2 };
/** So high a rate leaves the network worse than it began. */
const RUINOUS = { updates: 2, learningRate: 50, averaging: 0 };

async function reopened(changes, stored) {
  const catalogue = catalogueWith(changes.plugins);
  const engine = createEngine({ catalogue, source: undefined, options: { threads: 1 } });
  const session = await engine.open(specOf(changes, catalogue), recorder());
  session.adopt(JSON.parse(JSON.stringify(stored)));
  return session;
}

describe('a network that starts from a baseline', () => {
  it('beats it, and is shown beside it and no hedge on the same paths', async () => {
    const run = { capital: 9, steps: steps({ updates: 150 }) };
    const { train, evaluate } = await perform(run);
    expect(train).toMatchObject({ kept: 'network', baseline: { type: 'greeks' } });
    for (const type of ['greeks', 'none']) {
      const alone = (await perform({ ...run, policy: { type } })).evaluate;
      const { rmse, worst, difference } = evaluate.baselines[type];
      expect([rmse, worst, difference.rmse]).toEqual([alone.rmse, alone.worst, evaluate.rmse - alone.rmse]);
      expect(difference.penalty).toBeLessThan(-3 * difference.standardErrors.penalty);
    }
  });

  it('gives way to the baseline when it is no better, in its stored form too', async () => {
    const run = { capital: 9, steps: steps(RUINOUS) };
    const done = await perform(run);
    expect(done.train.kept).toBe('baseline');
    expect(warningsOf(done)).toEqual([expect.stringMatching(/^train: .* so the run keeps the baseline greeks/)]);
    expect(done.evaluate.rmse).toBe(done.evaluate.baselines.greeks.rmse);
    expect(await (await reopened(run, done.session.storedPolicy())).runStep('evaluate')).toEqual(done.evaluate);
  });

  it('gives way to no hedge when trading costs more than it saves', async () => {
    const done = await perform({ ...rough, instruments: [{ type: 'underlying', cost: 0.9 }], steps: steps(RUINOUS) });
    expect([done.train.kept, done.evaluate.turnover]).toEqual(['unhedged', 0]);
  });

  it('takes the same positions once stored, and no later price changes an earlier one', async () => {
    const run = { rebalancesPerYear: 2, capital: 9, steps: steps({ updates: 60 }) };
    const done = await perform(run);
    expect(done.train.kept).toBe('network');
    const session = await reopened(run, done.session.storedPolicy());
    expect(await session.runStep('evaluate')).toEqual(done.evaluate);
    const [today] = (await session.replay(Float64Array.of(100, 91, 104))).instruments;
    for (const later of [50, 180]) {
      const [{ held }] = (await session.replay(Float64Array.of(100, 91, 104, later))).instruments;
      expect(held).toBe(today.units);
    }
  });

  it.each([
    [{ policy: { type: 'mlp', baseline: 'local-risk' } }, /cannot start from local-risk; choose from greeks, none/],
    [{ policy: { type: 'mlp', baseline: 'greeks', features: 'paper' } }, /leave one of the two out/],
    [
      { policy: { type: 'mlp', baseline: 'none' }, loss: { type: 'surplus-changes' } },
      /needs the liability on each date/,
    ],
  ])('is refused as %j', (changes, reason) => {
    expect(checkRun(specOf(changes), catalogueWith())).toMatchObject([
      { key: ['policy', 'baseline'], message: expect.stringMatching(reason) },
    ]);
  });
});

describe('a bet', () => {
  const run = { claim: { type: 'gmmb', years: 15, fee: 0.02 }, capital: 0, loss: { type: 'cvar' } };

  it('is called a bet, and becomes a hedge when the advice is followed', async () => {
    const instruments = [{ type: 'underlying', limits: [-2, 2] }];
    const market = { ...MARKET, drift: 0.14 };
    const bet = await perform({ ...run, market, instruments, steps: steps({ updates: 200 }) });
    expect(warningsOf(bet)).toContainEqual(
      expect.stringMatching(/this is a bet.*times the claim's own exposure.*riskPremium/),
    );
    expect(bet.evaluate.bet).toBe(true);
    const hedge = await perform({ ...run, market, steps: steps({ updates: 100, riskPremium: false }) });
    expect(warningsOf(hedge)).not.toContainEqual(expect.stringContaining('a bet'));
    expect(hedge.evaluate.alongPath.effectiveness.varianceRemoved).toBeGreaterThan(0.8);
  });
});

describe('the risk along the path', () => {
  it('agrees with a separate account of each path', async () => {
    const { tables, evaluate } = await perform({
      ...rough,
      market: { ...MARKET, rate: 0 },
      claim: { type: 'ratchet-gmmb', years: 1 },
      policy: { type: 'rough' },
      steps: { evaluate: { paths: 1000, exportErrors: true, exportPositions: 1000 } },
    });
    const paths = tables.errors.map(({ error }, p) => {
      const rows = tables.positions.slice(2 * p, 2 * p + 2);
      const liability = rows.map(({ underlying }) => 20 - 0.1 * underlying);
      return { hedged: [...rows.map(({ wealth }, n) => wealth - liability[n]), -error] };
    });
    const greatest = paths.map(({ hedged }) => -Math.min(...hedged)).sort((a, b) => b - a);
    const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
    const { deficiency, effectiveness } = evaluate.alongPath;
    expect([deficiency.hedged[0.7], deficiency.hedged[0.98]]).toEqual(
      [300, 20].map((count) => expect.closeTo(mean(greatest.slice(0, count)), 9)),
    );
    // Over the first period the liability moves by -0.1 of the price, and the hedge holds -0.15 units.
    expect(effectiveness.byPeriod[0]).toEqual({
      time: 0.5,
      offset: expect.closeTo(1.5, 9),
      varianceRemoved: expect.closeTo(0.75, 9),
    });
  });

  it.each([{ type: 'surplus-changes' }, { type: 'deficiency', level: 0.9 }])(
    'falls when trained on as %j',
    async (loss) => {
      const instruments = [{ type: 'underlying', limits: [-1, 1] }];
      const { evaluate } = await perform({
        ...rough,
        loss,
        instruments,
        steps: steps({ updates: 100 }, { baselines: ['rough'] }),
      });
      const { difference } = evaluate.baselines.rough;
      expect(difference.penalty).toBeLessThan(-3 * difference.standardErrors.penalty);
    },
  );
});
