import { validatePipeline } from '../index.js';
import { BASE, mistakesOf, settingsOf, study } from '../pipeline.fixture.js';

describe('a percentage written as a number', () => {
  const levels = (list) => `${BASE}steps: { train: , evaluate: { levels: ${list} } }`;
  const heston =
    'market={ type: heston, rate: 0, drift: 0, variance: 0.04, longRunVariance: 0.04, meanReversion: 1, volOfVariance: 0.3 }';

  test.each([
    ['[95,99]', [0.95, 0.99]],
    ['[90, 99.5]', [0.9, 0.995]],
    ['[95,99%]', [0.95, 0.99]],
  ])('levels: %s is told what to write, and no comma is blamed', async (list, meant) => {
    const mistakes = await mistakesOf(levels(list));
    expect(mistakes.join()).not.toContain('comma');
    const advised = `[${mistakes.map((mistake) => mistake.split(' ').at(-1)).join(',')}]`;
    expect((await settingsOf(levels(advised)))[0].steps.evaluate.levels).toEqual(meant);
  });

  test.each([
    [['steps.evaluate.levels=[97,5]'], 'if 97,5 is one percentage, write 0.975'],
    [['loss={ type: cvar, level: 99,5 }'], 'if that is 99.5%, write 0.995'],
    [[heston, 'market.correlation=-70'], 'if that is -70%, write -0.7'],
    [['hedge.instruments=[{ type: put, moneyness: 110 }]'], 'if that is 110%, write 1.1'],
    [['claim={ type: gmmb, years: 3, fee: 1.5 }'], 'if that is 1.5%, write 0.015'],
  ])('%j', async (set, advice) => {
    expect(await mistakesOf(BASE, set)).toEqual([expect.stringContaining(advice)]);
  });

  test.each([
    'policy.units=[600,700]',
    'steps.evaluate.levels=[1]',
    'steps.evaluate.levels=[200,300]',
    'claim.years=150',
  ])('%s is neither a percentage nor a decimal comma', async (set) => {
    expect((await mistakesOf(BASE, [set])).join()).not.toMatch(/comma|%/);
  });
});

describe('--set on a matrix', () => {
  const MATRIX = `${BASE}matrix:
  rates: { "-100bp": { market: { rate: 0.02 } }, "+100bp": { market: { rate: 0.04 } } }
  method: { network: { policy: { units: [4] } }, unhedged: { policy: { type: none } } }`;
  const outline = (...set) => validatePipeline(study(MATRIX).file, { set });

  test('warns when it makes variants agree, and its advice changes one alone', async () => {
    const { warnings } = await outline('market.rate=0.05');
    expect(warnings).toEqual([expect.stringMatching(/^--set market.rate=0.05: the axis "rates" varies market.rate/)]);
    const advised = await outline(`${warnings[0].split(' ').at(-1)}=0.05`);
    expect(advised.warnings).toEqual([]);
    expect(advised.runs.map(({ settings }) => settings.market.rate)).toEqual([0.02, 0.02, 0.05, 0.05]);
  });

  test.each([
    ['policy={ type: mlp }', /"method" varies policy\./],
    ['market={ rate: 0.02, drift: 0 }', /"rates" varies market.rate/],
    ['drop=policy', /"method" varies policy\./],
    ['matrix.rates.+200bp.market.rate=0.05', /adds a new variant; the nearest name is "\+100bp"/],
    ['matrix.method.gru.policy.type=gru', /adds a new variant, beside network, unhedged/],
  ])('%s gets a warning', async (set, warning) => {
    expect((await outline(set)).warnings).toEqual([expect.stringMatching(warning)]);
  });

  test.each(['market={ drift: 0 }', 'seed=2', 'matrix.method.gru={ policy: { type: gru } }'])(
    '%s gets none',
    async (set) => {
      expect((await outline(set)).warnings).toEqual([]);
    },
  );

  test.each([
    ['matrix.method.netwrok.seed=2', 'no such variant; did you mean "network"?'],
    ['matrix.rates.-100pb.seed=2', 'no such variant; did you mean "-100bp"?'],
    ['matrix.methods.network.seed=2', 'no such axis; did you mean "method"?'],
  ])('%s is given the nearest name', async (set, message) => {
    expect(await mistakesOf(MATRIX, [set])).toEqual([expect.stringContaining(message)]);
  });

  test('a variant with a name near that of another is added whole', async () => {
    expect((await outline('matrix.method.networks={ seed: 2 }')).runs).toHaveLength(6);
  });
});
