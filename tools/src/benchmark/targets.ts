import { isPeer } from './contenders.js';
import type { Measurements } from './measurements.js';
import type { QualityResult } from './quality.js';
import { median } from './statistics.js';
import type { UpdateResult } from './update.js';

/** A ratio within one run of the benchmark, and the bound that it should keep. */
export interface Target {
  readonly what: string;
  readonly ratio: number;
  readonly unit: '×' | '%';
  readonly side: 'at least' | 'at most';
  readonly bound: number;
  readonly met: boolean;
}

function target(what: string, ratio: number, side: Target['side'], bound: number, unit: Target['unit'] = '×'): Target {
  return { what, ratio, unit, side, bound, met: side === 'at least' ? ratio >= bound : ratio <= bound };
}

function* targetsOfCase(name: string, { rows, steps, flops, peaks, scaled }: UpdateResult): Generator<Target> {
  const native = median(rows[0].samples);
  const against = (samples: readonly number[]): number => median(samples) / native;

  const peers = rows.filter((row) => isPeer(row.name));
  const fastest = peers.sort((a, b) => against(a.samples) - against(b.samples)).at(0);
  if (fastest)
    yield target(`${name}: speed against the fastest peer (${fastest.name})`, against(fastest.samples), 'at least', 3);
  // Noise can only lower a measured peak, so the highest is the true one.
  const share = (100 * flops) / native / Math.max(...peaks);
  if (steps === 10) yield target(`${name}: share of the two cores' peak`, share, 'at least', 55, '%');

  for (const { name: rival, samples, agreement } of rows) {
    if (rival === 'tfjs-wasm') yield target(`${name}: speed against tfjs-wasm`, against(samples), 'at least', 30);
    if (rival !== 'native-1') continue;
    const identical = agreement.loss === 0 && agreement.gradient === 0;
    const what = `${name}: two threads against one, results ${identical ? 'identical' : 'NOT identical'}`;
    const threads = target(what, against(samples), 'at least', 1.7);
    yield { ...threads, met: threads.met && identical };
  }
  const [wasm, tfjs] = ['wasm', 'tfjs-wasm'].map((wanted) => rows.find((row) => row.name === wanted)?.samples);
  if (wasm && tfjs)
    yield target(`${name}: speed of wasm against tfjs-wasm`, median(tfjs) / median(wasm), 'at least', 10);
  for (const [what, samples] of Object.entries(scaled)) {
    yield target(`${name}: time for ten times the ${what}`, against(samples), 'at most', 12);
  }
}

/** Where JAX has not reached the goal, its time so far makes the ratio a lower bound. */
function qualityTarget(name: string, { goal, ours, jax }: QualityResult): Target {
  const what = `${name}: time to quality against JAX${jax.rmse <= goal ? '' : ', which has not reached it'}`;
  const speed = target(what, median(jax.samples) / median(ours.samples), 'at least', 5);
  return { ...speed, met: speed.met && ours.rmse <= goal };
}

/** The targets that the parts which ran can judge. */
export function judgeTargets({
  update,
  quality = {},
  memory = {},
  startUp,
  books = [],
  value,
  greeks,
}: Pick<Measurements, 'update' | 'quality' | 'memory' | 'startUp' | 'books' | 'value' | 'greeks'>): Target[] {
  const targets = Object.entries(update).flatMap(([name, result]) => [...targetsOfCase(name, result)]);
  for (const [name, result] of Object.entries(quality)) targets.push(qualityTarget(name, result));
  for (const [name, [early, late]] of Object.entries(memory)) {
    targets.push(target(`${name}: peak memory for ten times the updates`, late / early, 'at most', 1.1));
  }
  if (startUp) {
    const ratio = median(startUp.validate) / median(startUp.node);
    targets.push(target('time of `longhedge validate` against `node -e 0`', ratio, 'at most', 10));
  }
  books.slice(1).forEach(({ modelPoints, samples }, before) => {
    const what = `time to train on ${modelPoints} model points against ${books[before].modelPoints}`;
    targets.push(target(what, median(samples) / median(books[before].samples), 'at most', 10));
  });
  if (value) {
    const ours = median(value.ours);
    targets.push(target('value: speed against NumPy', median(value.numpy) / ours, 'at least', 5));
    targets.push(target('value: time for ten times the rows', value.wholeBook / ours, 'at most', 12));
  }
  if (greeks) {
    const share = 100 * median(greeks.rounds.map(({ ours, plain }) => ours / plain));
    targets.push(target('greeks: time against a valuation for each shock', share, 'at most', 50, '%'));
  }
  return targets;
}
