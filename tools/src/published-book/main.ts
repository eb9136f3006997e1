// Values the policies whose values Gan and Valdez publish, and writes the comparison into docs/results.md.
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { fixed, withError } from '../results/format.js';
import { writeTables } from '../results/page.js';
import { runTool } from '../shared/command.js';
import { ROOT } from '../shared/folders.js';
import { compare } from './compare.js';
import { CONVENTIONS } from './conventions.js';
import { readPolicies } from './policies.js';

const [PATHS, BRIDGE_PATHS] = [50_000, 4000];

await runTool('docs:published-book', async () => {
  const { values } = parseArgs({ options: { data: { type: 'string', default: join(ROOT, '../shared/data') } } });
  const data = resolve(values.data);
  const rows = (await compare(data, readPolicies(data), PATHS, BRIDGE_PATHS)).map(
    ({ product, published, ours, effects, rest, standardError }) => [
      product,
      ...[published, ours, ...effects].map((amount) => fixed(amount / 1000, 0)),
      withError(rest / 1000, standardError / 1000, 0),
    ],
  );
  await writeTables({ 'published-book': [['Product', 'Published', 'Ours', ...CONVENTIONS, 'Rest'], ...rows] });
});
