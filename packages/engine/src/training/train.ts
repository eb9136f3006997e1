import type { CurvePoint, TrainResult } from '@longhedge/core';
import type { RunContext } from '../threads/run-context.js';
import type { Fallback } from '../network/follow.js';
import type { Journal } from './journal.js';
import { learningRateAt, type Recipe } from './recipe.js';
import { Trainer, type NetworkStrategy, type Start } from './trainer.js';

export interface Trained {
  readonly strategy: NetworkStrategy;
  readonly blocksUsed: number;
  readonly result: TrainResult;
}

function finite(loss: number, update: number): number {
  if (Number.isFinite(loss)) return loss;
  const advice = update > 1 ? 'try a lower learningRate' : 'check the parameters of the market and the loss';
  throw new Error(`the loss stopped being finite at update ${update}; ${advice}`);
}

/** The first of the lowest validations. */
const bestOf = (curve: readonly CurvePoint[]): CurvePoint =>
  curve.reduce((a, b) => (b.validation < a.validation ? b : a));

/** Scores the baseline and no hedge on the validation paths. The network is kept only if it beats both. */
async function compareWithRivals(
  { objective }: Trainer,
  best: Float64Array,
  type: string,
  own: number,
): Promise<Pick<TrainResult, 'baseline' | 'kept'>> {
  // An entropic loss can overflow without a hedge.
  const score = async (rival: Fallback): Promise<number> =>
    Math.min(await objective.validate(best, rival), Number.MAX_VALUE);
  const [validationLoss, unhedgedLoss] = [await score('baseline'), await score('unhedged')];
  const rival = validationLoss <= unhedgedLoss ? 'baseline' : 'unhedged';
  return {
    baseline: { type, validationLoss, unhedgedLoss },
    kept: own < Math.min(validationLoss, unhedgedLoss) ? 'network' : rival,
  };
}

/** Follows a recipe to its end, and keeps the weights that did best on the validation paths. */
export function trainNetwork(context: RunContext, journal: Journal, recipe: Recipe, start: Start): Promise<Trained> {
  const { updates, validateEvery } = recipe;
  const started = performance.now();
  return Trainer.open(context, recipe, start, async (trainer) => {
    const best = trainer.average.slice();
    const arrays = { ...trainer.arrays, best };
    const progress = journal.open(arrays);
    const { correction } = trainer.strategyAt(best).inputs;
    if (correction) progress.corrects = true;
    const { curve, seconds: earlier } = progress;
    trainer.updates = progress.update;
    while (progress.update < updates) {
      const update = ++progress.update;
      const loss = finite(await trainer.update(learningRateAt(recipe, update - 1)), update);
      progress.sum += loss;
      progress.count++;
      progress.recent += (loss - progress.recent) / Math.min(update, 50);
      if (update % validateEvery === 0 || update === updates) {
        const validation = finite(await trainer.objective.validate(trainer.average), update);
        curve.push({ update, training: progress.sum / progress.count, validation });
        if (bestOf(curve).update === update) best.set(trainer.average);
        progress.sum = progress.count = 0;
      }
      progress.seconds = Math.round(1000 * earlier + performance.now() - started) / 1000;
      context.progress(journal.key, update, updates, progress.recent);
      await journal.mark(progress, arrays, update === updates);
    }
    const { update: bestUpdate, validation: validationLoss } = bestOf(curve);
    const verdict = correction && (await compareWithRivals(trainer, best, correction.type, validationLoss));
    return {
      strategy: {
        ...trainer.strategyAt(best),
        ...(verdict?.kept && verdict.kept !== 'network' && { kept: verdict.kept }),
      },
      blocksUsed: start.blocksUsed + updates * trainer.objective.blocks.length,
      result: { updates, seconds: progress.seconds, bestUpdate, validationLoss, curve, ...verdict },
    };
  });
}
