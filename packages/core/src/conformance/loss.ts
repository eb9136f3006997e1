import { createSchedule } from '../grid.js';
import type { Loss, LossScalars } from '../loss.js';
import type { Plugin } from '../plugin.js';
import { randomStream } from './arrays.js';
import { demand, demandNear, demandSlope, ROUNDING, shown } from './demand.js';
import { referenceProblem } from './reference.js';
import type { Values } from './schema.js';
import { refusalOf, Suite, type SuiteOptions } from './suite.js';

const SLOPE = { bump: 1e-6, tolerance: 1e-6 };
const SHIFTS = [-3, -0.3, -0.01, 0.01, 0.3, 3];

/** Hedging errors of the size that a spot of 100 gives. The first is 0, where many losses have a kink. */
function sampleErrors(): Float64Array {
  const random = randomStream();
  return Float64Array.from({ length: 400 }, (_, i) => (i === 0 ? 0 : 1 + 5 * random.normal()));
}

const fitted = (loss: Loss, errors: Float64Array): number[] => loss.scalars?.fit(errors.slice()) ?? [];

function checkFinite(loss: Loss, errors: Float64Array): void {
  const scalars = fitted(loss, errors);
  demand(
    Array.isArray(scalars) && scalars.every(Number.isFinite),
    `fit gives [${String(scalars)}], not finite numbers`,
  );
  for (const error of errors) {
    for (const name of ['value', 'slope'] as const) {
      const result = loss[name](error, scalars);
      demand(Number.isFinite(result), `${name}(${shown(error)}) is ${shown(result)}, and must be a finite number`);
    }
  }
}

function checkRepeatable(used: Loss, fresh: Loss, errors: Float64Array): void {
  const [first, second] = [fresh, used].map((loss) => {
    const scalars = fitted(loss, errors);
    return [...scalars, ...[...errors].flatMap((error) => [loss.value(error, scalars), loss.slope(error, scalars)])];
  });
  first.forEach((value, i) => demandNear('on another instance with the same errors, a result', second[i], value, 0));
}

function checkFit(loss: Loss, own: LossScalars, errors: Float64Array): void {
  const handed = errors.slice();
  const scalars = own.fit(handed);
  demand(
    handed.every((error, i) => error === errors[i]),
    'fit must not change or reorder the errors',
  );
  const mean = (at: number[]): number => errors.reduce((sum, error) => sum + loss.value(error, at), 0) / errors.length;
  const least = mean(scalars);
  for (const moved of scalars.flatMap((scalar, i) => SHIFTS.map((shift) => scalars.with(i, scalar + shift)))) {
    demand(
      !(mean(moved) < least - ROUNDING * (1 + Math.abs(least))),
      `fit must minimise the mean loss, which is ${shown(least)} at its ${shown(scalars)} ` +
        `and ${shown(mean(moved))} at ${shown(moved)}`,
    );
  }
}

function checkMonetary(loss: Loss, errors: Float64Array): void {
  const [before, after] = [errors, errors.map((error) => error + 1)].map((sample) => {
    const scalars = fitted(loss, sample);
    return sample.reduce((sum, error) => sum + loss.value(error, scalars), 0) / sample.length;
  });
  demandNear('the rise of the mean loss when every error rises by 1', after - before, 1, 1e-6);
}

function checkScalarSlopes(loss: Loss, errors: Float64Array): void {
  const scalars = fitted(loss, errors);
  for (const error of errors) {
    const slopes = loss.scalars?.slopes?.(error, scalars) ?? [];
    demand(slopes.length === scalars.length, `slopes gives ${slopes.length} numbers for ${scalars.length} scalars`);
    scalars.forEach((x, i) => {
      const curve = (scalar: number): number => loss.value(error, scalars.with(i, scalar));
      demandSlope(`slopes(${shown(error)})[${i}]`, slopes[i], curve, { x, ...SLOPE });
    });
  }
}

/** A surplus that stays at 0, where many amounts have a kink, and then random walks from above and below it. */
function sampleSurpluses(dates: number): Float64Array[] {
  const random = randomStream();
  return Array.from({ length: 20 }, (_, i) => {
    let level = 0;
    return Float64Array.from({ length: dates }, () => (i === 0 ? 0 : (level += 2 * random.normal())));
  });
}

function checkPath(loss: Loss): void {
  const { schedule } = referenceProblem();
  // One period, and a term that ends between two reporting dates.
  for (const each of [schedule, createSchedule(0.25, 4), createSchedule(1.25, 4)]) {
    for (const surplus of sampleSurpluses(each.periods + 1)) {
      const amountOf = (path: Float64Array, slopes = new Float64Array(path.length)): number =>
        loss.path?.(path, slopes, each) as number;
      const [handed, slopes] = [surplus.slice(), new Float64Array(surplus.length)];
      const amount = amountOf(handed, slopes);
      demand(Number.isFinite(amount), `path gives ${shown(amount)}, and must give a finite number`);
      demand(
        handed.every((value, date) => value === surplus[date]),
        'path must not change the surplus',
      );
      demandNear('on the same surplus again, the amount', amountOf(surplus.slice()), amount, 0);
      surplus.forEach((x, date) => {
        const curve = (value: number): number => amountOf(surplus.with(date, value));
        demandSlope(`the slope that path gives for date ${date}`, slopes[date], curve, { x, ...SLOPE });
      });
    }
  }
}

/** Holds a loss to its contract. Throws a `ConformanceError`, or returns the names of the checks that applied. */
export function checkLoss(plugin: Plugin<'loss'>, parameters: Values = {}, options: SuiteOptions = {}): string[] {
  const suite = new Suite('loss', plugin, parameters, options, {});
  const loss = suite.product;
  const own = loss.scalars;
  const errors = sampleErrors();
  suite.stage({ finite: () => checkFinite(loss, errors) });
  suite.stage({ determinism: () => checkRepeatable(loss, suite.create(), errors) });
  const scalars = fitted(loss, errors);
  return suite.stage({
    slope: () => {
      const curve = (error: number): number => loss.value(error, scalars);
      for (const x of errors) demandSlope(`slope(${shown(x)})`, loss.slope(x, scalars), curve, { x, ...SLOPE });
    },
    fit: own && (() => checkFit(loss, own, errors)),
    'scalar slopes': own?.slopes && (() => checkScalarSlopes(loss, errors)),
    path: loss.path && (() => checkPath(loss)),
    monetary: loss.monetary && (() => checkMonetary(loss, errors)),
    review:
      loss.review &&
      (() => {
        const warning = loss.review?.(errors.slice(), scalars);
        const sound = warning === undefined || (typeof warning === 'string' && warning !== '');
        demand(sound, `review must give a warning or undefined, not ${shown(warning)}`);
      }),
    check: loss.check && (() => void refusalOf(() => loss.check?.(referenceProblem()))),
  });
}
