import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { parse, stringify } from 'yaml';
import { PipelineError, validatePipeline } from '../index.js';
import { PACKAGE_ROOT } from '../manifest.js';
import { pluginSource, study } from '../pipeline.fixture.js';
import { loadPlugins } from '../registry/load.js';
import { isRecord } from '../base/text.js';

/** Set FUZZ_RUNS and FUZZ_SEED for a longer campaign. */
const CAMPAIGN = { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: Number(process.env.FUZZ_RUNS ?? 100) };
const INTERNAL =
  /Cannot (read|convert|destructure|set)|is not (a function|iterable|defined)|Invalid (typed )?(array|string|time)|call stack|allocation failed|faulty schema|\[object |\bundefined\b|\(refused\)| failed: /;

const FOLDER = new URL('../../pipelines/', PACKAGE_ROOT);
const texts = readdirSync(FOLDER)
  .filter((name) => name.endsWith('.yaml'))
  .map((name) => readFileSync(new URL(name, FOLDER), 'utf8'));
const plugins = (await loadPlugins([], '.', () => undefined)).flatMap((source) => source.plugins);
const { file } = study('', { 'p.mjs': `export default ${pluginSource('step', 'own')};` });

async function endsWell(content: string | Uint8Array, set: string[] = []) {
  writeFileSync(file, content);
  await validatePipeline(file, { set }).catch((error) => {
    if (!(error instanceof PipelineError)) throw error;
    expect(error.mistakes.length).toBeGreaterThan(0);
    expect(error.message).not.toMatch(INTERNAL);
    expect(error.message.replaceAll('\n', '')).not.toMatch(/\p{Cc}/u);
  });
}

/** Each mapping or list in a value, with each of its keys. */
function slotsOf(value: unknown): [Record<string, unknown>, string][] {
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([key, child]) => [[value, key], ...slotsOf(child)]);
}

/** A shipped pipeline with one variant on each axis, which keeps a validation quick. */
function narrowed(text: string, pick: number) {
  const pipeline = parse(text, { merge: true });
  for (const [axis, variants] of Object.entries(pipeline.matrix ?? {})) {
    const all = Object.entries(variants);
    pipeline.matrix[axis] = Object.fromEntries([all[pick % all.length]]);
  }
  return JSON.parse(JSON.stringify(pipeline));
}

const names = [...new Set(plugins.flatMap(({ schema }) => Object.keys(schema.properties)))];
const key = fc.constantFrom(...names, 'type', 'fit', 'fittedOn', 'drop', 'steps', '$data', '__proto__', 'toString', '');
const number = fc.constantFrom(
  0,
  -0,
  1,
  -1,
  0.5,
  2,
  15,
  100,
  366,
  1e5,
  1e-9,
  5e-324,
  1e9,
  2 ** 53,
  1e308,
  NaN,
  Infinity,
);
const word = fc.constantFrom(
  '',
  'learned',
  'steps.train',
  '2020-02-30',
  '\0',
  '\x1b[2J',
  '3%',
  '.',
  './p.mjs',
  null,
  true,
);
const type = fc.constantFrom(...plugins.map((plugin) => plugin.type));
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 2 },
    { arbitrary: number, weight: 4 },
    word,
    type,
    fc.record({ type }, { noNullPrototype: true }),
    fc.array(tie('value'), { maxLength: 3 }),
    fc.dictionary(key, tie('value'), { maxKeys: 2, noNullPrototype: true }),
  ),
}));
const shipped = fc.tuple(fc.constantFrom(...texts), fc.nat(100));

test('shipped pipelines with changed bytes end well', async () => {
  const piece = fc.oneof(
    fc.uint8Array({ maxLength: 3 }),
    fc
      .constantFrom(...'{}[]:,-?&*!|>%@`"\'\\\t\r\n\u00a0\ufeff“9', '&a ', '*a', '<<: ', '---\n', 'e99')
      .map((text) => Buffer.from(text)),
  );
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(6), piece), { minLength: 1, maxLength: 4 });
  const property = fc.asyncProperty(
    shipped,
    fc.constantFrom('utf8', 'utf8', 'utf16le'),
    edits,
    (source, encoding, all) => {
      let bytes = Buffer.from(stringify(narrowed(...source)), encoding);
      for (const [place, cut, fresh] of all) {
        const at = place % bytes.length;
        bytes = Buffer.concat([bytes.subarray(0, at), fresh, bytes.subarray(at + cut)]);
      }
      return endsWell(bytes);
    },
  );
  await fc.assert(property, CAMPAIGN);
}, 600_000);

test('shipped pipelines with values swapped and keys added end well', async () => {
  const edits = fc.array(fc.tuple(fc.nat(), fc.option(key, { freq: 2 }), value), { minLength: 1, maxLength: 2 });
  const property = fc.asyncProperty(shipped, edits, (source, all) => {
    const pipeline = narrowed(...source);
    for (const [place, added, fresh] of all) {
      const slots = slotsOf(pipeline);
      const [parent, name] = slots[place % slots.length];
      const target = added !== null && isRecord(parent) ? added : name;
      Object.defineProperty(parent, target, { value: structuredClone(fresh), enumerable: true, configurable: true });
    }
    return endsWell(stringify(pipeline));
  });
  await fc.assert(property, CAMPAIGN);
}, 600_000);

test('each plug-in with extremes for its own parameters ends well', async () => {
  const PLACES = { instrument: 'hedge.instruments[0]', step: 'steps.last' };
  const property = fc.asyncProperty(
    shipped,
    fc.constantFrom(...plugins),
    fc.infiniteStream(fc.tuple(fc.nat(9), value)),
    (source, { kind, type, schema }, draws) => {
      const entries = Object.entries(schema.properties).flatMap(([name, property]) => {
        const [choice, anything] = draws.next().value;
        const { minimum = 1e-300, maximum = 1e300, enum: choices } = property;
        const fitting = property.type === 'array' ? [0.5] : (choices?.[0] ?? (choice % 2 ? minimum : maximum));
        if (choice === 9) return [[name, anything]];
        return schema.required?.includes(name) || choice > 5 ? [[name, fitting]] : [];
      });
      const place = PLACES[kind] ?? kind;
      const block = JSON.stringify({ type, ...Object.fromEntries(entries) });
      return endsWell(stringify(narrowed(...source)), [`${place}=${block}`]);
    },
  );
  await fc.assert(property, CAMPAIGN);
}, 600_000);
