import type { Network, NetworkPolicy, Problem, Random } from '@longhedge/core';
import { BLOCK } from '@longhedge/kernel';
import { Targets } from '../ledger/targets.js';
import { targetOf } from '../plugins/baselines.js';
import type { Run } from '../plugins/assemble.js';
import { guard } from '../plugins/attribution.js';
import type { Partition } from '../scenario/partition.js';
import { lotsOf } from '../scenario/claims.js';
import { Scenario, type ScenarioOptions } from '../scenario/scenario.js';
import { verifyOutcomes } from '../scenario/verify.js';
import type { Executor, ExecutorFactory, SetSlopes, Slot } from './executor.js';
import { inputNames, selectFeatures } from './features.js';
import { InputWriter, ledgerPlan, type InputScalings } from './inputs.js';

export function networkOf(problem: Problem, policy: NetworkPolicy): Network {
  const instruments = problem.instruments.length;
  const inputs = inputNames(selectFeatures(problem, policy), instruments).length;
  const network = guard(policy, () => policy.network({ inputs, instruments }));
  const { weights, layers } = network;
  return { weights, layers, step: (tf, input) => guard(policy, () => network.step(tf, input)) };
}

export interface Pass {
  readonly partition: Partition;
  random(block: number): Random;
  readonly setSlopes?: SetSlopes;
  /** Called for each block once it has run, with the index of its slot. */
  finish?(slot: number, block: number): void;
}

interface RunnerOptions extends Pick<ScenarioOptions, 'parts' | 'history'> {
  readonly problems: readonly Problem[];
  readonly trains: boolean;
}

/** Simulates blocks of paths and takes them through the run's network, on either engine. */
export class NetworkRunner {
  readonly executor: Executor;
  readonly slots: readonly Slot[];
  /** For each slot, one for each problem. */
  readonly scenarios: readonly (readonly Scenario[])[];
  /** For a network that corrects a baseline: those of each scenario. */
  readonly targets = new Map<Scenario, Targets>();
  private readonly writer: InputWriter;

  /** The problems differ in their markets alone, and take turns with the blocks. Unless it trains, it keeps positions. */
  constructor(
    run: Run,
    inputs: InputScalings,
    executors: ExecutorFactory,
    { problems, trains, ...options }: RunnerOptions,
  ) {
    const policy = run.policy as NetworkPolicy;
    const { market } = run.problem;
    const { correction } = inputs;
    const set = selectFeatures(run.problem, policy, correction !== undefined);
    const plan = ledgerPlan(problems[0], set, trains, lotsOf(run.problem));
    this.executor = executors.create(plan, networkOf(run.problem, policy));
    this.writer = new InputWriter(plan, set, inputs, run.problem, executors.pack);
    const byPeriod = (): Float32Array => new Float32Array(plan.periods * BLOCK);
    this.slots = Array.from({ length: executors.slots(plan.periods) }, () => ({
      count: 0,
      errorPerWealth: new Float64Array(BLOCK),
      inputs: this.writer.allocate(),
      wealth: new Float32Array(BLOCK),
      slopes: new Float32Array(BLOCK),
      ...(trains && run.loss.path && { history: byPeriod(), historySlopes: byPeriod() }),
      positions: trains ? undefined : new Float32Array(plan.periods * plan.instruments * BLOCK),
    }));
    this.scenarios = this.slots.map(() =>
      problems.map(
        (problem) =>
          new Scenario(problem, { ...options, deltas: !trains || correction !== undefined, observer: market }),
      ),
    );
    const target = correction && targetOf(run, correction);
    for (const scenario of this.scenarios.flat()) if (target) this.targets.set(scenario, new Targets(scenario, target));
  }

  /** Simulates a block, in the problem whose turn it is. */
  simulate(random: Random, slot = 0): Scenario {
    const scenario = this.scenarios[slot][random.key.block % this.scenarios[slot].length];
    scenario.simulate(random);
    this.targets.get(scenario)?.update();
    return scenario;
  }

  /** Simulates a block, and writes its inputs. */
  prepare(random: Random, index = 0): Scenario {
    const scenario = this.simulate(random, index);
    const slot = this.slots[index];
    slot.targets = this.targets.get(scenario);
    this.writer.write(scenario, slot, slot.targets);
    return scenario;
  }

  run(pass: Pass, task: number): void {
    const { partition } = pass;
    const end = partition.start(task + 1);
    for (let first = partition.start(task); first < end; first += this.slots.length) {
      const slots = this.slots.slice(0, end - first);
      const scenarios = slots.map((slot, s) => {
        const scenario = this.prepare(pass.random(first + s), s);
        slot.count = partition.count(first + s);
        slot.slopes.fill(0, slot.count);
        if (slot.count < BLOCK) slot.historySlopes?.fill(0);
        return scenario;
      });
      this.executor.run(slots, pass.setSlopes);
      slots.forEach((slot, s) => {
        verifyOutcomes(scenarios[s], slot.wealth);
        pass.finish?.(s, first + s);
      });
    }
  }
}
