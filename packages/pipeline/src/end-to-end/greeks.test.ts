import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '../manifest.js';
import { mistakesOf, study } from '../pipeline.fixture.js';
import { longhedge, read, runHere } from '../study/studies.fixture.js';

const MARKET = `market:
  type: economy
  curve: { zeroRates: { 1: 0.02, 10: 0.035 } }
  assets:
    stocks: { type: black-scholes, spot: 100, drift: 0.06, volatility: 0.2 }
    bonds: { type: black-scholes, spot: 100, drift: 0.04, volatility: 0.06 }
`;
const claimOf = (groups) => `claim:
  type: book
  file: book.csv
  groups: ${groups}
  settlementsPerYear: 12
  fund: { weights: { stocks: 0.7, bonds: 0.3 } }
  defaults: { fee: 0.01, withdrawalsPerYear: 1 }
`;
const HEADER = 'id,product,account,guarantee,months\n';
const rows = Array.from({ length: 24 }, (_, i) => [
  `p${i}`,
  i % 3 ? 'gmmb' : 'gmwb',
  100,
  60 + 4 * i,
  12 * (2 + (i % 4)),
]);
const csv = (list) => HEADER + list.map((row) => `${row.join(',')}\n`).join('');
const stepsOf = async ({ file, out }) => (await runHere(file, { out })).results.runs[0].steps;
const at = (tree, name) => name.split('.').reduce((within, key) => within[key], tree);

test("a book's Greeks are its contracts' and its products', are not its groups', and do not depend on threads", async () => {
  const steps = 'steps: { greeks: { paths: 2048, contractPaths: 1024, shocks: false } }';
  const [grouped, whole] = [3, 100].map((groups) => study(MARKET + claimOf(groups) + steps, { 'book.csv': csv(rows) }));
  const [{ greeks }, { greeks: exact }] = [await stepsOf(grouped), await stepsOf(whole)];
  const tableOf = (out) =>
    read(out, 'run', 'greeks.contracts.csv')
      .trimEnd()
      .split('\n')
      .map((line) => line.split(','));
  const [[header, ...lines], [, ...exactLines]] = [grouped.out, whole.out].map(tableOf);
  const names = header.slice(2).filter((name) => !name.startsWith('standardErrors'));
  expect(names).toEqual(
    expect.arrayContaining(['value', 'delta.bonds', 'gamma.stocks', 'vega.stocks', 'keyRho.5', 'theta']),
  );
  expect(lines.map(([id]) => id)).toEqual(rows.map(([id]) => id));
  const cell = (line, name) => Number(line[header.indexOf(name)]);
  for (const name of names) {
    const total = at(greeks, name);
    expect(lines.reduce((sum, line) => sum + cell(line, name), 0)).toBeCloseTo(total, 8);
    expect(greeks.products.reduce((sum, product) => sum + at(product, name), 0)).toBeCloseTo(total, 8);
    const error = Math.hypot(at(greeks.standardErrors, name), at(exact.standardErrors, name));
    expect(Math.abs(total - at(exact, name))).toBeLessThanOrEqual(4 * error);
    lines.forEach((line, row) => {
      const errors = [line, exactLines[row]].map((each) => cell(each, `standardErrors.${name}`));
      expect(Math.abs(cell(line, name) - cell(exactLines[row], name))).toBeLessThanOrEqual(
        4 * Math.hypot(...errors) + 1e-12,
      );
    });
  }
  for (const line of lines) {
    expect(cell(line, 'keyRho.1') + cell(line, 'keyRho.2') + cell(line, 'keyRho.5')).toBeCloseTo(cell(line, 'rho'), 12);
  }

  const variant = async (keys) =>
    (await stepsOf(study(MARKET + claimOf(3) + steps.replace('contractPaths: 1024', keys), { 'book.csv': csv(rows) })))
      .greeks;
  const ofGroups = await variant('contractPaths: 0');
  expect(Math.abs(ofGroups.value - exact.value)).toBeGreaterThan(8 * exact.standardErrors.value);
  const totals = await variant('contractPaths: 1024, byContract: false');
  for (const name of names) expect(at(totals, name)).toBeCloseTo(at(greeks, name), 8);

  const threaded = join(grouped.folder, 'threaded');
  await longhedge(grouped.folder, 'run study.yaml --out threaded --threads 3').ended;
  expect(JSON.parse(read(threaded, 'results.json')).runs[0].steps.greeks).toEqual(greeks);
  expect(tableOf(threaded)).toEqual([header, ...lines]);
}, 120_000);

const DESK = `${MARKET}${claimOf(100)}hedge: { instruments: [{ type: future, asset: stocks }] }\n`;

test('contracts that went and came, and the cash flows of a month, leave nothing unexplained', async () => {
  const staying = [
    ['a', 'gmmb', 100, 110, 25],
    ['b', 'gmmb', 200, 180, 37],
  ];
  const earlier = [...staying, ['matures', 'gmmb', 50, 80, 1], ['lapses', 'gmmb', 100, 130, 13]];
  // The stocks fall by 10%, and a month's fee is taken.
  const kept = (1 - 0.7 * 0.1) * Math.exp(-0.01 / 12);
  const today = staying.map(([id, product, account, guarantee, months]) => [
    id,
    product,
    account * kept,
    guarantee,
    months - 1,
  ]);
  const files = {
    'book.csv': csv([...today, ['new', 'gmmb', 100, 100, 60]]),
    'earlier.csv': csv(earlier),
    'held.csv': 'instrument,contracts\nstocks future,-2\ncash,0\n',
  };
  const steps = `steps:
  greeks: { holdings: held.csv, paths: 128 }
  attribution:
    market: { assets: { stocks: { spot: ${100 / 0.9} } } }
    claim: { file: earlier.csv }
    days: 30
    paths: 2048
    holdings: { earlier: held.csv }
`;
  const made = study(DESK + steps, files);
  const { greeks, attribution } = await stepsOf(made);
  const { liability, hedge } = attribution;
  const part = (cause) => liability.parts.find((each) => each.cause === cause);
  expect(liability.parts.map(({ cause, asset, contracts }) => [cause, asset ?? contracts].join(' ').trim())).toEqual(
    'time,index stocks,index bonds,rates,volatility,cash-flows,went 2,came 1,unexplained'.split(','),
  );
  expect(liability.parts.reduce((sum, { change }) => sum + change, liability.earlier)).toBeCloseTo(liability.today, 10);
  // The two that stayed paid a month's fee. The one that matured took its benefit of about 33 with it.
  expect(part('cash-flows').change).toBeCloseTo((300 * 0.93 * 0.01) / 12, 2);
  expect(part('went').change).toBeLessThan(-60);
  // The contracts have aged by a month, which is 0.4 days more than have passed.
  const early = (365 / 12 / 30 - 1) * (part('time').change + part('cash-flows').change);
  expect(Math.abs(part('unexplained').change - early)).toBeLessThan(4 * part('unexplained').standardError);
  expect(part('unexplained').standardError).toBeLessThan(0.01);
  expect(hedge.parts[1].change).toBeCloseTo(2 * (100 / 0.9 - 100) * Math.exp(0.02 * (1 - 30 / 365)), 6);
  expect(greeks.hedge).toMatchObject({
    from: 'held.csv',
    delta: { stocks: expect.closeTo(-2 * Math.exp(0.02), 9), bonds: 0 },
  });
  expect(read(made.out, 'report.html')).toMatch(
    /<h2>Shocks<.*<h2>Change in the liability<.*<svg.*2 contracts went.*<\/svg>/s,
  );
}, 60_000);

test.each([3, 100])(
  "with %i groups, today's value is that of greeks, and a corrected account stands out as unexplained",
  async (groups) => {
    const [kept, lapsed, sold] = [rows.slice(0, 11), rows[11], rows[12]];
    const corrected = kept.map(([id, product, account, ...rest], i) => [
      id,
      product,
      account + Number(i === 1),
      ...rest,
    ]);
    const files = { 'book.csv': csv([sold, ...corrected]), 'earlier.csv': csv([...kept, lapsed]) };
    const sampling = 'paths: 1024, contractPaths: 256';
    const steps = `steps:
  greeks: { shocks: false, ${sampling} }
  attribution: { claim: { file: earlier.csv }, days: 0, ${sampling} }`;
    const { greeks, attribution } = await stepsOf(study(MARKET + claimOf(groups) + steps, files));
    expect(attribution.liability.today).toBeCloseTo(greeks.value, 9);
    const valueOf = async (row) => {
      const alone = `${MARKET}${claimOf(3)}steps: { value: { paths: 8192 } }`;
      return (await stepsOf(study(alone, { 'book.csv': csv([row]) }))).value;
    };
    const [went, came, unexplained] = attribution.liability.parts.slice(-3);
    for (const [part, row, sign] of [
      [went, lapsed, -1],
      [came, sold, 1],
    ]) {
      const { value, standardError } = await valueOf(row);
      expect(Math.abs(part.change - sign * value)).toBeLessThan(4 * Math.hypot(part.standardError, standardError));
    }
    const correction = (await valueOf(corrected[1])).value - (await valueOf(kept[1])).value;
    expect(Math.abs(unexplained.change - correction)).toBeLessThan(4 * unexplained.standardError);
    expect(4 * unexplained.standardError).toBeLessThan(Math.abs(correction));
  },
  60_000,
);

test('holdings that name no instrument are refused before anything runs', async () => {
  const files = { 'book.csv': csv(rows), 'held.csv': 'instrument,contracts\ngold,1\n' };
  for (const step of [
    'greeks: { holdings: held.csv }',
    'attribution: { days: 1, claim: {}, holdings: { earlier: held.csv } }',
  ]) {
    expect(await mistakesOf(`${DESK}steps: { ${step} }`, [], files)).toEqual([
      expect.stringMatching(/held.csv:2: "gold" is no instrument/),
    ]);
  }
});

test("the manual's example prints the manual's figures", async () => {
  const page = readFileSync(new URL('../../docs/greeks.md', PACKAGE_ROOT), 'utf8');
  const [, pipeline] = /^```yaml\n([^]*?)^```/m.exec(page);
  const files = [...page.matchAll(/^`(\S+\.csv)`.*\n\n```csv\n([^]*?)^```/gm)].map((match) => match.slice(1));
  const fewer = pipeline.replace(/^ {2}(greeks|attribution):\n/gm, '$&    paths: 2048\n');
  const { greeks, attribution } = await stepsOf(study(fewer, Object.fromEntries(files)));
  const printed = [...page.matchAll(/^\S.*? {2,}(-?[\d.]+) +([\d.]+)(?: +-?[\d.]+)*$/gm)];
  const names = 'value delta.stocks gamma.stocks vega.stocks rho keyRho.1 keyRho.2 keyRho.5 keyRho.10 theta'.split(' ');
  const { liability, hedge } = attribution;
  const found = [
    ...names.map((name) => [at(greeks, name), at(greeks.standardErrors, name)]),
    ...[...liability.parts, liability].map(({ change, standardError }) => [change, standardError]),
  ];
  expect(printed).toHaveLength(found.length);
  printed.forEach(([, value, error], row) => {
    const [own, ownError] = found[row];
    expect(Math.abs(own - value)).toBeLessThan(4 * Math.hypot(ownError, error) + 1e-3 * Math.abs(value));
  });
  expect(hedge.parts.at(-1)).toEqual({ cause: 'volatility', change: 0, estimate: 0 });
}, 60_000);
