import { all, BROKEN, cells, forbidComplaints, legend, panels, rows, section, text } from '../page.fixture.js';
import { renderReport } from '../report.js';
import { results, run } from '../results.fixture.js';

forbidComplaints();

const study = () => results([run({}, { steps: { own: { type: 'mine', scores: [3, 1, 2] } } })]);
const pageOf = (present, of = study()) => renderReport(of, { steps: [{ kind: 'step', type: 'mine', present }] });
const shown = async (...parts) => section(await pageOf(() => ({ sections: [{ title: 'Mine', parts }] })), 'mine');

test('a table has its standard errors, its best value and its groups', async () => {
  const best = { value: 1.5, standardError: 0.02, mark: 'best' };
  const source = await shown({
    kind: 'table',
    columns: ['Market', 'RMSE', 'Paths'],
    rows: [['calm', best, 2000], { group: 'Stressed', cells: ['wild', -12.345, undefined] }],
  });
  expect(rows(source).map(cells)).toEqual([
    ['calm', '1.500 ±0.020', '2,000'],
    ['wild', '−12.35', '–'],
  ]);
  expect(all(source, /class="best">(.*?)</g)).toEqual(['1.500']);
  expect(text(source)).toContain('Stressed wild');
});

test.each([
  [
    'bar',
    [
      [25, 75],
      [0, 25],
      [25, 50],
    ],
  ],
  [
    'waterfall',
    [
      [0, 100],
      [66.67, 33.33],
      [0, 66.67],
    ],
  ],
])('the bars of a %s chart start and end at their values', async (kind, spans) => {
  const bars = [
    { name: 'a', value: 6 },
    { name: 'b', value: -2 },
    { name: 'c', value: 4, total: true },
  ];
  const source = await shown({ kind, title: 'Gains', bars });
  const drawn = [...source.matchAll(/<rect x="(.*?)%" y="15%" width="(.*?)%"/g)];
  expect(drawn.map((match) => match.slice(1).map(Number))).toEqual(spans);
  expect(source).not.toMatch(BROKEN);
});

test('text stays text in every part', async () => {
  const everyPart = (name) =>
    shown(
      {
        kind: 'table',
        columns: [name],
        rows: [{ group: name, cells: [[name, { text: name, style: 'code' }]] }],
        folded: name,
      },
      {
        kind: 'line',
        x: name,
        y: name,
        caption: [name],
        panels: [{ title: name, lines: [{ name, points: [{ x: 1, y: 2 }] }] }],
      },
      { kind: 'bar', title: name, bars: [{ name, group: name, value: 1 }] },
      { kind: 'note', text: name },
      { kind: 'list', items: [name] },
      { kind: 'glossary', terms: [[name, name]] },
    );
  const tags = (source) => all(source, /<\/?\w+/g);
  const [odd, plain] = [await everyPart('"></text></svg><img src=x>'), await everyPart('plain')];
  expect(tags(odd)).toEqual(tags(plain));
  expect(legend(panels(plain)[0])).toEqual(['plain']);
});

test.each([
  ['out of ink', ([{ result }]) => Promise.reject(new Error(`out of ink ${result.scores.sort()}`))],
  ['presentation.sections must be a list', () => ({ tables: [] })],
])('a faulty present is named, and leaves the plain figures as they were: %s', async (cause, present) => {
  const source = section(await pageOf(present), 'other-steps');
  expect(text(source)).toMatch(new RegExp(`plug-in &quot;mine&quot; could not present the step own.*${cause}`));
  expect(rows(source).map(cells)).toEqual([['scores', '[3, 1, 2]']]);
});
