import type { TrainRequest, TrainResult } from '@longhedge/core';
import type { Strategy } from '../network/follow.js';
import type { SolvedBaseline } from '../plugins/baselines.js';
import type { Journal } from './journal.js';
import { recipeFor } from './recipe.js';
import { trainNetwork } from './train.js';
import type { Start } from './trainer.js';
import { solve, solveBaseline } from './solve.js';
import type { RunContext } from '../threads/run-context.js';

/** A run's policy as far as it has been trained or solved. */
export class Hedger {
  strategy?: Strategy;
  /** Of the stream of training paths. */
  blocksUsed = 0;

  constructor(readonly context: RunContext) {}

  /** The trained network, or the baseline, which is solved on first use. */
  ready(): Strategy {
    const { spec, policy } = this.context.run;
    if (policy.kind === 'rule')
      this.strategy ??= { kind: 'rule', solution: solve(this.context, spec.policy.type, policy) };
    if (!this.strategy) throw new Error(`the policy ${spec.policy.type} has not been trained`);
    return this.strategy;
  }

  /** Trains the network, or trains it further. A baseline is solved. */
  async train(
    journal: Journal,
    request: TrainRequest,
    money: Pick<Start, 'capital' | 'learnsCapital'>,
  ): Promise<{ strategy: Strategy; result: TrainResult }> {
    const { policy, problem } = this.context.run;
    if (policy.kind === 'rule') {
      const started = performance.now();
      return {
        strategy: this.ready(),
        result: { updates: 0, seconds: Math.round(performance.now() - started) / 1000 },
      };
    }
    const earlier = this.strategy?.kind === 'network' ? this.strategy : undefined;
    // A training goes on as it began.
    const baseline = earlier || journal.resumesPlain() ? undefined : this.baseline(policy.baseline);
    const start = { ...money, earlier, baseline, blocksUsed: this.blocksUsed };
    const trained = await trainNetwork(this.context, journal, recipeFor(request, problem), start);
    this.strategy = trained.strategy;
    this.blocksUsed = trained.blocksUsed;
    return trained;
  }

  private baseline(type?: string): SolvedBaseline | undefined {
    if (type === undefined) return undefined;
    const solved = solveBaseline(this.context, type, true);
    if (typeof solved !== 'string') return solved;
    const message = `the network starts from nothing, and is compared with nothing, since ${type} cannot serve: ${solved}`;
    this.context.hooks.emit({ type: 'warning', message });
    return undefined;
  }
}
