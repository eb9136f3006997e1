import fc from 'fast-check';
import { FileNames, slug } from './file-names.js';
import { runIds } from '../language/run-ids.js';

test.each([
  ['black-scholes', 'black-scholes'],
  ['0.25', '0.25'],
  ['Zürich 東京', 'Zürich-東京'],
  ['../../etc/passwd', 'etc-passwd'],
  ['..', '_'],
  ['<script>', 'script'],
  ['NUL.txt', '_NUL.txt'],
])('%s is stored as %s', (text, name) => {
  expect(slug(text)).toBe(name);
});

test('names stay in their folder and never collide, whatever their letter case', () => {
  const text = fc.oneof(
    fc.string({ unit: 'binary', maxLength: 300, size: 'max' }),
    fc.constantFrom('a', 'A', 'a-2', 'a/', '.', 'Results.JSON'),
  );
  const property = fc.property(fc.array(text), (texts) => {
    const names = FileNames.besideResults();
    const claimed = texts.map((one) => names.claim(one).toLowerCase());
    expect(new Set([...claimed, 'results.json']).size).toBe(texts.length + 1);
    for (const name of claimed) {
      expect(name).not.toMatch(/^$|^[.-]|\.$|[/\\:*?"<>|\s]/);
      expect(Buffer.byteLength(name)).toBeLessThan(200);
    }
  });
  fc.assert(property, { seed: 1 });
});

test.each([
  ...[
    '-100bp',
    '+100bp',
    '−1%',
    '2.5%',
    '2,5',
    'AA-',
    'AA+',
    'σ≤0.2',
    '€100',
    '±1',
    'rate=-1',
    '-٥٫٢٪',
    '下落－３０％',
  ].map((label) => [label, label]),
  ['.5', '0.5'],
  ['vol < 20%', 'vol_lt_20%'],
  ['>=65', 'ge_65'],
  ['rate -1', 'rate_-1'],
  ['rate 1%', 'rate_1%'],
  ['1/2', '1_over_2'],
  ['1..5', '1_to_5'],
  ['semi mse', 'semi-mse'],
  ['../+x/..', '_+x_'],
])('the label %s has the id %s', (label, id) => {
  expect(runIds([[label]])).toEqual([id]);
});

test('ids stay in their folder and never collide, whatever the labels', () => {
  const marks = fc.string({ unit: fc.constantFrom(...'-+.,/\\<>=*~%$ 1aN') });
  const label = fc.oneof(fc.string({ unit: 'binary', maxLength: 200, size: 'max' }), marks);
  const property = fc.property(fc.array(fc.array(label, { maxLength: 3 })), (runs) => {
    const ids = runIds(runs);
    expect(new Set(ids.map((id) => id.toLowerCase())).size).toBe(runs.length);
    for (const id of ids) {
      expect(id).not.toMatch(/^$|^\.|\.$|[/\\:*?"<>|$\s\p{C}]/u);
      expect(Buffer.byteLength(id)).toBeLessThan(200);
    }
  });
  fc.assert(property, { seed: 1 });
});
