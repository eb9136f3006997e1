import { join } from 'node:path';
import fc from 'fast-check';
import { PipelineError, validatePipeline } from '../index.js';
import { BASE, mistakesOf, rejection, settingsOf, study } from '../pipeline.fixture.js';

const NAMED = `name: Zürich €\n${BASE}`;
const utf16 = (text: string) => Buffer.from(text, 'utf16le');

test.each([
  ['a byte-order mark', `\ufeff${NAMED}`],
  ['CRLF', NAMED.replaceAll('\n', '\r\n')],
  ['CR', NAMED.replaceAll('\n', '\r')],
  ['UTF-16', utf16(`\ufeff${NAMED}`)],
  ['UTF-16 without a mark', utf16(NAMED)],
  ['big-endian UTF-16', utf16(`\ufeff${NAMED}`).swap16()],
  ['a comment in a Windows code page', Buffer.concat([Buffer.from('# café\n', 'latin1'), Buffer.from(NAMED)])],
  ['document marks', `---\n${NAMED}...\n`],
])('a file with %s reads like the plain one', async (_what, bytes) => {
  const [settings] = await settingsOf(bytes);
  expect(settings.name).toBe('Zürich €');
  expect([settings]).toEqual(await settingsOf(NAMED));
});

test('anchors, aliases and merge keys work, and written keys win over merged ones', async () => {
  const [{ steps }] = await settingsOf(`${BASE}steps:
  train:
  first: &first { type: evaluate, paths: 1e6, levels: [0.9] }
  same: *first
  fewer: { paths: 10, <<: *first }`);
  const first = { type: 'evaluate', paths: 1_000_000, levels: [0.9] };
  expect(steps).toMatchObject({ first, same: first, fewer: { ...first, paths: 10 } });
});

test.each([
  ['seed: 1,000', '4:7 seed: must be a whole number, not "1,000"; write it without a comma: 1000'],
  ['seed: 1_000', 'without thousands marks: 1000'],
  ['seed: "7"', 'without quotes'],
  ['seed: .nan', '4:7 seed: must be a finite number, not .nan'],
  ['seed: -.inf', 'must be a finite number, not -.inf'],
  ['seed: 1\nseed: 2', '5:1 seed: duplicate key, first on line 4'],
  [
    'steps: { train: { learningRate: 0,01 } }',
    '4:33 steps.train.learningRate: must be a number, not "0,01"; write it with a decimal point: 0.01',
  ],
  ['steps: { train: { updates: 1,000,000, batch: 10 } }', 'without thousands marks: 1000000'],
  ['steps: { train: { learningRate: 1% } }', 'write a percentage as a decimal: 0.01'],
  ['steps: { train: { updates:5 } }', 'with a colon and a space'],
  ['policy: { units: [1,024] }', 'the comma in 1,024 separates two items'],
  ['steps: { train: , evaluate: { paths: 50,000 } }', 'write it without a comma: 50000'],
  ['steps: { train: , evaluate: { paths: 50_000 } }', 'without thousands marks: 50000'],
  ['steps: { train: , evaluate: { paths: 50.000 } }', '50.000 may have a thousands mark'],
  ['steps: { train: , evaluate: { levels: [0,95] } }', 'the comma in 0,95 separates two items'],
  ['steps: { train: { ranges: { drift: [0,1, 0,2] } } }', 'the comma in 0,1 separates two items'],
  ['name: “a study”', '4:7 : YAML does not take curly quotes'],
  ['loss: { type: ‘mse’ }', 'curly quotes'],
  ['loss:\n\u00a0\u00a0type: mse', '5:1 : this line has a no-break space'],
  ['loss: { type:\u00a0mse }', 'no-break space'],
  ['name: a\u00a0# note', 'no-break space'],
  ['seed: 2\u200b', 'invisible character'],
  ['policy:\n\ttype: mlp', '5:1 : YAML does not allow tabs'],
  ['seed:\u00a02\nname: x', '4:1 : this line has a no-break space'],
  ['---\nseed: 2', '4:1 : a second YAML document'],
  ['seed: *nowhere', '4:7 seed: the alias *nowhere needs'],
  ['policy: &self { units: *self }', 'the alias *self needs a finished value'],
  ['name: !shout x', 'not valid YAML'],
  ['version: 2\nfuture: true', '4:10 version: this longhedge reads pipelines of version 1, not 2; upgrade longhedge'],
  [`policy: ${'['.repeat(100)}${']'.repeat(100)}`, 'nested more than 32 deep'],
])('%j gets one helpful message', async (text, message) => {
  expect(await mistakesOf(BASE + text)).toEqual([expect.stringContaining(message)]);
});

test('a list written without spaces is no decimal comma', async () => {
  expect(await settingsOf(`${BASE}policy: {units: [24,24]}`)).toMatchObject([{ policy: { units: [24, 24] } }]);
});

test('exponents, tabs after a colon, and typography within a name read right', async () => {
  const text = `${BASE}name: “A” or\u00a0“B”\nsteps:\t{ train: { learningRate:\t1e-3, batch: 5E2 } }`;
  expect(await settingsOf(text)).toMatchObject([
    { name: '“A” or\u00a0“B”', steps: { train: { learningRate: 0.001, batch: 500 } } },
  ]);
});

test('a label in a legacy code page is refused', async () => {
  expect(await mistakesOf(Buffer.from(`${BASE}matrix: { city: { Zürich: } }`, 'latin1'))).toEqual([
    expect.stringMatching(/^4:19 matrix.city: .*UTF-8/),
  ]);
});

test('text in a legacy code page is refused, not garbled', async () => {
  expect(await mistakesOf(Buffer.from(`name: café\n${BASE}`, 'latin1'))).toEqual([
    expect.stringMatching(/^1:7 name: .*UTF-8/),
  ]);
});

test('what is no pipeline is called by its name', async () => {
  const { folder, file } = study('# nothing\n', { 'list.yaml': '- 1', 'binary.yaml': 'PK\x03\x04\0\0' });
  for (const [path, cause] of [
    [file, 'empty'],
    [folder, 'a folder'],
    [join(folder, 'absent.yaml'), 'no such file'],
    [join(folder, 'list.yaml'), 'this is [1]'],
    [join(folder, 'binary.yaml'), 'not text'],
  ]) {
    expect(await rejection(validatePipeline(path))).toMatchObject([
      { file: path, message: expect.stringContaining(cause) },
    ]);
  }
});

test('a mangled file is valid or has located mistakes, and never crashes', async () => {
  const text = `${BASE}steps:\n  train: &t {}\n  s: { type: evaluate, market: { drift: 0 } }\nmatrix:\n  m: { a: { seed: 2 }, b: }\n`;
  const piece = fc.constantFrom(...'{}[]:,-?&*!|>#"\' \n\t0', '', '*t', '<<: ', 'null', '__proto__: ', 'type: ');
  const edits = fc.array(fc.tuple(fc.nat(text.length), fc.nat(12), piece), { minLength: 1, maxLength: 3 });
  const property = fc.asyncProperty(edits, async (changes) => {
    const mangled = changes.reduce((old, [at, cut, fresh]) => old.slice(0, at) + fresh + old.slice(at + cut), text);
    await validatePipeline(study(mangled).file).catch((error) => {
      expect(error).toBeInstanceOf(PipelineError);
      for (const { line, column } of error.mistakes) expect(Math.min(line, column)).toBeGreaterThan(0);
    });
  });
  await fc.assert(property, { seed: 1, numRuns: 100 });
});
