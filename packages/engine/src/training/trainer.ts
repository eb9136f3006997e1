import type { NetworkPolicy } from '@longhedge/core';
import { selectFeatures } from '../network/features.js';
import { networkOf } from '../network/runner.js';
import { guard } from '../plugins/attribution.js';
import { lotsOf, unitOf } from '../scenario/claims.js';
import type { Strategy } from '../network/follow.js';
import { meanLoss } from '../statistics/risk.js';
import type { RunContext } from '../threads/run-context.js';
import { Adam } from './adam.js';
import type { SolvedBaseline } from '../plugins/baselines.js';
import { runBaselinePilot } from './baseline-pilot.js';
import { Batches } from './batches.js';
import { Eigenbasis } from './eigenbasis.js';
import { initialParameters } from './initial-weights.js';
import type { Arrays } from './journal.js';
import { Objective, type ObjectiveShape } from './objective.js';
import { chooseScalings, runPilot } from './pilot.js';
import { trainingMarkets, type Spread } from '../plugins/training-markets.js';
import type { Recipe } from './recipe.js';
import { createWhitening, type Whitening } from './whitening.js';

export type NetworkStrategy = Extract<Strategy, { kind: 'network' }>;

export interface Start {
  /** In money today. Where a learned capital has no first guess, it starts at the mean of what is owed. */
  readonly capital?: number;
  readonly learnsCapital: boolean;
  /** What an earlier train step of the run left: its network, and the blocks of paths that it used. */
  readonly earlier?: NetworkStrategy;
  readonly blocksUsed: number;
  /** What a new network is to correct. */
  readonly baseline?: SolvedBaseline;
  /** A stored policy's, in place of random ones. */
  readonly weights?: Float32Array;
}

interface Parts {
  readonly context: RunContext;
  readonly shape: Omit<ObjectiveShape, 'batch'>;
  readonly start: NetworkStrategy;
  readonly scalars: readonly number[];
  /** The size of a unit step in the capital and in each of the loss's scalars. */
  readonly units: readonly number[];
  readonly batches: Batches;
  readonly whitening?: Whitening;
  readonly basis?: Eigenbasis;
}

/** Takes Adam's steps on a run's network. */
export class Trainer {
  /** Where training stands, and the running average of where it has been. */
  readonly point: Float64Array;
  readonly average: Float64Array;
  /** Those taken so far. With `arrays`, it is the whole state. */
  updates = 0;
  private readonly step: Float32Array;
  private readonly adam: Adam;
  private current?: Objective;

  private constructor(
    private readonly recipe: Recipe,
    private readonly parts: Parts,
  ) {
    this.point = Float64Array.from([...parts.start.parameters, ...parts.scalars]);
    this.average = this.point.slice();
    this.step = new Float32Array(this.point.length);
    this.adam = new Adam(this.point.length, recipe.beta1, recipe.beta2);
  }

  /** Keeps the threads on the recipe's batch for as long as `use` runs. */
  static async open<T>(
    context: RunContext,
    recipe: Recipe,
    from: Start,
    use: (trainer: Trainer) => Promise<T>,
  ): Promise<T> {
    const trainer = Trainer.prepare(context, recipe, from);
    return trainer.withBatch(recipe.batch, () => use(trainer));
  }

  /** Runs the pilots, and sets the scales and the first weights. */
  static prepare(context: RunContext, recipe: Recipe, from: Start): Trainer {
    const { run } = context;
    const { problem, loss, spec } = run;
    const unit = unitOf(problem);
    const policy = run.policy as NetworkPolicy;
    const network = networkOf(problem, policy);
    const pilot = runPilot(run);
    const capital = from.capital ?? pilot.owed.reduce((sum, owed) => sum + owed, 0) / pilot.owed.length;
    const baseline = from.earlier ? from.earlier.inputs.correction : from.baseline;
    const riskPremium = recipe.riskPremium !== false;
    const measured = baseline && runBaselinePilot(run, baseline, pilot, { capital, riskPremium });
    if (loss.path && !measured)
      throw new Error(`the loss ${spec.loss.type} needs a baseline that values the liability`);
    const scalings = chooseScalings(run, selectFeatures(problem, policy, measured !== undefined), pilot, capital);
    // A correction starts at 0, wherever the limits are.
    const limited = measured ? [] : problem.instruments;
    const { inputs, parameters } = from.earlier ?? {
      inputs: { capital, scalings, ...(measured && { correction: measured.correction }) },
      parameters:
        from.weights ?? initialParameters(network, spec.seed, recipe.initialWeights, limited, lotsOf(problem)),
    };
    const start: NetworkStrategy = { kind: 'network', inputs, parameters };
    start.parameters[start.parameters.length - 1] = capital / unit;

    // The errors that training starts from, and their size in money today.
    const errors = measured?.errors ?? pilot.owed.map((owed) => (owed - capital) / pilot.finalDiscount);
    const size = measured?.correction.surplusScale ?? pilot.size;
    const { scalars } = meanLoss(errors, loss);
    const steepness = (error: number): number => Math.abs(guard(loss, () => loss.slope(error, scalars)));
    const slope = errors.reduce((sum, error) => sum + steepness(error), 0) / errors.length;
    const shape = {
      inputs: start.inputs,
      markets: trainingMarkets(run, recipe as Spread),
      parameters: start.parameters.length,
      scalars: scalars.length,
      riskPremium,
      validationPaths: recipe.validationPaths,
      gradientScale: 1 / (size * (slope || steepness(size) || 1)),
    };
    const parts = {
      context,
      shape,
      start,
      scalars,
      units: [from.learnsCapital ? size / unit : 0, ...scalars.map(() => size)],
      batches: new Batches(spec.seed, from.blocksUsed, recipe.paths && recipe.paths / recipe.batch),
      basis: recipe.rotate ? new Eigenbasis(network, context.multiply) : undefined,
      whitening: recipe.whiten ? createWhitening(network, pilot.gainProducts) : undefined,
    };
    return new Trainer(recipe, parts);
  }

  /** Keeps the threads on batches of this size for as long as `use` runs. Batches must never shrink. */
  withBatch<T>(batch: number, use: () => Promise<T>): Promise<T> {
    return Objective.open(this.parts.context, { ...this.parts.shape, batch }, (objective) => {
      this.current = objective;
      return use().finally(() => (this.current = undefined));
    });
  }

  get objective(): Objective {
    if (!this.current) throw new Error('the trainer has no batch open');
    return this.current;
  }

  get arrays(): Arrays {
    const { point, average, adam, parts } = this;
    return { point, average, mean: adam.mean, square: adam.square, ...parts.basis?.arrays };
  }

  /**
   * One update on the next batch. `span` is that of the running average, in updates. Resolves to the batch's mean loss,
   * which is NaN when its gradient is not finite.
   */
  async update(rate: number, span = this.recipe.averaging * this.recipe.updates): Promise<number> {
    const { point, average, step } = this;
    const { batches, whitening, basis } = this.parts;
    const done = this.updates++;
    batches.fill(this.objective.blocks, done);
    const loss = await this.objective.differentiate(point, step);
    this.toUnits(step);
    whitening?.(step);
    basis?.learn(step, this.adam.mean, done);
    basis?.enter(step);
    this.adam.step(step, rate, this.updates);
    basis?.leave(step);
    whitening?.(step);
    this.toUnits(step);
    // Early on the span is a tenth of the updates so far, so that the first weights are soon forgotten.
    const weight = 1 / Math.max(Math.min(span, this.updates / 10), 1);
    let total = 0;
    for (let i = 0; i < point.length; i++) {
      total += step[i];
      point[i] -= step[i];
      average[i] += weight * (point[i] - average[i]);
    }
    return Number.isFinite(total) ? loss : NaN;
  }

  strategyAt(point: Float64Array): NetworkStrategy {
    const { start } = this.parts;
    return { ...start, parameters: Float32Array.from(point.subarray(0, start.parameters.length)) };
  }

  private toUnits(values: Float32Array): void {
    const { units } = this.parts;
    units.forEach((unit, i) => (values[values.length - units.length + i] *= unit));
  }
}
