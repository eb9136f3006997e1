import { validatePipeline } from '../index.js';
import { BASE, mistakesOf, rejection, settingsOf, study } from '../pipeline.fixture.js';
import { createPlan } from './plan.js';

const starting = (...starts: string[]) => starts.map((start) => expect.stringContaining(start));

describe('defaults and overlays', () => {
  test('only the market, the claim and the instruments need be given', async () => {
    expect(await settingsOf(BASE.replace('capital: 12, ', ''))).toMatchObject([
      {
        version: 1,
        name: 'study',
        seed: 1,
        hedge: { rebalancesPerYear: 1, capital: 'risk-neutral' },
        policy: { type: 'lstm', units: [24, 24] },
        loss: { type: 'mse' },
        steps: { train: { type: 'train' }, evaluate: { type: 'evaluate', levels: [0.95, 0.99] } },
      },
    ]);
    expect(await mistakesOf('seed: 1')).toEqual(
      starting('market: is missing', 'claim: is missing', 'hedge.instruments: is missing'),
    );
  });

  test('a variant merges, but another type or a list replaces', async () => {
    const runs = await settingsOf(`${BASE}policy: { units: [8, 8], features: paper }
steps: { train: { updates: 7 } }
matrix:
  policy:
    merged: { policy: { type: lstm, units: [3] }, steps: { train: { type: train, batch: 5 } } }
    replaced: { policy: { type: mlp }, steps: { train: { type: price } } }
    untouched: { steps: { train: } }`);
    expect(runs).toMatchObject([
      { policy: { type: 'lstm', units: [3], features: 'paper' }, steps: { train: { updates: 7, batch: 5 } } },
      { policy: { type: 'mlp', features: 'scale-free' }, steps: { train: { type: 'price' } } },
      { policy: { units: [8, 8] }, steps: { train: { updates: 7 } } },
    ]);
  });

  test('axes combine in order, and labels and names keep their text', async () => {
    const { file } = study(`name: 1.10\n${BASE}matrix: { 9: { 0.10: { seed: 2 }, 2: }, a: { x y: , 1: } }`);
    const { name, runs } = await validatePipeline(file);
    expect(name).toBe('1.10');
    expect(runs.map(({ id }) => id)).toEqual(['0.10.x-y', '0.10.1', '2.x-y', '2.1']);
    expect(runs[0]).toMatchObject({ labels: { 9: '0.10', a: 'x y' }, settings: { seed: 2 } });
  });

  test('steps keep their written order, and those of a variant come after', async () => {
    const { file } = study(`${BASE}steps: { 2: { type: train }, __proto__: { type: evaluate }, 1: { type: price } }
matrix: { constructor: { toString: { steps: { 0: { type: price }, 2: { updates: 3 } } } } }`);
    const [{ spec, labels }] = (await createPlan(file, {})).runs;
    expect(spec.steps.map(({ key }) => key)).toEqual(['2', '__proto__', '1', '0']);
    expect(Object.entries(labels)).toEqual([['constructor', 'toString']]);
  });

  test("a step's market is laid over that of its run", async () => {
    const [{ market, steps }] = await settingsOf(`${BASE}steps: { train: , evaluate: { market: { volatility: 0.3 } } }
matrix: { drift: { low: { market: { drift: 0.05 } } } }`);
    expect(market).toMatchObject({ volatility: 0.15 });
    expect(steps).toMatchObject({
      evaluate: { market: { type: 'black-scholes', spot: 100, drift: 0.05, volatility: 0.3 } },
    });
  });

  test('an object serves as a pipeline, and is left as it was', async () => {
    const [settings] = await settingsOf(BASE);
    const object = { ...settings, name: undefined, policy: Object.freeze({ type: 'mlp' }) };
    expect(await validatePipeline(object)).toMatchObject({
      name: 'pipeline',
      runs: [{ settings: { policy: { features: 'scale-free' } } }],
    });
    expect(await rejection(validatePipeline({ ...object, seed: NaN }))).toEqual([
      { key: 'seed', message: 'must be a finite number, not NaN' },
    ]);
  });
});

describe('--set', () => {
  test('wins over the file and over variants, and reaches defaults and list items', async () => {
    const set = [
      'seed=5',
      'seed=6',
      'steps.train.updates=200',
      'policy.units=[3, 4]',
      'policy.units.1=5',
      'hedge.instruments[0].limits=[-1, 1]',
      'name=a=b',
    ];
    expect(await settingsOf(`${BASE}seed: 3\nmatrix: { m: { a: { seed: 4 } } }`, set)).toMatchObject([
      {
        name: 'a=b',
        seed: 6,
        policy: { units: [3, 5] },
        hedge: { instruments: [{ limits: [-1, 1] }] },
        steps: { train: { updates: 200 }, evaluate: { type: 'evaluate' } },
      },
    ]);
  });

  test('changes one variant, or drops the matrix', async () => {
    const text = `${BASE}matrix: { m: { 0.5: , b: } }`;
    expect(await settingsOf(text, ['matrix.m["0.5"].seed=9'])).toMatchObject([{ seed: 9 }, { seed: 1 }]);
    expect(await settingsOf(text, ['matrix=null'])).toHaveLength(1);
  });

  test.each([
    ['seed', 'expected path=value'],
    ['seed=', 'expected path=value'],
    ['sed=1', 'did you mean "seed"?'],
    ['seed.x=1', '1 is a single value'],
    ['hedge.capitl=1', 'did you mean "capital"?'],
    ['hedge.instruments.1.cost=0', 'has 1 item, counted from 0, and no item 1'],
    ['policy.units.0=3', 'set it whole: policy.units=[...]'],
    ['steps.train.updats=2', 'did you mean "updates"?'],
    ['market.volatility=15%', 'as a decimal: 0.15'],
    ['claim.years=2.5', 'not a whole number'],
    ['__proto__.polluted=1', 'unknown key "__proto__"'],
    ['market.constructor.name=1', 'unknown key "constructor"'],
  ])('%s is a mistake of the flag', async (set, message) => {
    const mistakes = await mistakesOf(BASE, [set]);
    expect(mistakes).toEqual(starting(message));
    expect(mistakes).toEqual(starting(`--set ${set} `));
  });
});

describe('drop', () => {
  test('takes keys out of a variant before its overlay, and defaults come back', async () => {
    const runs = await settingsOf(`${BASE}seed: 5
policy: { units: [3], features: paper }
steps: { price: , train: { updates: 7 } }
matrix:
  m:
    whole:
    less: { drop: [steps.price, steps.train.updates, seed] }
    afresh: { drop: [policy, steps], policy: { units: [4] }, steps: { price: } }`);
    expect(runs.map(({ steps }) => Object.keys(steps))).toEqual([['price', 'train'], ['train'], ['price']]);
    expect(runs.map(({ steps, seed }) => [steps.train?.updates, seed])).toEqual([
      [7, 5],
      [undefined, 1],
      [undefined, 5],
    ]);
    expect(runs[2].policy).toMatchObject({ type: 'lstm', units: [4], features: 'scale-free' });
  });

  test('in --set it reaches default steps, list items, variants, and keys that only some runs have', async () => {
    const text = `${BASE.replace('[{', '[{ type: put }, {')}matrix: { m: { a: { steps: { price: } }, b: , c: } }`;
    const runs = await settingsOf(text, [
      'drop=[steps.evaluate, steps.price]',
      'drop=hedge.instruments[0]',
      'drop=matrix.m.c',
    ]);
    expect(runs.map(({ steps }) => Object.keys(steps))).toEqual([['train'], ['train']]);
    expect(runs[0].hedge.instruments).toMatchObject([{ type: 'underlying' }]);
  });

  test.each([
    ['', ['drop=steps.evalute'], 'steps.evalute: there is no such key to drop'],
    ['', ['drop=matrix.m'], 'no such key to drop'],
    ['', ['drop=market.rate'], 'market.rate: is missing'],
    ['matrix: { m: { a: { drop: [steps.price] } } }', [], '4:28 steps.price: there is no such key'],
    ['matrix: { m: { a: { drop: name } } }', [], 'a variant cannot change it'],
    ['matrix: { m: { a: { drop: { steps: train } } } }', [], 'must be a path'],
  ])('%s %j is a mistake', async (text, set, message) => {
    expect(await mistakesOf(BASE + text, set)).toEqual(starting(message));
  });
});

describe('mistakes', () => {
  test.each(['1e-9', '100', '1e12'])('a refused loss draws no other complaint at a spot of %s', async (spot) => {
    const text = BASE.replace('12,', 'learned,').replace('100', spot);
    expect(await mistakesOf(`${text}loss: { type: mes }\nsteps: { equal-risk-price: }`)).toEqual(starting('"mse"'));
  });

  test('come all at once, in the order of the file', async () => {
    const text = `market: { type: black-scholes, spot: -1, rate: 0.03, drift: 0.1, volatilty: 0.15 }
claim: { type: ratchet-gmmb, years: 2.5 }
hedge:
  instruments: [{ type: cal }, { tpye: put }, underlying]
policy: { features: papr }
steps:
  trian:
  evaluate: { levels: [95], market: { drift: x } }`;
    expect(await mistakesOf(text)).toEqual([
      expect.stringMatching(/^1:38 market.spot: must be .*, not -1/),
      '1:66 market.volatilty: unknown key "volatilty" (set to 0.15); did you mean "volatility"?',
      expect.stringMatching(/^2:37 claim.years: .*2.5 steps/),
      '4:25 hedge.instruments[0].type: unknown instrument "cal"; did you mean "call"?',
      '4:34 hedge.instruments[1].tpye: unknown key "tpye"; did you mean "type"?',
      '4:47 hedge.instruments[2]: must be a mapping, such as { type: underlying }, not "underlying"',
      '5:21 policy.features: "papr" is not one of the choices; did you mean "paper"?',
      expect.stringMatching(/^7:3 steps.trian: .*did you mean "train"\?/),
      '8:24 steps.evaluate.levels[0]: must be below 1, not 95; if that is 95%, write 0.95',
      '8:46 steps.evaluate.market.drift: must be a number, not "x"',
    ]);
  });

  test('a refused block does not hide a wrong capital, or cause mistakes of its own', async () => {
    const text = `${BASE.replace('12', 'lerned')}policy: { type: lstn }\nloss: { type: mes }`;
    expect(await mistakesOf(text)).toEqual(
      starting('did you mean learned', 'did you mean "lstm"', 'did you mean "mse"'),
    );
    const monthly = BASE.replace('years: 3', 'years: 0.5').replace('capital', 'rebalancesPerYear: "12", capital');
    expect(await mistakesOf(monthly)).toEqual(starting('hedge.rebalancesPerYear'));
  });

  test('one that runs share is shown once, and one of a variant at that variant', async () => {
    const { file } = study(`${BASE.replace('years: 3', 'years: 2.5')}seed: -1
matrix:
  trades:
    half-yearly: { hedge: { rebalancesPerYear: 2 } }
    yearly: { hedge: { rebalancesPerYear: 1 } }
  loss:
    good:
    bad: { loss: { type: semimse } }`);
    expect(await rejection(validatePipeline(file))).toEqual([
      { file, line: 4, column: 7, key: 'seed', message: expect.stringContaining('at least 0, not -1') },
      {
        file,
        line: 8,
        column: 5,
        key: 'claim.years',
        message: expect.stringContaining(`see also ${file}:2:37`),
        runs: ['yearly.good', 'yearly.bad'],
      },
      {
        file,
        line: 11,
        column: 26,
        key: 'loss.type',
        message: expect.stringContaining('"semi-mse"'),
        runs: ['half-yearly.bad', 'yearly.bad'],
      },
    ]);
  });

  test.each([
    ['steps: { evaluate: , train: }', '4:10 steps.evaluate: this step needs a trained lstm'],
    ['steps: [train]', 'steps: must be a mapping of one or more steps'],
    ['loss:', 'loss: must be a mapping'],
    ['loss: { type: constructor }', 'unknown loss "constructor"'],
    ['matrix: { m: [a, b] }', 'matrix.m: must name its variants'],
    ['matrix: { m: { a: 1 } }', 'matrix.m.a: must be a mapping'],
    ['matrix: { m: { a: { name: x } } }', 'a variant cannot change it'],
    [
      `matrix: { ${[...'abcdefghij'].map((axis) => `${axis}: { x: , y: }`).join(', ')} }`,
      '1024 runs, and the limit is 1000',
    ],
  ])('%s', async (text, message) => {
    expect(await mistakesOf(BASE + text)).toEqual(starting(message));
  });
});
