import type { CurvePoint, TrainingRound, TrainResult } from '@longhedge/core';
import type { RunContext } from '../threads/run-context.js';
import type { Fallback } from '../network/follow.js';
import { changeOf } from './convergence.js';
import type { Arrays, Journal, Progress } from './journal.js';
import { learningRateAt, type Recipe, type Round } from './recipe.js';
import { Trainer, type NetworkStrategy, type Start } from './trainer.js';

/** In standard errors. */
const SIGNIFICANT = 2;
/** Fewer validation paths cannot show that training has converged. */
const LEAST_JUDGING_PATHS = 100;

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

/** One training, from its start or its checkpoint to its end. */
class Training {
  private readonly started = performance.now();
  private readonly trainer: Trainer;
  private readonly rounds: readonly Round[];
  /** The weights to keep, and with a budget of its own, their errors on the validation paths. */
  private readonly best: Float64Array;
  private readonly bestErrors?: Float64Array;
  private readonly arrays: Arrays;
  private readonly progress: Progress;
  private readonly earlierSeconds: number;

  constructor(
    private readonly context: RunContext,
    private readonly journal: Journal,
    private readonly recipe: Recipe,
    private readonly start: Start,
  ) {
    const trainer = (this.trainer = Trainer.prepare(context, recipe, start));
    this.rounds = recipe.adaptive?.rounds ?? [recipe];
    this.best = trainer.average.slice();
    this.bestErrors = recipe.adaptive && new Float64Array(recipe.validationPaths);
    this.arrays = { ...trainer.arrays, best: this.best, ...(this.bestErrors && { errors: this.bestErrors }) };
    this.progress = journal.open(this.arrays);
    if (trainer.strategyAt(this.best).inputs.correction) this.progress.corrects = true;
    if (recipe.adaptive) this.progress.rounds ??= [];
    this.earlierSeconds = this.progress.seconds;
    trainer.updates = this.progress.update;
  }

  async run(): Promise<Trained> {
    for (;;) {
      const { batch } = this.rounds[this.roundIndex];
      const trained = await this.trainer.withBatch(batch, async () => {
        while (!this.isFinished && this.rounds[this.roundIndex].batch === batch) await this.update();
        return this.isFinished ? this.conclude() : undefined;
      });
      if (trained) return trained;
    }
  }

  /** Whether it starts from trained weights. */
  private get isWarm(): boolean {
    return (this.start.earlier ?? this.start.weights) !== undefined;
  }

  private get hasConverged(): boolean {
    return this.progress.converged === true;
  }

  private get isFinished(): boolean {
    return this.progress.update >= this.recipe.updates || this.hasConverged;
  }

  /** Of the round in progress, or of the last one. */
  private get roundIndex(): number {
    const finished = this.progress.rounds?.length ?? 0;
    return Math.min(finished - Number(this.hasConverged), this.rounds.length - 1);
  }

  private async update(): Promise<void> {
    const { trainer, recipe, progress, bestErrors } = this;
    const round = this.rounds[this.roundIndex];
    const first = this.rounds.slice(0, this.roundIndex).reduce((sum, { updates }) => sum + updates, 0);
    const last = first + round.updates;
    if (bestErrors && progress.update === 0) await this.validateStart(bestErrors);
    const update = ++progress.update;
    const rate = learningRateAt({ ...recipe, updates: round.updates }, update - 1 - first);
    const loss = finite(await trainer.update(rate, recipe.averaging * round.updates), update);
    progress.sum += loss;
    progress.count++;
    progress.recent += (loss - progress.recent) / Math.min(update, 50);
    if (update % recipe.validateEvery === 0 || update === last)
      await this.validate(update === last ? round : undefined);
    progress.seconds = Math.round(1000 * this.earlierSeconds + performance.now() - this.started) / 1000;
    this.context.progress(this.journal.key, update, last, progress.recent);
    await this.journal.mark(progress, this.arrays, this.isFinished);
  }

  private async validate(ended?: Round): Promise<void> {
    const { trainer, progress, bestErrors } = this;
    const { update, curve } = progress;
    const validation = finite(await trainer.objective.validate(trainer.average), update);
    curve.push({ update, training: progress.sum / progress.count, validation });
    progress.sum = progress.count = 0;
    if (!bestErrors) {
      if (bestOf(curve).update === update) this.best.set(trainer.average);
    } else if (ended) {
      await this.endRound(ended, bestErrors);
    }
  }

  /** Weights that were trained before are kept until a round does about as well. */
  private async validateStart(bestErrors: Float64Array): Promise<void> {
    const { trainer, progress } = this;
    const validation = await trainer.objective.validate(trainer.average);
    bestErrors.set(trainer.objective.validationErrors);
    if (!this.isWarm || !Number.isFinite(validation)) return;
    progress.curve.push({ update: 0, training: validation, validation });
    progress.bestUpdate = 0;
  }

  private async endRound(round: Round, bestErrors: Float64Array): Promise<void> {
    const { trainer, progress } = this;
    const errors = trainer.objective.validationErrors;
    const { gain, standardError, divergence } = changeOf(this.context.run.loss, bestErrors, errors);
    const change = Math.max(divergence, gain - SIGNIFICANT * standardError);
    const rounds = (progress.rounds = [...(progress.rounds ?? []), { ...round, change }]);
    // Longer training is better as a rule, and few paths rank two good hedges by chance.
    if (progress.bestUpdate === undefined || gain >= -SIGNIFICANT * standardError) {
      progress.bestUpdate = progress.update;
      this.best.set(trainer.average);
      bestErrors.set(errors);
    }
    if (this.isSettled(rounds) && (await this.beatsBaseline(bestErrors))) progress.converged = true;
  }

  /** The first round alone may be too short to move the network at all. */
  private isSettled(rounds: readonly TrainingRound[]): boolean {
    const { adaptive } = this.recipe;
    if (!adaptive || rounds.length < 2 || this.recipe.validationPaths < LEAST_JUDGING_PATHS) return false;
    const paths = rounds.reduce((sum, { updates, batch }) => sum + updates * batch, 0);
    return (this.isWarm || paths >= adaptive.leastPaths) && rounds[rounds.length - 1].change <= adaptive.tolerance;
  }

  /** Where the baseline is close to the optimum, a change within the tolerance may still decide which is better. */
  private async beatsBaseline(bestErrors: Float64Array): Promise<boolean> {
    if (!this.progress.corrects) return true;
    const { objective } = this.trainer;
    await objective.validate(this.best, 'baseline');
    const { gain, standardError } = changeOf(this.context.run.loss, objective.validationErrors, bestErrors);
    return gain >= SIGNIFICANT * standardError;
  }

  private async conclude(): Promise<Trained> {
    const { trainer, best, recipe } = this;
    const { update: updates, seconds, curve, rounds } = this.progress;
    const { update: bestUpdate, validation: validationLoss } =
      curve.find(({ update }) => update === this.progress.bestUpdate) ?? bestOf(curve);
    const strategy = trainer.strategyAt(best);
    const { correction } = strategy.inputs;
    const verdict = correction && (await compareWithRivals(trainer, best, correction.type, validationLoss));
    const stopped = this.hasConverged ? 'converged' : 'limit';
    const budget = recipe.adaptive && rounds && ({ stopped, tolerance: recipe.adaptive.tolerance, rounds } as const);
    return {
      strategy: { ...strategy, ...(verdict?.kept && verdict.kept !== 'network' && { kept: verdict.kept }) },
      blocksUsed: this.start.blocksUsed + updates * trainer.objective.blocks.length,
      result: { updates, seconds, bestUpdate, validationLoss, curve, ...verdict, ...(budget && { budget }) },
    };
  }
}

/** Follows a recipe to its end, or until more would gain little, and keeps the weights that validation chooses. */
export function trainNetwork(context: RunContext, journal: Journal, recipe: Recipe, start: Start): Promise<Trained> {
  return new Training(context, journal, recipe, start).run();
}
