import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parse } from 'yaml';
import { PACKAGE_ROOT } from '../manifest.js';
import { study } from '../pipeline.fixture.js';

const read = (path) => readFileSync(new URL(`../../${path}`, PACKAGE_ROOT), 'utf8');
const page = read('docs/tutorial.md');
const fenced = (language) =>
  [...page.matchAll(new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\``, 'gm'))].map(([, code]) => code);

const lines = read('pipelines/data/synthetic-index.csv').trimEnd().split('\n');
const tenYears = [...lines.slice(0, 2), ...lines.slice(-121), ''].join('\n');

test('the tutorial goes from ten years of prices to a trade', () => {
  const { folder } = study('', {
    'prices.csv': tenYears,
    'trade.yaml': fenced('yaml')[0],
  });
  const bin = fileURLToPath(new URL('bin/longhedge.js', PACKAGE_ROOT));
  const shorter = ['steps.train.updates=40', 'steps.train.batch=256', 'steps.evaluate.paths=2000', 'hedge.capital=15'];
  const [fit, , trade] = fenced('sh').map((command) => {
    const args = command.trim().split(' ').slice(1);
    if (args[0] === 'run') args.push(...shorter.flatMap((assignment) => ['--set', assignment]));
    return execFileSync(process.execPath, [bin, ...args], { cwd: folder, encoding: 'utf8', stdio: 'pipe' });
  });

  const [{ settings, steps }] = JSON.parse(readFileSync(join(folder, 'out/trade/results.json'), 'utf8')).runs;
  expect(settings.market).toMatchObject(parse(fit).market);
  expect(steps.backtest).toMatchObject({ windows: 121 - 36, independentWindows: 3, windowsSeenByFit: 121 - 36 });
  expect(Object.keys(steps.backtest.baselines)).toEqual(['none', 'delta']);
  const opening = Number(/^2018-12-31,(.*)/m.exec(tenYears)[1]);
  const [, strike, expiry] = /^put.* (\S+) +(\S+)$/m.exec(trade);
  expect([Number(strike.replaceAll(',', '')), expiry]).toEqual([expect.closeTo(0.9 * opening, 1.9), '2019-12-31']);
  expect(trade).toMatch(/next rebalancing +2019-03-31/);
});
