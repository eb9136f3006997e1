import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { PACKAGE_ROOT } from '../manifest.js';
import { command, study } from '../pipeline.fixture.js';

const page = readFileSync(new URL('../../docs/desk.md', PACKAGE_ROOT), 'utf8');
const [morning, orders, nextDay, again] = [...page.matchAll(/^```sh\n([^]*?)^```/gm)].map(([, code]) =>
  code.replaceAll('\\\n', '').trim().split(/\s+/).slice(1),
);
const { folder } = study('');
for (const name of ['pipelines/desk.yaml', 'pipelines/data/desk']) {
  cpSync(new URL(`../../${name}`, PACKAGE_ROOT), join(folder, name), { recursive: true });
}

/** Runs one of the page's commands in the copy. A flag in `more` takes the place of the page's. */
async function run(args, ...more) {
  const inCopy = (word) => word.replace(/^(pipelines\/|out\/|orders\.csv)/, `${folder}/$1`);
  return command(...[...args, ...more].map(inCopy));
}
async function json(args, ...more) {
  const { status, stdout, stderr } = await run(args, '--json', ...more);
  expect([status, status && stderr]).toEqual([0, 0]);
  return JSON.parse(stdout);
}
const resultsOf = (name) => JSON.parse(readFileSync(join(folder, 'out', name, 'results.json'), 'utf8')).runs[0].steps;

const SHORTER = [
  'hedge.rebalancesPerYear=2',
  'steps.train={ updates: 10, batch: 64, validationPaths: 256 }',
  'steps.greeks.paths=512',
  'steps.greeks.contractPaths=32',
  'hedge.capital=155e6',
  'steps.greeks.shocks=false',
  'steps.attribution.paths=512',
  'steps.attribution.contractPaths=32',
].flatMap((assignment) => ['--set', assignment]);

beforeAll(async () => {
  const { status, stderr } = await run(morning, '--out', 'out/desk', ...SHORTER);
  expect([status, status && stderr]).toEqual([0, 0]);
}, 300_000);

test("the morning's orders start from the Greeks of the pipeline, and are written as CSV", async () => {
  const { greeks, attribution } = resultsOf('desk');
  const advice = await json(orders);
  expect(advice.liability.delta.large).toBeCloseTo(greeks.delta.large, 0);
  expect(advice.before.rho).toBeCloseTo(greeks.hedge.rho, 0);
  expect(advice.wealth).toBeCloseTo(attribution.hedge.today, 0);
  const rows = parse(readFileSync(join(folder, 'orders.csv')), { columns: true, cast: true, bom: true });
  expect(rows.map(({ side, quantity }) => (side === 'buy' ? quantity : -quantity))).toEqual(
    advice.orders.map(({ contracts }) => contracts),
  );
  expect(rows.map(({ symbol }) => symbol)).toContain('LGH4');
});

test("on the next day, the hedge takes up the change in the book's delta and rho", async () => {
  const book = nextDay.indexOf('--book');
  const [changed, moved] = [await json(nextDay), await json(nextDay.toSpliced(book, 2))];
  const { delta, rho } = changed.unseen;
  const [after, otherwise] = [changed.baseline.after, moved.baseline.after];
  expect(Math.abs(delta.large)).toBeGreaterThan(2e5);
  // The baseline's no-trade band takes up part of any change.
  expect(Math.abs((after.delta.large - otherwise.delta.large) / delta.large - 1)).toBeLessThan(0.25);
  expect(Math.sign(after.rho - otherwise.rho)).toBe(Math.sign(rho));
  expect(moved.warnings).toContainEqual(expect.stringMatching(/without --book/));
});

test('a future near its end is rolled into the next listed one, and stays there', async () => {
  const data = (name) =>
    readFileSync(join(folder, 'pipelines/data/desk', name), 'utf8').replaceAll('2024-03-04', '2024-03-11');
  const flags = Object.entries({ prices: 'prices.csv', curve: 'curves.csv', holdings: 'holdings-2024-03-04.csv' });
  for (const [, name] of flags) writeFileSync(join(folder, 'pipelines', `later-${name}`), data(name));
  const args = ['hedge', 'out/desk', ...flags.flatMap(([flag, name]) => [`--${flag}`, `pipelines/later-${name}`])];
  const { orders: rolled, cash } = await json(args);
  expect(rolled.slice(0, 2)).toMatchObject([
    { symbol: 'LGH4', contracts: 2750 },
    { symbol: 'LGM4', expiry: '2024-06-21' },
  ]);
  const fills = rolled.map((each) =>
    [each.symbol ?? each.instrument, each.contracts, each.strike, each.expiry, ''].join(),
  );
  const filled = data('holdings-2024-03-04.csv').replace(/^Cash.*/m, [...fills, `Cash,,,,${cash}`].join('\n'));
  writeFileSync(join(folder, 'pipelines/later-holdings-2024-03-04.csv'), filled);
  expect((await json(args)).orders).toEqual([]);
});

test('the next policy starts from this one', async () => {
  const shorter = SHORTER.map((word) => word.replace(/^steps.train=.*/, 'steps.train.updates=2'));
  const { status, stderr } = await run(again, ...shorter, '--set', 'steps.train.validationPaths=256');
  expect([status, status && stderr]).toEqual([0, 0]);
  expect(resultsOf('desk-next').attribution.liability.parts).toContainEqual(
    expect.objectContaining({ cause: 'came', contracts: 1 }),
  );
}, 300_000);

const lastRowCut = (name) => {
  const text = readFileSync(join(folder, 'pipelines/data/desk', name), 'utf8');
  writeFileSync(join(folder, 'pipelines', name), text.replace(/^2024-03-04.*\n/m, ''));
  return `pipelines/${name}`;
};

test.each([
  ['--holdings', () => 'pipelines/data/desk/holdings-2024-03-01.csv', /holdings-2024-03-01.csv:1: .* stale/],
  ['--book', () => 'pipelines/data/desk/in-force-2024-03-01.csv', /in-force-2024-03-01.csv:3.* is of 2024-03-01/],
  ['--curve', () => lastRowCut('curves.csv'), /no curve on 2024-03-04.*curves.csv:24/],
  ['--prices', () => lastRowCut('prices.csv'), /in-force-2024-03-04.csv:3.* 2024-03-01/],
])('a file of another day for %s is refused by its line, and no orders are written', async (flag, file, message) => {
  const { status, stderr } = await run(nextDay, flag, file(), '--orders', 'out/refused.csv');
  expect([status, existsSync(join(folder, 'out/refused.csv'))]).toEqual([2, false]);
  expect(stderr).toMatch(message);
});
