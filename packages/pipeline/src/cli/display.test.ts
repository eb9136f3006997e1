import { duration } from '@longhedge/core/presentation';
import { PassThrough } from 'node:stream';
import type { RunResult } from '@longhedge/core';
import { figure } from './format.js';
import { Progress } from './progress.js';
import { summarise } from './summary.js';

/** What is shown of a training that makes 10 of its 1,000 updates each second, for 70 seconds. */
function shown(isTTY: boolean) {
  const stream = Object.assign(new PassThrough(), { isTTY, columns: 80 });
  let now = 0;
  const progress = new Progress(stream, () => now);
  progress.show({ type: 'start', name: 'study', runs: ['a'], out: 'out' });
  for (let i = 0; i < 2; i++) progress.show({ type: 'run-start', run: 'a', engine: 'tfjs', backend: 'wasm' });
  progress.show({ type: 'step-start', run: 'a', step: 'train', resumed: false });
  while (now < 70)
    progress.show({ type: 'progress', run: 'a', step: 'train', done: 10 * ++now, total: 1000, loss: 2.5 });
  progress.show({ type: 'warning', run: 'a', message: 'mind' });
  return String(stream.read());
}

test('a log gets a line every half minute', () => {
  expect(shown(false).split('\n')).toEqual([
    'study: 1 run',
    'engine: tfjs, on the wasm back end',
    '[1/1] a train 300/1000, loss 2.500, 1 min 10 s left',
    '[1/1] a train 600/1000, loss 2.500, 40 s left',
    'warning: a: mind',
    '',
  ]);
});

test('a terminal gets a bar with the loss and the time left', () => {
  const { env } = process;
  process.env = { ...env, TERM: 'xterm' };
  const output = shown(true);
  process.env = env;
  expect(output).toMatch(/\[1\/1\] a train █{14}░{6} 700\/1000 {2}loss 2\.500 {2}30 s left.*warning: a: mind\n$/);
});

test('figures and durations are short', () => {
  expect([0, -1.23456, 12345.6, -1.5e-5, 3e300].map(figure)).toEqual(['0', '-1.235', '12346', '-1.50e-5', '3e+300']);
  expect([999999, -2.5314e8, 1.5e9, -4.56e13].map(figure)).toEqual(['999999', '-253.1m', '1.500bn', '-4.56e+13']);
  expect([0.26, 59.7, 7190].map(duration)).toEqual(['0.3 s', '1 min 0 s', '2 h 0 min']);
});

test.each([1.5, -0.0012345, -9876543, -1.234e-200])(
  'the table fits 100 columns with figures like %d, and loses no name',
  async (x) => {
    const tail = { '0.9': x, '0.95': x, '0.999': x };
    const figures = { mean: x, rmse: x, semiRmse: x, var: tail, cvar: tail };
    const evaluate = { type: 'evaluate', paths: 10, ...figures, worst: x, exposure: x, standardErrors: figures };
    const id = 'black-scholes.six-options-with-a-name-that-is-far-too-long.0.25.semi-mse';
    const run: RunResult = {
      id,
      labels: {},
      status: 'done',
      engine: 'native',
      capital: x,
      settings: {},
      steps: { evaluate },
    };
    const lines = (await summarise([run])).split('\n');
    expect(Math.max(...lines.map(({ length }) => length))).toBeLessThanOrEqual(100);
    expect(lines[2]).toMatch(/CVaR 95 +CVaR 99\.9/);
    expect(
      lines
        .slice(3)
        .map((line) => line.split(' ')[0])
        .join(''),
    ).toBe(id);
  },
);

describe('the penalty and the frictions', () => {
  const figures = { mean: 1, rmse: 3, semiRmse: 2, var: { '0.95': 4 }, cvar: { '0.95': 5 } };
  const plain = { ...figures, paths: 10, worst: 6, exposure: 0.5, penalty: 9, costs: 0, turnover: 70, atLimit: 0 };
  const lines = async (changes: object, instrument = {}) => {
    const steps = { evaluate: { type: 'evaluate', ...plain, standardErrors: figures, ...changes } };
    const settings = { hedge: { instruments: [{ cost: 0, ...instrument }] } };
    const text = await summarise([{ id: 'a', labels: {}, status: 'done', engine: 'native', settings, steps }]);
    return text
      .split('\n')
      .slice(2, -1)
      .map((line) => line.replace(/ +/g, ' '));
  };

  const costs = (row) => ['', 'evaluate: costs and limits', 'run costs turnover at a limit', row];

  test.each([
    [{}, {}, '', []],
    [{ penalty: 4 }, {}, '', []],
    [{ penalty: 5 }, {}, '', []],
    [{ penalty: -0.25 }, {}, 'penalty -0.2500 ', []],
    [{ costs: 0.7, atLimit: 0.125 }, {}, '', costs('a 0.7000 70.00 12.5%')],
    [{}, { limits: [-9, 9] }, '', costs('a 0 70.00 0.0%')],
  ])('are shown only when they add something: %j, %j', async (changes, instrument, penalty, further) => {
    const [head, row, ...rest] = await lines(changes, instrument);
    expect(/CVaR 95 (.*)worst/.exec(head)[1] + /5\.000 (.*)6\.000/.exec(row)[1]).toBe(penalty);
    expect(rest).toEqual(further);
  });
});

test("a step's time is the one that the report has, and setting up stands beside it", () => {
  const lines = [];
  const progress = new Progress({ write: (line) => lines.push(line) });
  progress.show({ type: 'start', name: 'study', runs: ['run'], out: 'out' });
  progress.show({ type: 'run-start', run: 'run', engine: 'native' });
  progress.show({ type: 'step-end', run: 'run', step: 'train', seconds: 9, recordedSeconds: 2 });
  progress.show({ type: 'step-end', run: 'run', step: 'resumed', seconds: 3, recordedSeconds: 70 });
  progress.show({ type: 'run-end', run: 'run', result: {} });
  expect(lines.at(-1)).toBe('[1/1] run done: train 2.0 s (and 7.0 s to set up), resumed 1 min 10 s\n');
});
