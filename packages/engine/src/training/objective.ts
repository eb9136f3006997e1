import type { Block } from '@longhedge/core';
import { MODE, MODES, ROUND, type TrainJob } from './train-job.js';
import type { Fallback } from '../network/follow.js';
import type { InputScalings } from '../network/inputs.js';
import type { RunContext } from '../threads/run-context.js';
import { meanLoss } from '../statistics/risk.js';
import type { OpenJob } from '../threads/pool.js';
import { sharedDoubles, sharedFloats, sumShares } from '../scenario/shared-arrays.js';
import { Partition } from '../scenario/partition.js';

/** Each task of a batch has a gradient of its own to fill, so their number bounds the memory. */
const MOST_BATCH_TASKS = 64;

export interface ObjectiveShape {
  readonly inputs: InputScalings;
  readonly markets: readonly Block[];
  readonly riskPremium: boolean;
  readonly parameters: number;
  readonly scalars: number;
  readonly batch: number;
  readonly validationPaths: number;
  /** Gradients are those of the mean loss times this. */
  readonly gradientScale: number;
}

/** The loss as a function of a point: the network's weights, the capital over the notional, and the loss's own scalars. */
export class Objective {
  private readonly sums: Float64Array;
  /** A product with this row adds up the tasks' gradients, in their order. */
  private readonly ones: Float32Array;

  private constructor(
    private readonly context: RunContext,
    private readonly job: TrainJob,
    private readonly openJob: OpenJob,
  ) {
    this.sums = new Float64Array(1 + job.scalars.length);
    this.ones = new Float32Array(job.batchTasks).fill(1);
  }

  /** Keeps the threads on this objective for as long as `use` runs. */
  static open<T>(context: RunContext, shape: ObjectiveShape, use: (objective: Objective) => Promise<T>): Promise<T> {
    const { inputs, markets, batch, parameters, scalars, validationPaths } = shape;
    const { blocks, tasks } = new Partition(batch, MOST_BATCH_TASKS, context.blocksAtOnce);
    const job: TrainJob = {
      type: 'train',
      followsPolicy: true,
      inputs,
      markets,
      riskPremium: shape.riskPremium,
      batchTasks: tasks,
      validationTasks: context.tasksFor(validationPaths),
      slopeScale: shape.gradientScale / batch,
      command: sharedDoubles(2),
      parameters: sharedFloats(parameters),
      scalars: sharedDoubles(scalars),
      blocks: sharedDoubles(blocks),
      gradients: sharedFloats(tasks * parameters),
      sums: sharedDoubles(tasks * (1 + scalars)),
      batchErrors: sharedDoubles(batch),
      validationErrors: sharedDoubles(validationPaths),
    };
    return context.open(job, (openJob) => use(new Objective(context, job, openJob)));
  }

  /** The numbers of the blocks of the next batch, for the caller to fill. */
  get blocks(): Float64Array {
    return this.job.blocks;
  }

  /** Those of the latest validation, which the next one overwrites. */
  get validationErrors(): Float64Array {
    return this.job.validationErrors;
  }

  get gradientScale(): number {
    return this.job.slopeScale * this.job.batchErrors.length;
  }

  /** Writes the gradient on the batch, and resolves to its mean loss. Scalars without slopes are first fitted to it. */
  async differentiate(point: Float64Array, gradient: Float32Array): Promise<number> {
    const { job, sums } = this;
    const { loss } = this.context.run;
    const size = job.parameters.length;
    if (loss.scalars && !loss.scalars.slopes) {
      await this.round(point, MODES.batch, job.batchTasks);
      point.set(meanLoss(job.batchErrors, loss).scalars, size);
    }
    await this.round(point, MODES.gradient, job.batchTasks);
    this.context.multiply(1, job.batchTasks, size, this.ones, job.gradients, gradient.subarray(0, size));
    sumShares(job.sums, sums);
    for (let i = 1; i < sums.length; i++) gradient[size + i - 1] = sums[i] * job.slopeScale;
    return sums[0] / job.batchErrors.length;
  }

  /** The mean loss on the validation paths: the network's, or with its capital that of what could trade in its place. */
  async validate(point: Float64Array, rival?: Fallback): Promise<number> {
    await this.round(point, MODES[rival ?? 'validation'], this.job.validationTasks);
    return meanLoss(this.job.validationErrors, this.context.run.loss).value;
  }

  private round(point: Float64Array, mode: number, tasks: number): Promise<void> {
    const { command, parameters, scalars } = this.job;
    parameters.set(point.subarray(0, parameters.length));
    scalars.set(point.subarray(parameters.length));
    command[ROUND]++;
    command[MODE] = mode;
    return this.openJob.round(tasks);
  }
}
