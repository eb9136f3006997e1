import { loaded, monthlyPaths, scenarioText } from '../data-markets.fixture.js';
import { scenarioFile } from './scenario-file.js';

const STEPS = 6;
const TEXT = scenarioText(100, STEPS);
const LINES = TEXT.trimEnd().split('\n');
const lastOf = (line) => 100 * Number(line.split(',').at(-1));

/** The last price tells a scenario from the others. */
const drawn = (market, count, ...key) => [
  ...monthlyPaths(market, STEPS, count, ...key).prices[0].subarray(STEPS * count),
];

function setsOf(market) {
  const { validate, test } = market.mostPaths;
  return [
    [...new Set(drawn(market, 3000, 'train'))].sort(),
    drawn(market, validate, 'validate'),
    drawn(market, test, 'test'),
  ];
}

test('the three sets hold each scenario once', async () => {
  const { market, warnings } = await loaded(scenarioFile, {}, TEXT);
  const sets = setsOf(market);
  expect(sets.map(({ length }) => length)).toEqual([60, 20, 20]);
  expect(sets.flat().sort()).toEqual(LINES.map(lastOf).sort());
  expect(sets[0]).toEqual(expect.arrayContaining(drawn(market, 500, 'pilot')));
  expect(warnings).toEqual([expect.stringMatching(/too few.*60 for training.*20 for test/)]);
});

test('blocks go through a set in order and wrap round, whatever the seed', async () => {
  const { market } = await loaded(scenarioFile, {}, TEXT);
  const all = drawn(market, 20, 'test');
  expect([0, 1, 2].flatMap((block) => drawn(market, 8, 'test', block, 9))).toEqual([...all, ...all.slice(0, 4)]);
});

test('sorting the file changes no set', async () => {
  const sorted = LINES.toSorted((a, b) => lastOf(a) - lastOf(b)).join('\n');
  const [one, other] = await Promise.all([TEXT, sorted].map((text) => loaded(scenarioFile, {}, text)));
  expect(setsOf(other.market)).toEqual(setsOf(one.market));
});

test('copies of a scenario stay in one set', async () => {
  const { market, warnings } = await loaded(scenarioFile, { split: [0.5, 0.25, 0.25] }, TEXT + TEXT);
  expect(market.mostPaths).toEqual({ validate: 50, test: 50 });
  expect(setsOf(market).map((set) => new Set(set).size)).toEqual([50, 25, 25]);
  expect(new Set(setsOf(market).flat()).size).toBe(100);
  expect(warnings).toContainEqual(expect.stringMatching(/100 scenarios repeat/));
});

test('a file for tests alone gives every scenario to them, and refuses to train', async () => {
  const { market } = await loaded(scenarioFile, { split: [0, 0, 1] }, TEXT);
  expect(new Set(drawn(market, 100, 'test')).size).toBe(100);
  expect(() => drawn(market, 1, 'train')).toThrow(/split leaves none/);
  await expect(loaded(scenarioFile, { split: [1, 1, 0] }, TEXT)).rejects.toThrow(/test set must be above 0/);
  await expect(loaded(scenarioFile, { split: [999, 1, 100] }, TEXT)).rejects.toThrow(/too few for a validation set/);
});

test('a shorter term takes the start of each scenario, and a longer one is refused', async () => {
  const { market } = await loaded(scenarioFile, { spot: 50 }, TEXT);
  const [short, whole] = [2, STEPS].map((steps) => monthlyPaths(market, steps, 5, 'test').prices[0]);
  expect([short[0], short]).toEqual([50, whole.subarray(0, 15)]);
  expect(() => market.checkGrid({ stepsPerYear: 12, steps: 12 })).toThrow(/runs for 1 years.*end after 0.5/);
});
