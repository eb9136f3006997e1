import type { TrainRequest, TrainResult } from '@longhedge/core';
import type { StoredPolicy } from '../api.js';
import type { Strategy } from '../network/follow.js';
import { startOf, warmStart, type WarmStart } from '../network/warm-start.js';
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
    const stored = startOf(request);
    const earlier = this.strategy?.kind === 'network' && !stored ? this.strategy : undefined;
    // A training goes on as it began.
    const baseline = earlier || journal.resumesPlain() ? undefined : this.baseline(policy.baseline);
    const warm = stored && this.warmStart(journal.key, stored, baseline !== undefined);
    const blocksUsed = Math.max(this.blocksUsed, warm?.blocksUsed ?? 0);
    const start = { ...money, earlier, baseline, blocksUsed, weights: warm?.parameters };
    const recipe = recipeFor(request, problem, journal.resumesFixed());
    if (request.effort !== undefined && !recipe.adaptive) {
      const message = `${journal.key}: effort has no effect, since updates, batch, paths or epochs fix the budget`;
      this.context.hooks.emit({ type: 'warning', message });
    }
    const trained = await trainNetwork(this.context, journal, recipe, start);
    this.strategy = trained.strategy;
    this.blocksUsed = trained.blocksUsed;
    const from = warm && { from: { added: warm.added, dropped: warm.dropped } };
    return { strategy: trained.strategy, result: { ...trained.result, ...from } };
  }

  private warmStart(key: string, stored: StoredPolicy, corrects: boolean): WarmStart {
    const warm = warmStart(this.context.run, stored, corrects);
    const changes = [
      warm.added.length > 0 && `did not see ${warm.added.join(', ')}, which it now learns from nothing`,
      warm.dropped.length > 0 && `saw ${warm.dropped.join(', ')}, which this run does not offer`,
    ].filter(Boolean);
    const message = `${key}: the stored policy ${changes.join(', and ')}; it may need as many updates as a new one`;
    if (changes.length > 0) this.context.hooks.emit({ type: 'warning', message });
    return warm;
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
