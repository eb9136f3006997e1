import { createEngine } from '@longhedge/engine';
import fc from 'fast-check';
import { ABROAD, FULL, RATES, STOCKS } from './economy/economy.fixture.js';
import { createPlan } from '../plan/plan.js';
import { mistakesOf, study } from '../pipeline.fixture.js';
import { catalogueOf } from '../registry/catalogue.js';

const BS = { type: 'black-scholes', spot: 100, rate: 0.03, drift: 0.07, volatility: 0.18 };
const LIFE = { age: 70, mortality: { type: 'gompertz-makeham' } };
const FILES = {
  'book.csv': 'product,account,guarantee,months\ngmmb,100,110,36\ngmwb,50,60,24\n',
  'crashed.csv': 'product,account,guarantee,months\ngmmb,70,110,36\ngmwb,35,60,24\n',
  'prices.csv': `date,close\n${Array.from(
    { length: 120 },
    (_, i) =>
      `${2000 + Math.floor(i / 12)}-${String((i % 12) + 1).padStart(2, '0')}-28,${(100 + i + 9 * Math.sin(i * i)).toFixed(2)}`,
  ).join('\n')}\n`,
  // It counts from the first price of each path, and knows nothing of shocks.
  'note.mjs': `export default { kind: 'claim', type: 'note', description: 'Pays the fall.', schema: { properties: {} },
    create: (_, { market }) => ({ years: 1, evaluate({ prices: [s], count }, { cashFlows }) {
      for (let p = 0; p < count; p++) cashFlows[count + p] = market.spot * (1 - s[count + p] / s[p]);
    } }) };`,
};

async function run(pipeline) {
  const hedge = { capital: 2.5, instruments: [{ type: 'underlying' }], ...pipeline.hedge };
  const { file } = study(JSON.stringify({ market: BS, policy: { type: 'none' }, ...pipeline, hedge }), FILES);
  const { sources, runs } = await createPlan(file, {});
  const engine = createEngine({ catalogue: catalogueOf(sources), source: undefined, options: { threads: 1 } });
  const session = await engine.open(runs[0].spec, { emit: () => undefined, writeTable: undefined });
  const [key] = Object.keys(pipeline.steps);
  return { steps: { [key]: await session.runStep(key) } };
}

async function score(pipeline, stress = {}, paths = 256) {
  const { mean, rmse, worst } = (await run({ ...pipeline, steps: { evaluate: { paths, ...stress } } })).steps.evaluate;
  return { mean, rmse, worst };
}

const closeTo = (figures) => Object.fromEntries(Object.entries(figures).map(([key, x]) => [key, expect.closeTo(x, 9)]));

describe("a step's market", () => {
  it('reaches the cash in a fund', async () => {
    const claim = { type: 'gmmb', years: 10, guarantee: 150, fund: { beta: 0 } };
    expect((await score({ claim, hedge: { capital: 0 } }, { market: { rate: 0 } })).mean).toBeCloseTo(50, 9);
  });

  const MARKETS = [
    [BS, { rate: [0, 0.08], drift: [-0.05, 0.1], volatility: [0.05, 0.4] }],
    [
      { ...BS, type: 'merton', jumpIntensity: 0.2, jumpMean: -0.1, jumpVolatility: 0.1 },
      { rate: [0, 0.08], jumpIntensity: [0, 1], jumpMean: [-0.3, 0] },
    ],
    [
      {
        type: 'heston',
        rate: 0.03,
        drift: 0.07,
        variance: 0.04,
        meanReversion: 1,
        longRunVariance: 0.04,
        volOfVariance: 0.3,
        correlation: -0.5,
      },
      { rate: [0, 0.08], variance: [0.01, 0.09], correlation: [-0.9, 0] },
    ],
    [{ type: 'bootstrap', file: 'prices.csv', rate: 0.03 }, { rate: [0, 0.08] }],
  ];
  const overlays = fc.constantFrom(...MARKETS).chain(([market, ranges]) => {
    const values = Object.entries(ranges).map(([name, [min, max]]) => [name, fc.double({ min, max, noNaN: true })]);
    return fc.tuple(fc.constant(market), fc.record(Object.fromEntries(values), { requiredKeys: ['rate'] }));
  });
  const fund = { beta: 0.6, trackingError: 0.02 };

  const CLAIMS = [
    { type: 'european', option: 'put', strike: 100, years: 3 },
    { type: 'ratchet-gmmb', years: 3 },
    { type: 'gmmb', years: 3, fee: 0.02, base: 'roll-up', rollUpRate: 0.03, fund },
    { type: 'gmdb', years: 3, fee: 0.01, base: 'ratchet', fund, ...LIFE },
    { type: 'gmwb', years: 3, fee: 0.01, fund, lapse: { rate: 0.05, dynamic: {} } },
    { type: 'book', file: 'book.csv', fund },
  ];

  it.each(CLAIMS)('gives $type the unhedged errors of a run in that market', async (claim) => {
    const agrees = async ([market, over]) =>
      expect(await score({ market, claim }, { market: over })).toEqual(
        await score({ market: { ...market, ...over }, claim }),
      );
    await fc.assert(fc.asyncProperty(overlays, agrees), { seed: 12, numRuns: 8 });
  });

  const mix = { weights: { stocks: 0.5, abroad: 0.3 } };
  const between = (min, max) => fc.double({ min, max, noNaN: true });

  it.each(CLAIMS)('gives $type the unhedged errors of a run in that economy', async (own) => {
    const claim = own.fund ? { ...own, fund: mix } : own;
    const agrees = async (shift, rateVolatility, dividendYield, correlation) => {
      const over = {
        curve: { shift },
        rates: { volatility: rateVolatility },
        assets: { stocks: { dividendYield } },
        correlations: { stocks: { rates: correlation } },
      };
      const market = {
        ...FULL,
        curve: { ...FULL.curve, shift },
        rates: { ...RATES, ...over.rates },
        assets: { stocks: { ...STOCKS, dividendYield }, abroad: ABROAD },
        correlations: { stocks: { rates: correlation, abroad: 0.6 } },
      };
      expect(await score({ market: FULL, claim }, { market: over })).toEqual(await score({ market, claim }));
    };
    const numbers = [between(-0.03, 0.03), between(0, 0.03), between(0, 0.05), between(-0.7, 0.7)];
    await fc.assert(fc.asyncProperty(...numbers, agrees), { seed: 12, numRuns: 4 });
  });
});

describe('a change of spot', () => {
  const crash = { market: { spot: 70 } };
  const gmmb = { type: 'gmmb', years: 5, fee: 0.02 };

  it('costs what the fallen account costs', async () => {
    expect((await score({ claim: gmmb }, crash, 4000)).mean).toBeCloseTo(9.1, 3);
  });

  it.each([
    [gmmb, { account: 70, guarantee: 100 }],
    [
      { ...gmmb, premium: 1000, fund: { beta: 0.5 } },
      { account: 850, guarantee: 1000 },
    ],
    [
      { ...gmmb, type: 'gmwb', lapse: { rate: 0.05, dynamic: {} } },
      { account: 70, guarantee: 100 },
    ],
    [
      { ...gmmb, type: 'gmdb', base: 'ratchet', ...LIFE },
      { account: 70, guarantee: 100 },
    ],
    [{ type: 'book', file: 'book.csv' }, { file: 'crashed.csv' }],
  ])('moves the accounts of %j and leaves the guarantees', async (claim, fallen) => {
    const expected = await score({ market: { ...BS, spot: 70 }, claim: { ...claim, ...fallen } });
    expect(await score({ claim }, crash)).toEqual(closeTo(expected));
  });

  it("moves an account by the fallen asset's weight", async () => {
    const claim = { ...gmmb, fund: { weights: { stocks: 0.5, abroad: 0.4 } } };
    const expected = await score({ market: FULL, claim: { ...claim, account: 90, guarantee: 100 } });
    const fall = { market: { assets: { abroad: { spot: 30 } } } };
    expect(await score({ market: FULL, claim }, fall)).toEqual(closeTo(expected));
  });

  it('is seen by the first trade', async () => {
    const policy = { type: 'delta' };
    const [fallen, shocked] = [
      await score({ market: { ...BS, spot: 70 }, claim: { ...gmmb, account: 70, guarantee: 100 }, policy }),
      await score({ claim: gmmb, policy }, crash),
    ];
    expect(shocked.rmse / fallen.rmse).toBeCloseTo(1, 2);
    expect(shocked.mean).toBeGreaterThan((await score({ claim: gmmb, policy })).mean + 10);
  });

  it("leaves a ratchet at the price of issue, and reaches a stranger's claim", async () => {
    const still = { market: { ...BS, rate: 0, drift: 0, volatility: 0 }, hedge: { capital: 0 } };
    expect((await score({ ...still, claim: { type: 'ratchet-gmmb', years: 2 } }, crash)).mean).toBeCloseTo(30, 9);
    expect((await score({ ...still, plugins: ['./note.mjs'], claim: { type: 'note' } }, crash)).mean).toBeCloseTo(
      30,
      9,
    );
  });
});

describe("a step's ranges", () => {
  const validation = async (pipeline, ranges) => {
    const train = { updates: 1, batch: 64, learningRate: 1e-12, validationPaths: 64, ranges };
    return (await run({ policy: { type: 'mlp', units: [2] }, ...pipeline, steps: { train } })).steps.train
      .validationLoss;
  };

  it('reach the account', async () => {
    const claim = { type: 'gmmb', years: 10, guarantee: 150, fund: { beta: 0 } };
    const hedge = { capital: 0, instruments: [{ type: 'underlying', limits: [0, 0] }] };
    expect(Math.sqrt(await validation({ claim, hedge }, { rate: [0, 0] }))).toBeCloseTo(50, 3);
  });

  it("reach the model that prices a data market's options", async () => {
    const market = {
      type: 'bootstrap',
      file: 'prices.csv',
      rate: 0.03,
      pricing: { type: 'black-scholes', volatility: 0.2 },
    };
    const pipeline = { market, claim: { type: 'ratchet-gmmb', years: 2 }, hedge: { instruments: [{ type: 'put' }] } };
    expect(await validation(pipeline, { rate: [0.01, 0.05] })).toBeGreaterThan(0);
  });
});

describe("a step's claim", () => {
  const claim = { type: 'gmdb', years: 4, fee: 0.01, lapse: { rate: 0.02 }, ...LIFE };

  it.each([{ lapse: { rate: 0.2 } }, { age: 85 }, { lapse: { rate: 0.1, dynamic: {} } }])(
    'gives the unhedged errors of a run under %j',
    async (over) => {
      const stressed = await score({ claim }, { claim: over });
      expect(stressed).toEqual(await score({ claim: { ...claim, ...over } }));
      expect(stressed).not.toEqual(await score({ claim }));
    },
  );

  it('reads a table of its own', async () => {
    const table = `age,qx\n${Array.from({ length: 60 }, (_, i) => `${50 + i},${(0.01 * 1.07 ** i).toFixed(5)}`).join('\n')}\n`;
    Object.assign(FILES, { 'table.csv': table });
    const over = { mortality: { type: 'table', file: 'table.csv' } };
    expect(await score({ claim }, { claim: over })).toEqual(await score({ claim: { ...claim, ...over } }));
  });

  it.each([
    ['{ years: 5 }', /steps.evaluate.claim: the policy is made for a term of 4 years/],
    ['{ premium: 200 }', /steps.evaluate.claim: the policy is made for the run's account/],
    ['{ lapse: { rat: 0.1 } }', /steps.evaluate.claim.lapse.rat: .*did you mean "rate"/],
  ])('refuses %s', async (over, message) => {
    const text = `market: ${JSON.stringify(BS)}\nclaim: ${JSON.stringify(claim)}\nhedge: { instruments: [{ type: underlying }] }
policy: { type: none }\nsteps: { evaluate: { claim: ${over} } }`;
    expect(await mistakesOf(text)).toEqual([expect.stringMatching(message)]);
  });
});
