import { createRandom, type Block, type Rule } from '@longhedge/core';
import { BLOCK } from '@longhedge/kernel';
import type { ExecutorFactory, SetSlopes, Slot } from '../network/executor.js';
import type { InputScalings } from '../network/inputs.js';
import { NetworkRunner, type Pass } from '../network/runner.js';
import { scoringProblem, type Run } from '../plugins/assemble.js';
import { guard } from '../plugins/attribution.js';
import { ruleOf, UNHEDGED } from '../plugins/baselines.js';
import { Ledger } from '../ledger/ledger.js';
import { Surplus } from '../ledger/surplus.js';
import type { Correction } from '../network/correction.js';
import { Partition } from '../scenario/partition.js';
import { approximated, unitOf } from '../scenario/claims.js';
import type { Scenario } from '../scenario/scenario.js';
import { shareOf } from '../scenario/shared-arrays.js';

/** The cells of `TrainJob.command`. The round goes up whenever the parameters change. */
export const ROUND = 0;
export const MODE = 1;

/** What a round works out: the batch's gradient, the batch's errors, or the validation errors of the network, its baseline or no hedge. */
export const MODES = { gradient: 0, batch: 1, validation: 2, baseline: 3, unhedged: 4 } as const;

export interface TrainJob {
  readonly type: 'train';
  readonly followsPolicy: true;
  readonly inputs: InputScalings;
  /** The markets that take turns with the blocks; when empty, the run's own has them all. */
  readonly markets: readonly Block[];
  readonly riskPremium: boolean;
  readonly batchTasks: number;
  readonly validationTasks: number;
  /** Each path's slope is multiplied by this, which keeps the gradient near 1 at any scale of money. */
  readonly slopeScale: number;

  /** Written before each round. */
  readonly command: Float64Array;
  readonly parameters: Float32Array;
  readonly scalars: Float64Array;
  /** The number of each block of the batch in the stream of training paths. */
  readonly blocks: Float64Array;

  /** For each task of a batch: its gradient; its sum of the loss followed by those of the slopes in the scalars. */
  readonly gradients: Float32Array;
  readonly sums: Float64Array;
  /** One for each path. */
  readonly batchErrors: Float64Array;
  readonly validationErrors: Float64Array;
}

export function trainTask(job: TrainJob, run: Run, executors: ExecutorFactory): (task: number) => void {
  const { loss } = run;
  const { seed } = run.spec;
  const { markets, riskPremium } = job;
  const problems = (markets.length > 0 ? markets : [undefined]).map((market) =>
    approximated(scoringProblem(run, { market, riskPremium })),
  );
  const runner = new NetworkRunner(run, job.inputs, executors, { problems, trains: true });
  const { periods } = run.problem.schedule;
  const unit = unitOf(run.problem);
  const surplus = new Surplus(run.problem.schedule);
  const sums = new Float64Array(1 + job.scalars.length);
  let scalars: number[] = [];
  let round = -1;

  /** What the loss takes as the error of path `p`. For a loss on the path, it leaves the slopes in `surplus`. */
  const errorOf = ({ wealth, errorPerWealth, history, targets }: Slot, p: number): number => {
    if (!history || !targets) return wealth[p] * errorPerWealth[p];
    for (let date = 0; date < periods; date++)
      surplus.byDate[date][p] = unit * history[date * BLOCK + p] - targets.liability[date][p];
    surplus.byDate[periods][p] = unit * wealth[p];
    return surplus.amount(loss, p);
  };
  const setSlopes: SetSlopes = (slot, from, to) => {
    const { slopes, historySlopes, errorPerWealth } = slot;
    for (let p = from; p < to; p++) {
      const error = errorOf(slot, p);
      const value = loss.value(error, scalars);
      const slope = loss.slope(error, scalars);
      if (Number.isNaN(value + slope) && [error, ...scalars].every(Number.isFinite)) {
        throw new Error(`it gave NaN for the error ${error}`);
      }
      sums[0] += value;
      slopes[p] = slope * (job.slopeScale * (historySlopes ? unit * surplus.slopes[periods] : errorPerWealth[p]));
      for (let date = 0; historySlopes && date < periods; date++) {
        historySlopes[date * BLOCK + p] = slope * job.slopeScale * unit * surplus.slopes[date];
      }
      loss.scalars?.slopes?.(error, scalars).forEach((own, i) => (sums[1 + i] += own));
    }
  };
  const scoring = (errors: Float64Array, tasks: number, random: Pass['random']): Pass => ({
    partition: new Partition(errors.length, tasks),
    random,
    finish: (slot, block) => {
      const own = runner.slots[slot];
      guard(loss, () => {
        for (let p = 0; p < own.count; p++) errors[block * BLOCK + p] = errorOf(own, p);
      });
    },
  });
  const batch = scoring(job.batchErrors, job.batchTasks, (block) =>
    createRandom({ seed, purpose: 'train', block: job.blocks[block] }),
  );
  const validation = scoring(job.validationErrors, job.validationTasks, (block) =>
    createRandom({ seed, purpose: 'validate', block }),
  );
  const gradient: Pass = {
    ...batch,
    finish: undefined,
    setSlopes: (slot, from, to) => guard(loss, () => setSlopes(slot, from, to)),
  };

  const ledgers = new Map<Scenario, Ledger>();
  let baseline: Rule | undefined;
  const validateRule = (rule: Rule, task: number): void => {
    const { partition, random } = validation;
    const capital = unit * job.parameters[job.parameters.length - 1];
    for (let block = partition.start(task); block < partition.start(task + 1); block++) {
      const scenario = runner.simulate(random(block));
      const ledger = ledgers.get(scenario) ?? new Ledger(scenario);
      ledgers.set(scenario, ledger);
      surplus.follow(ledger, capital, rule, runner.targets.get(scenario));
      surplus.writeErrors(loss, ledger, partition.count(block), job.validationErrors, block * BLOCK);
    }
  };

  return (task) => {
    if (round !== job.command[ROUND]) {
      round = job.command[ROUND];
      scalars = Array.from(job.scalars);
      runner.executor.load(job.parameters);
    }
    const mode = job.command[MODE];
    if (mode === MODES.unhedged) return validateRule(UNHEDGED, task);
    if (mode === MODES.baseline)
      return validateRule((baseline ??= ruleOf(run, job.inputs.correction as Correction)), task);
    if (mode !== MODES.gradient) return runner.run(mode === MODES.batch ? batch : validation, task);
    sums.fill(0);
    runner.run(gradient, task);
    runner.executor.drain(shareOf(job.gradients, task, job.parameters.length));
    job.sums.set(sums, task * sums.length);
  };
}
