import { BOOK_UPDATES, type BookRow } from './book.js';
import { BASE_CASE, EVALUATION_PATHS } from './cases.js';
import type { EconomyResult } from './economy.js';
import type { EvaluationRow } from './evaluation.js';
import type { GreeksTimes } from './greeks.js';
import type { Measurements } from './measurements.js';
import { MEMORY_UPDATES, type MemoryResult } from './memory.js';
import type { QualityResult } from './quality.js';
import { median } from './statistics.js';
import { figure, table, withSpread } from './table.js';
import { judgeTargets } from './targets.js';
import type { UpdateResult } from './update.js';
import { BOOK_ROWS, PEER_ROWS, type ValueTimes } from './value.js';

const whole = (count: number): string => count.toLocaleString('en-US');
const times = (samples: readonly number[], native: readonly number[]): string =>
  `${figure(median(samples) / median(native))}×`;

function updateSection(name: string, { rows, scaled, flops, peaks }: UpdateResult): string[] {
  const timing = (samples: readonly number[]): string[] => [withSpread(samples, 1000), times(samples, rows[0].samples)];
  return [
    `## One update: ${name}`,
    table(
      ['Contender', 'ms', 'Against native', 'Compile, s', 'Loss off by', 'Gradient off by'],
      [
        ...rows.map(({ name, samples, setupSeconds, agreement }) => [
          name,
          ...timing(samples),
          figure(setupSeconds),
          ...[agreement.loss, agreement.gradient].map((error) => (error === 0 ? '0' : error.toExponential(0))),
        ]),
        ...Object.entries(scaled).map(([what, samples]) => [`native, 10× the ${what}`, ...timing(samples), '', '', '']),
      ],
    ),
    `An update's matrix products are ${figure(flops / 1e9)} GFLOP. The two cores' peak: ${withSpread(peaks, 1e-9)} GFLOP/s.`,
  ];
}

function evaluationSection(rows: readonly EvaluationRow[]): string[] {
  return [
    `## Evaluating ${whole(EVALUATION_PATHS)} paths: ${BASE_CASE}`,
    table(
      ['Contender', 'Seconds', 'Against native', 'Peak memory, MB'],
      rows.map(({ name, paths, samples, peakBytes }) => [
        paths < EVALUATION_PATHS ? `${name}, scaled up from ${whole(paths)} paths` : name,
        withSpread(samples),
        times(samples, rows[0].samples),
        figure(peakBytes / 1e6),
      ]),
    ),
    'Ours work out every risk figure, and the peers only the RMSE. Peak memory is that of one process which has ' +
      "compiled, trained and evaluated; PyTorch's second process is not counted.",
  ];
}

function qualitySection(results: Readonly<Record<string, QualityResult>>): string[] {
  const rows = Object.entries(results).flatMap(([name, { goal, ours, jax, byDefault, overhead }]) => {
    const row = (who: string, { samples, rmse }: QualityResult['byDefault'], updates?: number): string[] => [
      `${name}: ${who}`,
      `${rmse <= goal ? '' : 'not reached in '}${withSpread(samples)}`,
      times(samples, ours.samples),
      updates === undefined ? '' : whole(updates),
      `${rmse.toFixed(3)} of ${goal.toFixed(3)}`,
    ];
    return [
      row('longhedge run', ours, ours.updates),
      row('JAX', jax, jax.updates),
      row('longhedge run, by default', byDefault),
      [`${name}: longhedge run, one update`, figure(overhead), '', '1', ''],
    ];
  });
  return [
    '## Time to quality',
    table(['Contender', 'Seconds', 'Against ours', 'Updates', 'RMSE, and the goal'], rows),
    'From the start of the process. JAX is handed its paths and the positions of the baseline, which ours work out.',
  ];
}

function memorySection(peaks: MemoryResult): string[] {
  return [
    '## Peak memory of training, MB',
    table(
      ['Engine', ...MEMORY_UPDATES.map((updates) => `${whole(updates)} updates`)],
      Object.entries(peaks).map(([name, bytes]) => [name, ...bytes.map((each) => figure(each / 1e6))]),
    ),
  ];
}

function bookSection(rows: readonly BookRow[]): string[] {
  return [
    `## Training a book: the whole command, with ${BOOK_UPDATES} updates`,
    table(
      ['Model points', 'Seconds', 'Against one contract', "Grouping's error, of the claim's deviation"],
      rows.map(({ modelPoints, samples, approximation }) => [
        whole(modelPoints),
        withSpread(samples),
        times(samples, rows[0].samples),
        approximation ? `${figure((100 * approximation.rmse) / approximation.claimDeviation)}%` : '',
      ]),
    ),
  ];
}

function economySection({ plain, economy }: EconomyResult): string[] {
  const row = (name: string, samples: readonly number[]): string[] => [
    name,
    withSpread(samples.map((seconds) => 1000 * seconds)),
    times(samples, plain),
  ];
  return [
    '## One update of a 10-year gmmb, hedged monthly',
    table(
      ['Market', 'Milliseconds', 'Against Black-Scholes'],
      [row('Black-Scholes', plain), row('Hull-White, two assets, three instruments', economy)],
    ),
  ];
}

function valueSection({ ours, numpy, wholeBook, peakBytes }: ValueTimes): string[] {
  return [
    '## Valuing a book on 1,000 paths, settled monthly: the whole command',
    table(
      ['Contender', 'Rows', 'Seconds', 'Peak memory, MB'],
      [
        ['value', whole(PEER_ROWS), withSpread(ours), ''],
        ['NumPy', whole(PEER_ROWS), withSpread(numpy), ''],
        ['value', whole(BOOK_ROWS), figure(wholeBook), figure(peakBytes / 1e6)],
      ],
    ),
  ];
}

function greeksSection({ book, rounds }: GreeksTimes): string[] {
  const [{ valuations, rows }] = rounds;
  const withError = (estimate: readonly number[]): string =>
    estimate.map((each) => whole(Math.round(each))).join(' ± ');
  const seconds = [rounds.map(({ ours }) => ours), rounds.map(({ plain }) => plain)].map((each) => withSpread(each));
  return [
    `## The Greeks of ${book}, on one thread`,
    table(
      ['Figure', 'greeks', `${valuations} valuations`],
      [
        ['Processor seconds', ...seconds],
        ...rows.map(({ name, ours, plain }) => [name, withError(ours), withError(plain)]),
      ],
    ),
  ];
}

function targetSection(measurements: Measurements): string[] {
  const rows = judgeTargets(measurements).map(({ what, ratio, unit, side, bound, met }) => [
    what,
    `${figure(ratio)}${unit}`,
    `${side} ${bound}${unit}`,
    met ? 'met' : 'missed',
  ]);
  return rows.length === 0 ? [] : ['## Targets', table(['Ratio', 'Measured', 'Target', 'Verdict'], rows)];
}

/** The measurements as Markdown. */
export function renderReport(measurements: Measurements): string {
  const { machine, packages, update, evaluation, quality, memory, books, economy, value, greeks } = measurements;
  return [
    '# Benchmark',
    `Two cores of ${machine.processor}, with a load of ${machine.load.toFixed(2)} beforehand. ` +
      `${[`Node ${machine.node}`, ...packages].join(', ')}. Times are medians, with the range in brackets.`,
    ...Object.entries(update).flatMap(([name, result]) => updateSection(name, result)),
    ...(evaluation ? evaluationSection(evaluation) : []),
    ...(quality ? qualitySection(quality) : []),
    ...(memory ? memorySection(memory) : []),
    ...(books ? bookSection(books) : []),
    ...(economy ? economySection(economy) : []),
    ...(value ? valueSection(value) : []),
    ...(greeks ? greeksSection(greeks) : []),
    ...targetSection(measurements),
  ].join('\n\n');
}
