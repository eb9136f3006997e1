import fc from 'fast-check';
import { FileNames, slug } from './names.js';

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
