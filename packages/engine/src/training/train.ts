import type { CurvePoint, TrainResult } from '@longhedge/core';
import type { Workshop } from '../run/workshop.js';
import { learningRateAt, type Recipe } from './recipe.js';
import { Trainer, type NetworkStrategy, type Start } from './trainer.js';

export interface Trained {
  readonly strategy: NetworkStrategy;
  readonly blocksUsed: number;
  readonly result: Omit<TrainResult, 'seconds'>;
}

function finite(loss: number, update: number): number {
  if (Number.isFinite(loss)) return loss;
  const advice = update > 1 ? 'try a lower learningRate' : 'check the parameters of the market and the loss';
  throw new Error(`the loss stopped being finite at update ${update}; ${advice}`);
}

/** Follows a recipe to its end, and keeps the weights that did best on the validation paths. */
export function trainNetwork(workshop: Workshop, key: string, recipe: Recipe, start: Start): Promise<Trained> {
  const { updates, validateEvery } = recipe;
  return Trainer.open(workshop, recipe, start, async (trainer) => {
    const curve: CurvePoint[] = [];
    let best = { loss: Infinity, update: 0, point: trainer.average };
    let [sum, count, recent] = [0, 0, 0];
    for (let update = 1; update <= updates; update++) {
      const loss = finite(await trainer.update(learningRateAt(recipe, update - 1)), update);
      sum += loss;
      count++;
      recent += (loss - recent) / Math.min(update, 50);
      if (update % validateEvery === 0 || update === updates) {
        const validation = finite(await trainer.objective.validate(trainer.average), update);
        curve.push({ update, training: sum / count, validation });
        if (validation < best.loss) best = { loss: validation, update, point: trainer.average.slice() };
        [sum, count] = [0, 0];
      }
      workshop.progress(key, update, updates, recent);
    }
    return {
      strategy: trainer.strategyAt(best.point),
      blocksUsed: start.blocksUsed + updates * trainer.objective.blocks.length,
      result: { updates, bestUpdate: best.update, validationLoss: best.loss, curve },
    };
  });
}
