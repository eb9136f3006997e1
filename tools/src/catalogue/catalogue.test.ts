import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { defineLoss } from '@longhedge/core';
import { check } from 'prettier';
import { ROOT } from '../shared/folders.js';
import { renderCatalogue } from './page.js';

test('a schema becomes a table that Prettier leaves alone', async () => {
  const share = { type: 'number', description: 'Of |x| when x<y.', exclusiveMinimum: 0, maximum: 1e9, default: 0.5 };
  const properties = {
    share,
    side: { enum: ['call', 'put'], description: 'The side.' },
    tiers: { type: 'array', description: 'Tiers.', minItems: 1, items: { type: 'object', properties: { share } } },
  };
  const plugin = defineLoss({ type: 'tiered', description: 'A loss.', schema: { properties, required: ['side'] } });
  const page = await renderCatalogue([{ plugin, source: 'mine' }], join(ROOT, 'docs/catalogue.md'));
  expect(await check(page, { parser: 'markdown' })).toBe(true);
  expect(page.replace(/ +/g, ' ').split('\n')).toEqual(
    expect.arrayContaining([
      '| Losses | [`tiered`](#tiered) |',
      'A loss. From `mine`.',
      '| `share` | number > 0, ≤ 1e9 | `0.5` | Of \\|x\\| when x\\<y. |',
      '| `side` | `call`, `put` | required | The side. |',
      '| `tiers` | list of 1 or more, each: mapping | optional | Tiers. |',
      expect.stringContaining('| `tiers[].share` |'),
    ]),
  );
});

test('--check passes what the tool wrote, and fails a stale page without touching it', () => {
  const folder = mkdtempSync(join(tmpdir(), 'catalogue-'));
  const file = join(folder, 'catalogue.md');
  const tool = (...flags) =>
    spawnSync(process.execPath, [join(ROOT, 'tools/dist/catalogue/main.js'), '--out', file, ...flags], {
      encoding: 'utf8',
    });
  try {
    expect([tool().status, tool('--check').status]).toEqual([0, 0]);
    const stale = readFileSync(file, 'utf8').replace('`jumpMean`', '`jumpSize`');
    writeFileSync(file, stale);
    expect(tool('--check')).toMatchObject({ status: 1, stderr: expect.stringContaining('npm run docs:catalogue') });
    expect(readFileSync(file, 'utf8')).toBe(stale);
  } finally {
    rmSync(folder, { recursive: true });
  }
});
