import { createDraw } from './vega.js';
import { drawLines } from './lines.js';

async function plots(scale, ...lines) {
  const figure = {
    x: { title: 'x', scale: 'linear' },
    y: { title: 'y', scale },
    panels: lines.map((line) => ({ title: '', lines: [{ name: '', points: line }] })),
  };
  return (await drawLines(figure, createDraw())).source.split('class="plot"').slice(1);
}

const vertices = (svg) =>
  /<path d="M([^"]*)" stroke="#0072b2"/
    .exec(svg)[1]
    .split('L')
    .map((pair) => pair.split(',').map(Number));

function labelAt(svg, label) {
  return new RegExp(`translate\\(([^,]*),([^)]*)\\)"[^>]*>${label}</text>`).exec(svg).slice(1).map(Number);
}

test('points lie at the labels of their own panel, with nothing left from the panel before', async () => {
  const first = [0.3, 0.5, 0.9].map((x) => ({ x, y: x / 1000 }));
  const second = [
    { x: -20e6, y: 1000 },
    { x: 40e6, y: 100 },
    { x: 20e6, y: 1 },
  ];
  const [, svg] = await plots('log', first, second);
  expect(svg).toContain('>x (millions)<');
  expect(svg).not.toMatch(/>0\.\d+</);
  const labels = [
    ['−20', '1,000'],
    ['40', '100'],
    ['20', '1'],
  ];
  expect(vertices(svg)).toHaveLength(3);
  vertices(svg).forEach(([x, y], i) => {
    expect(Math.abs(x - labelAt(svg, labels[i][0])[0])).toBeLessThan(1);
    // A label's baseline is three pixels below its tick.
    expect(Math.abs(y + 3 - labelAt(svg, labels[i][1])[1])).toBeLessThan(1);
  });
});

test('a long line is thinned without losing its spike', async () => {
  const line = Array.from({ length: 10_000 }, (_, x) => ({ x, y: x === 4321 ? 50 : x % 2 }));
  const [svg] = await plots('linear', line);
  expect(vertices(svg).length).toBeLessThan(310);
  expect(Math.abs(Math.min(...vertices(svg).map(([, y]) => y)) + 3 - labelAt(svg, '50')[1])).toBeLessThan(1);
});
