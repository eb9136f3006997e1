import type {
  EvaluateRequest,
  EvaluateResult,
  NetworkPolicy,
  PriceResult,
  RulePolicy,
  Solution,
  StepContext,
  StepResult,
  TrainResult,
} from '@longhedge/core';
import type { Sample, Session, StoredPolicy } from '../api.js';
import type { Strategy } from '../jobs/evaluate.js';
import { weightViews } from '../network/executor.js';
import { networkOf } from '../network/runner.js';
import { completeRecipe, defaultSettings } from '../training/recipe.js';
import { trainNetwork } from '../training/train.js';
import { Assembler } from './assemble.js';
import { attribute, Attributed, guard, messageOf } from './blame.js';
import { PAPER_FEATURES_NEED_CAPITAL } from './capital-check.js';
import { evaluateStrategy, firstScenario } from './evaluation.js';
import type { Pricer } from './pricing.js';
import type { Means, Workshop } from './workshop.js';

/** A failure of what a step asked for is not the step's own. */
function notTheStep(cause: unknown): never {
  throw new Attributed(messageOf(cause), { cause });
}

/** What one run knows as its steps go by: its capital, its policy, its evaluations. */
export class RunSession implements Session {
  readonly engine: Means['engine'];
  readonly backend: Means['backend'];
  readonly samples = new Map<string, Sample>();
  capital?: number;
  private readonly assembler: Assembler;
  private strategy?: Strategy;
  private blocksUsed = 0;

  constructor(
    private readonly workshop: Workshop,
    private readonly pricer: Pricer,
  ) {
    this.engine = workshop.means.engine;
    this.backend = workshop.means.backend;
    this.assembler = new Assembler(workshop.run.spec, workshop.run.catalogue);
  }

  async runStep(key: string): Promise<StepResult> {
    const { spec, problem } = this.workshop.run;
    const block = spec.steps.find((step) => step.key === key)?.block;
    if (!block) throw new Error(`the run has no step ${key}`);
    const context: StepContext = {
      key,
      problem,
      seed: spec.seed,
      price: ({ paths }) => this.price(key, paths).catch(notTheStep),
      train: (request) => this.train(key, request).catch(notTheStep),
      evaluate: (request) => this.evaluate(key, request).catch(notTheStep),
      warn: (message) => this.workshop.hooks.emit({ type: 'warning', message }),
    };
    const step = this.assembler.create('step', block, ['steps', key], {});
    try {
      return { type: block.type, ...(await step.run(context)) };
    } catch (error) {
      throw attribute(error, step);
    }
  }

  storedPolicy(): StoredPolicy | undefined {
    const { strategy, capital } = this;
    const { spec, problem, policy } = this.workshop.run;
    if (!strategy || capital === undefined) return undefined;
    const common = { version: 1, policy: spec.policy, capital } as const;
    if (strategy.kind === 'rule') return { ...common, kind: 'rule', solution: strategy.solution.data };
    const weights = weightViews(networkOf(problem, policy as NetworkPolicy), strategy.parameters).map(
      // Nine digits name a float32 exactly.
      ({ spec: { name, shape }, values }) => ({ name, shape, values: Array.from(values, (v) => +v.toPrecision(9)) }),
    );
    return { ...common, kind: 'network', features: strategy.inputs.scalings, weights };
  }

  private async evaluate(key: string, request: EvaluateRequest): Promise<EvaluateResult> {
    const { result, sample } = await evaluateStrategy(this.workshop, key, request, await this.hedge());
    this.samples.set(key, sample);
    return result;
  }

  private async price(key: string, paths?: number): Promise<PriceResult> {
    const { quotes, problem } = firstScenario(this.workshop.run);
    const instruments = quotes.map(({ begin, delta }, i) => ({
      label: problem.instruments[i].label,
      price: begin[0],
      delta: (delta as Float64Array)[0],
    }));
    return { ...(await this.pricer.price(this.workshop, paths, key)), instruments };
  }

  /** The capital before any learning. It is undefined only for a learned one in a market without prices. */
  private async firstCapital(): Promise<number | undefined> {
    const { spec, problem } = this.workshop.run;
    const { capital } = spec.hedge;
    if (typeof capital === 'number') return capital;
    if (capital === 'risk-neutral' || capital === 'learned') {
      return problem.market.pricing && (await this.pricer.price(this.workshop)).claim;
    }
    const own = capital === spec.policy.type && this.strategy?.kind === 'rule' ? this.strategy.solution : undefined;
    const solved = (own ?? this.solve(this.assembler.capitalPolicy(capital) as RulePolicy)).capital;
    if (!Number.isFinite(solved)) throw new Error(`${capital} gave ${solved} as its capital`);
    return solved;
  }

  private solve(policy: RulePolicy): Solution {
    const { problem } = this.workshop.run;
    return guard(policy, () => policy.solve(problem), problem.market);
  }

  /** The trained network, or the baseline, which is solved on first use. */
  private async hedge(): Promise<{ strategy: Strategy; capital: number }> {
    const { spec, policy } = this.workshop.run;
    if (policy.kind === 'rule') this.strategy ??= { kind: 'rule', solution: this.solve(policy) };
    if (!this.strategy) throw new Error(`the policy ${spec.policy.type} has not been trained`);
    this.capital ??= await this.firstCapital();
    return { strategy: this.strategy, capital: this.capital as number };
  }

  private async train(key: string, request: object): Promise<TrainResult> {
    const { spec, problem, policy } = this.workshop.run;
    firstScenario(this.workshop.run);
    const capital = policy.kind === 'network' ? (this.capital ?? (await this.firstCapital())) : undefined;
    const started = performance.now();
    const seconds = (): number => Math.round(performance.now() - started) / 1000;
    if (policy.kind === 'rule') {
      await this.hedge();
      return { updates: 0, seconds: seconds() };
    }
    if (policy.features === 'paper' && capital === 0) throw new Error(`${PAPER_FEATURES_NEED_CAPITAL}, which is 0`);
    const learnsCapital = spec.hedge.capital === 'learned';
    if (!learnsCapital) this.capital = capital;
    const earlier = this.strategy?.kind === 'network' ? this.strategy : undefined;
    const recipe = completeRecipe({ ...defaultSettings(), ...request }, problem.schedule.periods);
    const start = { capital, learnsCapital, earlier, blocksUsed: this.blocksUsed };
    const { strategy, blocksUsed, result } = await trainNetwork(this.workshop, key, recipe, start);
    this.strategy = strategy;
    this.blocksUsed = blocksUsed;
    if (learnsCapital) this.capital = strategy.parameters[strategy.parameters.length - 1] * problem.market.spot;
    const { updates, ...rest } = result;
    return { updates, seconds: seconds(), ...rest };
  }
}
