import { appendFileSync } from 'node:fs';
import { createRandom } from '@longhedge/core';
import { NetworkRunner, Partition, type NetworkStrategy, type RunContext } from '@longhedge/engine/internals';
import { BLOCK } from '@longhedge/kernel';
import type { Lesson, Reply, Weights } from '../protocol.js';

/** What a peer needs to train the network `start`, and the kernel's own loss and gradient to hold it to. */
export class LessonWriter {
  private readonly runner: NetworkRunner;

  constructor(
    private readonly context: RunContext,
    private readonly start: NetworkStrategy,
  ) {
    const { run, runtime } = context;
    this.runner = new NetworkRunner(run, start.inputs, runtime.executors, { problems: [run.problem], trains: true });
  }

  write(file: string, paths: number): Lesson {
    const { problem, spec } = this.context.run;
    const { periods } = problem.schedule;
    const [slot] = this.runner.slots;
    const maturity = (slot.inputs.length / (periods + 1)) * periods;
    for (let block = 0; block * BLOCK < paths; block++) {
      this.runner.prepare(this.random(block));
      slot.inputs.set(slot.errorPerWealth, maturity);
      appendFileSync(file, new Uint8Array(slot.inputs.buffer));
    }
    const { inputs, parameters } = this.start;
    return {
      file,
      periods,
      features: inputs.scalings.length - 1,
      instruments: problem.instruments.length,
      units: spec.policy.units as number[],
      capital: parameters[parameters.length - 1],
      weights: [...parameters.subarray(0, -1)],
    };
  }

  probe(weights: Weights, batch: number): Reply<'probe'> {
    const { runner } = this;
    const gradient = new Float32Array(weights.length + 1);
    let loss = 0;
    runner.executor.load(this.parametersWith(weights));
    const setSlopes: Parameters<NetworkRunner['run']>[0]['setSlopes'] = (slot, from, to) => {
      for (let p = from; p < to; p++) {
        const error = slot.wealth[p] * slot.errorPerWealth[p];
        loss += error ** 2 / batch;
        slot.slopes[p] = (2 * error * slot.errorPerWealth[p]) / batch;
      }
    };
    if (batch % BLOCK !== 0) throw new Error(`a batch of ${batch} paths is not a whole number of blocks`);
    runner.run({ partition: new Partition(batch, 1), random: (block) => this.random(block), setSlopes }, 0);
    runner.executor.drain(gradient);
    return { loss, gradient: [...gradient.subarray(0, -1)] };
  }

  parametersWith(weights: Weights): Float32Array {
    return Float32Array.from([...weights, ...this.start.parameters.subarray(-1)]);
  }

  private random(block: number): ReturnType<typeof createRandom> {
    return createRandom({ seed: this.context.run.spec.seed, purpose: 'train', block });
  }
}
