import type { Network, NetworkPolicy, Problem, Random } from '@longhedge/core';
import { BLOCK } from '@longhedge/kernel';
import type { Run } from '../run/assemble.js';
import type { Partition } from '../simulation/blocks.js';
import { Scenario } from '../simulation/scenario.js';
import type { Executor, ExecutorFactory, SetSlopes, Slot } from './executor.js';
import { inputNames, selectFeatures } from './features.js';
import { InputWriter, ledgerPlan, type InputScalings } from './inputs.js';

export function networkOf(problem: Problem, policy: NetworkPolicy): Network {
  const instruments = problem.instruments.length;
  return policy.network({ inputs: inputNames(selectFeatures(problem, policy), instruments).length, instruments });
}

export interface Pass {
  readonly partition: Partition;
  random(block: number): Random;
  readonly setSlopes?: SetSlopes;
  /** Called for each block once it has run, with the index of its slot. */
  finish?(slot: number, block: number): void;
}

/** Simulates blocks of paths and takes them through the run's network, on either engine. */
export class NetworkRunner {
  readonly executor: Executor;
  readonly slots: readonly Slot[];
  readonly scenarios: readonly Scenario[];
  /** Turns a final wealth into a hedging error. */
  readonly errorPerWealth: number;
  private readonly writer: InputWriter;

  /** With `scoring` it keeps the positions on that problem; without, it trains on the run's own. */
  constructor(run: Run, inputs: InputScalings, executors: ExecutorFactory, scoring?: Problem) {
    const policy = run.policy as NetworkPolicy;
    const { market } = run.problem;
    const problem = scoring ?? run.problem;
    const set = selectFeatures(run.problem, policy);
    const plan = ledgerPlan(problem, set, !scoring);
    this.executor = executors.create(plan, networkOf(run.problem, policy));
    this.writer = new InputWriter(plan, set, inputs, market.spot);
    this.slots = Array.from({ length: executors.slots(plan.periods) }, () => ({
      count: 0,
      inputs: this.writer.allocate(),
      wealth: new Float32Array(BLOCK),
      slopes: new Float32Array(BLOCK),
      positions: scoring && new Float32Array(plan.periods * plan.instruments * BLOCK),
    }));
    this.scenarios = this.slots.map(() => new Scenario(problem, { deltas: Boolean(scoring), observer: market }));
    this.errorPerWealth = -market.spot / this.scenarios[0].discount(plan.periods);
  }

  run(pass: Pass, task: number): void {
    const { partition } = pass;
    const end = partition.start(task + 1);
    for (let first = partition.start(task); first < end; first += this.slots.length) {
      const slots = end - first < this.slots.length ? this.slots.slice(0, end - first) : this.slots;
      for (let s = 0; s < slots.length; s++) {
        this.scenarios[s].simulate(pass.random(first + s));
        this.writer.write(this.scenarios[s], slots[s].inputs);
        slots[s].count = partition.count(first + s);
        slots[s].slopes.fill(0, slots[s].count);
      }
      this.executor.run(slots, pass.setSlopes);
      for (let s = 0; s < slots.length; s++) pass.finish?.(s, first + s);
    }
  }
}
