import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runPipeline, validatePipeline } from '../index.js';
import { PACKAGE_ROOT } from '../manifest.js';
import { mistakesOf, settingsOf, study } from '../pipeline.fixture.js';

describe('without a hedge', () => {
  const PUT = `market: { type: black-scholes, spot: 100, rate: 0.05, drift: 0.08, volatility: 0.2 }
claim: { type: european, option: put, strike: 100, years: 0.25 }
`;

  test('the pricing example of the manual runs, and gives what it gives with one', async () => {
    const page = readFileSync(new URL('../../docs/contracts.md', PACKAGE_ROOT), 'utf8');
    const [, example] = /## Prices\n[^`]*```yaml\n([^`]*)```/.exec(page);
    expect(example).not.toContain('hedge');
    const price = async (...set) => {
      const { file, out } = study(example);
      const { runs } = await runPipeline(file, { out, threads: 1, set: ['steps.price.paths=2000', ...set] });
      const { claim, fairFee } = runs[0].steps.price;
      return [claim, fairFee];
    };
    expect(await price()).toEqual(await price('hedge.instruments=[{ type: underlying }]'));
  }, 60_000);

  test('a term of any length has its price, and the stored pipeline can be run', async () => {
    const { file, out } = study(`${PUT}steps: { price: { paths: 20000 } }`);
    const { claim, standardError } = (await runPipeline(file, { out, threads: 1 })).runs[0].steps.price;
    // Black and Scholes' formula.
    expect(Math.abs(claim - 3.3728)).toBeLessThan(4 * standardError);
    expect((await validatePipeline(join(out, 'run', 'pipeline.yaml'))).runs).toHaveLength(1);
  }, 60_000);

  test.each(['{ price: , train: }', '{ equal-risk-price: }'])('the steps %s ask for instruments', async (steps) => {
    expect(await mistakesOf(`${PUT}steps: ${steps}`)).toEqual([
      expect.stringContaining('hedge.instruments: is missing'),
    ]);
  });
});

describe('a split of scenarios', () => {
  const rows = Array.from({ length: 50 }, (_, i) => `1.0,${0.8 + i / 100},${0.9 + (i % 23) / 100}`);
  const files = { 'paths.csv': rows.join('\n') };
  const pipeline = (split, rest) => `market:
  { type: scenario-file, file: paths.csv, layout: rows, values: levels, timeZero: true, stepsPerYear: 1, rate: 0, split: ${split}, pricing: { type: black-scholes, volatility: 0.2 } }
claim: { type: european, option: put, strike: 100, years: 2 }
hedge: { capital: 10, instruments: [{ type: underlying }] }
${rest}`;

  test.each([
    ['[0, 0, 100]', '', 'training'],
    ['[80, 0, 20]', '', 'validation'],
    ['[0, 50, 50]', 'loss: { type: semi-mse }\nsteps: { equal-risk-price: }', 'training'],
    ['[0, 0, 100]', 'policy: { type: delta, method: regression }', 'training'],
  ])('%s is refused before any work, with "%s"', async (split, rest, set) => {
    expect(await mistakesOf(pipeline(split, rest), [], files)).toEqual([
      expect.stringContaining(`market.split: the run needs ${set} scenarios`),
    ]);
  });

  test('needs no training share where nothing is trained', async () => {
    expect(await settingsOf(pipeline('[0, 0, 100]', 'policy: { type: none }'), [], files)).toHaveLength(1);
  });
});

test('after a failed fit, the other blocks, files and runs are still checked', async () => {
  const text = `seed: -1
market: { type: black-scholes, rate: 0.03, spot: -5, fit: { file: absent.csv } }
claim: { type: gmdb, years: 3, age: 60, mortality: { file: no-table.csv } }
hedge: { instruments: [{ type: underlying }] }
steps: { train: , evaluate: { market: { drift: 0 } } }
matrix: { loss: { a: , b: { loss: { type: semimse } } } }`;
  const keys = (await mistakesOf(text)).map((mistake) => mistake.split(' ')[1]);
  expect(keys).toEqual(['seed:', 'market.spot:', 'market.fit.file:', expect.stringMatching(/^claim/), 'loss.type:']);
});
