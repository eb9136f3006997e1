import type { Injected, Plugin, Problem, Step, StepContext, StepResult } from '@longhedge/core';
import type { Checkpoint, Desk, Sample, Session, Standing, StoredPolicy, TradingDay } from '../api.js';
import { standingAt } from '../history/standing.js';
import type { Runtime } from '../network/runtime.js';
import { Assembler } from '../plugins/assemble.js';
import { attribute } from '../plugins/attribution.js';
import { shardCount } from '../plugins/shards.js';
import { checkInjections, VERB_SERVICES } from '../plugins/service-graph.js';
import type { RunContext } from '../threads/run-context.js';
import { encoded, Journal } from '../training/journal.js';
import type { Pricer } from '../valuation/pricer.js';
import type { serviceContainer } from './container.js';
import { RunPolicy } from './run-policy.js';
import type { StepInProgress } from './services.js';
import { restorePolicy, storePolicy } from './stored-policy.js';

/** One run: it hands each step its services, and keeps what the steps leave behind. */
export class RunSession implements Session {
  readonly engine: Runtime['engine'];
  readonly backend: Runtime['backend'];
  readonly problem: Problem;
  readonly samples = new Map<string, Sample>();
  private readonly policy: RunPolicy;
  private resolve?: ReturnType<typeof serviceContainer>;
  private step?: StepInProgress;

  constructor(
    private readonly context: RunContext,
    private readonly pricer: Pricer,
  ) {
    this.engine = context.runtime.engine;
    this.backend = context.runtime.backend;
    this.problem = context.run.problem;
    this.policy = new RunPolicy(context);
  }

  get capital(): number | undefined {
    return this.policy.capital;
  }

  runStep(key: string, from?: Checkpoint): Promise<StepResult> {
    return this.within(key, from, async (step, context, type) => ({ type, ...(await step.run(context)) }));
  }

  runShard(key: string, index: number): Promise<string> {
    return this.within(key, undefined, async () => {
      const shards = this.step?.shards;
      if (!shards || !(index >= 0 && index < shards.count)) throw new Error(`it has no shard ${index}`);
      return encoded(await shards.compute(index));
    });
  }

  /** Makes a step the one in progress, and does `work` with its context. */
  private async within<Result>(
    key: string,
    from: Checkpoint | undefined,
    work: (step: Step, context: StepContext, type: string) => Promise<Result>,
  ): Promise<Result> {
    const { run, hooks } = this.context;
    const { spec, catalogue, problem } = run;
    const block = spec.steps.find((step) => step.key === key)?.block;
    if (!block) throw new Error(`the run has no step ${key}`);
    const journal = new Journal(key, hooks, from);
    const step = new Assembler(spec, catalogue).create('step', block, ['steps', key]);
    const own = step.shards;
    const shards = own && { count: shardCount(step, problem), compute: (index: number) => own.compute(index, context) };
    this.step = { key, block, journal, shards };
    const plugin = catalogue.find('step', block.type) as Plugin<'step'>;
    checkInjections(plugin, catalogue);
    const resolve = await this.services();
    const { valuation, training, evaluation, histories } = resolve(VERB_SERVICES) as Injected<typeof VERB_SERVICES>;
    const context: StepContext & { services: object } = {
      key,
      problem,
      policy: run.policy,
      seed: spec.seed,
      services: resolve(plugin.inject ?? []),
      warn: (message) => hooks.emit({ type: 'warning', message }),
      price: (request) => valuation.price(request),
      train: (request) => training.train(request),
      evaluate: (request) => evaluation.evaluate(request),
      backtest: (request) => histories.backtest(request),
      equalRiskPrice: (request) => valuation.equalRiskPrice(request),
    };
    try {
      return await work(step, context, block.type);
    } catch (error) {
      throw attribute(error, step);
    }
  }

  storedPolicy(): StoredPolicy | undefined {
    const { capital, hedger } = this.policy;
    const { strategy, blocksUsed } = hedger;
    return strategy && capital !== undefined
      ? storePolicy(this.context.run, { strategy, capital }, blocksUsed)
      : undefined;
  }

  adopt(policy: StoredPolicy): void {
    const { strategy, capital, blocksUsed } = restorePolicy(this.context.run, policy);
    Object.assign(this.policy.hedger, { strategy, blocksUsed });
    this.policy.capital = capital;
  }

  async replay(prices: Float64Array): Promise<Standing> {
    const hedge = await this.policy.hedge({ value: () => this.pricer.claim(this.context) });
    return standingAt(this.context, hedge, prices);
  }

  async openDesk(day: TradingDay): Promise<Desk> {
    const hedge = await this.policy.hedge({ value: () => this.pricer.claim(this.context) });
    return (await import('../desk/desk.js')).openDesk(this.context, hedge, day);
  }

  /** The container loads with the first step, so that a session which only replays a policy starts sooner. */
  private async services(): Promise<ReturnType<typeof serviceContainer>> {
    const { context, pricer, policy, samples } = this;
    const step = (): StepInProgress => this.step as StepInProgress;
    this.resolve ??= (await import('./container.js')).serviceContainer({ context, pricer, policy, samples, step });
    return this.resolve;
  }
}
