import { allocatePaths, createRandom } from '@longhedge/core';
import { completeRecipe, defaultSettings, evaluateStrategy, Trainer } from '@longhedge/engine/internals';
import type { NetworkStrategy, ThreadedEngine, RunContext } from '@longhedge/engine/internals';
import { BLOCK } from '@longhedge/kernel';
import type { BareJob, Job, Reply, Weights } from '../protocol.js';
import { specOf } from './catalogue.js';

export const HOOKS = {
  emit: (): void => undefined,
  writeTable: () => Promise.reject(new Error('no table was asked for')),
};

export async function timed(action: () => Promise<unknown>): Promise<{ seconds: number }> {
  const start = performance.now();
  await action();
  return { seconds: (performance.now() - start) / 1000 };
}

/** Forward, slopes in inputs and slopes in weights. Biases and the first period's zero state are not counted. */
function matrixOperations(job: BareJob, inputs: number): number {
  const periods = job.years * job.rebalancesPerYear;
  const widths = [inputs, ...job.units];
  const lstm = job.units.reduce((sum, n, l) => sum + 4 * n * (periods * widths[l] + (periods - 1) * n), 0);
  return 3 * 2 * job.batch * (lstm + periods * widths[job.units.length] * job.instruments.length);
}

/** One benchmark job on the product's own trainer, which stays open between requests. */
export class Bench {
  private open?: { trainer: Trainer; release: () => void; closed: Promise<void> };
  private current?: NetworkStrategy;

  private constructor(
    private readonly context: RunContext,
    private readonly job: BareJob,
  ) {}

  static async create(engine: ThreadedEngine, job: BareJob): Promise<Bench> {
    return new Bench(await engine.contextFor(specOf(job), HOOKS), job);
  }

  async describe(): Promise<Reply<'describe'>> {
    const trainer = await this.trainer();
    const { inputs, parameters } = trainer.strategyAt(trainer.point);
    const flops = matrixOperations(this.job, inputs.scalings.length);
    return { features: inputs.scalings, weights: [...parameters.subarray(0, -1)], flops };
  }

  async start({ features, capital }: Job, weights: Weights): Promise<void> {
    const parameters = Float32Array.from([...weights, 0]);
    this.current = { kind: 'network', inputs: { scalings: features, capital }, parameters };
    await this.update(1);
  }

  async check(weights: Weights): Promise<Reply<'check'>> {
    const { objective, point } = await this.trainer();
    objective.blocks.set([...objective.blocks.keys()]);
    const gradient = new Float32Array(point.length);
    const loss = await objective.differentiate(Float64Array.from([...weights, point[weights.length]]), gradient);
    const slopes = Array.from(gradient.subarray(0, -1), (slope) => slope / objective.gradientScale);
    return { loss, gradient: slopes, prices: this.firstBatch() };
  }

  async update(count: number): Promise<Reply<'update'>> {
    const trainer = await this.trainer();
    return timed(async () => {
      for (let update = 0; update < count; update++) await trainer.update(this.job.learningRate);
    });
  }

  /** The product's whole evaluation: the ledger in doubles, every figure and its standard error. */
  async evaluate(paths: number): Promise<Reply<'evaluate'>> {
    await this.close();
    const hedge = { strategy: this.current as NetworkStrategy, capital: this.job.capital };
    let rmse = NaN;
    const { seconds } = await timed(async () => {
      ({ rmse } = (
        await evaluateStrategy(this.context, 'evaluate', { paths, levels: [0.95, 0.99] }, hedge, HOOKS)
      ).result);
    });
    return { seconds, rmse };
  }

  async close(): Promise<void> {
    if (!this.open) return;
    const { trainer, release, closed } = this.open;
    this.current = trainer.strategyAt(trainer.point);
    this.open = undefined;
    release();
    await closed;
  }

  private recipe(): ReturnType<typeof completeRecipe> {
    const { batch, learningRate } = this.job;
    return completeRecipe({ ...defaultSettings(), batch, learningRate }, this.job.years * this.job.rebalancesPerYear);
  }

  private async trainer(): Promise<Trainer> {
    if (this.open) return this.open.trainer;
    const start = { capital: this.job.capital, learnsCapital: false, earlier: this.current, blocksUsed: 0 };
    let closed = Promise.resolve();
    const opened = await new Promise<{ trainer: Trainer; release: () => void }>((resolve, reject) => {
      const hold = (trainer: Trainer): Promise<void> => new Promise((release) => resolve({ trainer, release }));
      closed = Trainer.open(this.context, this.recipe(), start, hold).catch(reject);
    });
    this.open = { ...opened, closed };
    return opened.trainer;
  }

  private firstBatch(): number[] {
    const { spec, problem } = this.context.run;
    const { batch } = this.job;
    const paths = allocatePaths(problem.market, problem.schedule, BLOCK);
    const prices = new Array<number>((problem.schedule.steps + 1) * batch);
    for (let block = 0; block * BLOCK < batch; block++) {
      problem.market.simulate(paths, createRandom({ seed: spec.seed, purpose: 'train', block }));
      paths.prices[0].forEach((price, index) => {
        const path = block * BLOCK + (index % BLOCK);
        if (path < batch) prices[Math.floor(index / BLOCK) * batch + path] = price;
      });
    }
    return prices;
  }
}
