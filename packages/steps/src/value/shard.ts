import { allocatePaths, createRandom, type Pricing, type Services } from '@longhedge/core';
import { BATCH, BENEFITS, FEES, SQUARES, SUMS, type Plan } from './plan.js';

/** One batch of paths for all the tasks of one shard. Each task adds to its own part of the two arrays. */
export interface Round {
  readonly shard: number;
  readonly batch: number;
  /** `[contract * SUMS + sum]`, from the shard's first contract. */
  readonly sums: Float64Array;
  /** For each task, from its `starts`: `[product * places + place]`, with the products of that task. */
  readonly values: Float64Array;
  readonly starts: readonly number[];
}

export function prepareTasks(
  plan: Plan,
  seed: number,
  { shard, batch, sums, values, starts }: Round,
): (task: number) => void {
  const { contracts, grid, places, problem } = plan;
  const count = Math.min(BATCH, plan.paths - batch * BATCH);
  const [benefits, fees] = [new Float64Array(count), new Float64Array(count)];
  const paths = allocatePaths(problem.market, grid, count);
  (problem.market.pricing as Pricing).simulate(paths, createRandom({ seed, purpose: 'value', block: batch }));
  const add = contracts.prepare(paths, createRandom({ seed, purpose: 'value claim', block: batch }));
  const tasks = plan.tasksOf(shard);

  return (task) => {
    const products = plan.productsOf(tasks[task]);
    for (let index = tasks[task].from; index < tasks[task].to; index++) {
      benefits.fill(0);
      fees.fill(0);
      add(index, benefits, fees);
      const start = starts[task] + places * products.indexOf(contracts.describe(index).product);
      let [paid, earned, squares] = [0, 0, 0];
      for (let p = 0; p < count; p++) {
        const net = benefits[p] - fees[p];
        paid += benefits[p];
        earned += fees[p];
        squares += net * net;
        values[start + p] += net;
      }
      const at = (index - tasks[0].from) * SUMS;
      sums[at + BENEFITS] += paid;
      sums[at + FEES] += earned;
      sums[at + SQUARES] += squares;
    }
  };
}

/** Gives the sums of the shard's contracts, and after them `[product * places + place]` for the shard's products. */
export async function computeShard(plan: Plan, shard: number, threads: Services['threads']): Promise<Float64Array> {
  const { places } = plan;
  const [span, tasks] = [plan.spanOf(shard), plan.tasksOf(shard)];
  const ofTasks = tasks.map((task) => plan.productsOf(task));
  let length = 0;
  const starts = ofTasks.map((own) => (length += places * own.length) - places * own.length);
  const [sums, values] = [threads.share(SUMS * (span.to - span.from)), threads.share(length)];
  for (let batch = 0; batch * BATCH < plan.paths; batch++) {
    await threads.run(tasks.length, { shard, batch, sums, values, starts } satisfies Round);
  }

  const products = plan.productsOf(span);
  const result = new Float64Array(sums.length + places * products.length);
  result.set(sums);
  ofTasks.forEach((own, task) =>
    own.forEach((product, k) => {
      const [from, to] = [starts[task] + places * k, sums.length + places * products.indexOf(product)];
      for (let place = 0; place < places; place++) result[to + place] += values[from + place];
    }),
  );
  return result;
}
