import type { RulePolicy, Services, TrainRequest, TrainResult } from '@longhedge/core';
import type { Hedge } from '../network/follow.js';
import { PAPER_FEATURES_NEED_CAPITAL } from '../network/features.js';
import { Assembler } from '../plugins/assemble.js';
import { unitOf } from '../scenario/claims.js';
import type { RunContext } from '../threads/run-context.js';
import { Hedger } from '../training/hedger.js';
import { solve } from '../training/solve.js';
import type { Journal } from '../training/journal.js';
import { approximationError } from '../training/pilot.js';
import { testScenario } from '../valuation/test-paths.js';

type Valuation = Pick<Services['valuation'], 'value'>;

/** The run's own policy and capital, as far as its steps have settled them. */
export class RunPolicy {
  capital?: number;
  readonly hedger: Hedger;

  constructor(private readonly context: RunContext) {
    this.hedger = new Hedger(context);
  }

  /** The capital before any learning. It is undefined only for a learned one in a market without prices. */
  private async firstCapital(valuation: Valuation): Promise<number | undefined> {
    const { spec, catalogue, problem } = this.context.run;
    const { capital } = spec.hedge;
    if (typeof capital === 'number') return capital;
    if (capital === 'risk-neutral' || capital === 'learned') {
      return problem.market.pricing && (await valuation.value());
    }
    const { strategy } = this.hedger;
    const own = capital === spec.policy.type && strategy?.kind === 'rule' ? strategy.solution : undefined;
    const solved = (own ?? solve(this.context, capital, new Assembler(spec, catalogue).baseline(capital) as RulePolicy))
      .capital;
    if (!Number.isFinite(solved)) throw new Error(`${capital} gave ${solved} as its capital`);
    return solved;
  }

  async hedge(valuation: Valuation): Promise<Hedge> {
    const strategy = this.hedger.ready();
    this.capital ??= await this.firstCapital(valuation);
    return { strategy, capital: this.capital as number };
  }

  async train(valuation: Valuation, journal: Journal, request: TrainRequest): Promise<TrainResult> {
    const { run } = this.context;
    const { spec, problem, policy } = run;
    testScenario(run);
    const learnsCapital = spec.hedge.capital === 'learned';
    const capital = policy.kind === 'network' ? (this.capital ?? (await this.firstCapital(valuation))) : undefined;
    if (policy.kind === 'network' && policy.features === 'paper' && capital === 0) {
      throw new Error(`${PAPER_FEATURES_NEED_CAPITAL}, which is 0`);
    }
    if (!learnsCapital) this.capital ??= capital;
    const { strategy, result } = await this.hedger.train(journal, request, { capital, learnsCapital });
    if (strategy.kind === 'rule') {
      await this.hedge(valuation);
      return result;
    }
    if (strategy.kept) {
      const rival = strategy.kept === 'baseline' ? `the baseline ${result.baseline?.type}` : 'no hedge';
      const message = `the network did no better than ${rival} on the validation paths, so the run keeps ${rival}; more ${result.budget ? 'effort' : 'updates'} may help`;
      this.context.hooks.emit({ type: 'warning', message: `${journal.key}: ${message}` });
    }
    if (learnsCapital) this.capital = strategy.parameters[strategy.parameters.length - 1] * unitOf(problem);
    return { ...result, ...(problem.claim.approximation && { approximation: approximationError(run) }) };
  }
}
