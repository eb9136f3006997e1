import { createSchedule, InputError, wholeSteps } from '@longhedge/core';
import type {
  Block,
  Contexts,
  KeyPath,
  Kind,
  Loss,
  Market,
  Plugin,
  Policy,
  Problem,
  Products,
  Schema,
  Stress,
} from '@longhedge/core';
import type { Catalogue, RunSpec } from '../api.js';
import { weighted } from './weighted.js';
import { innerBlock, type Values } from './inner-block.js';
import { atIssue, seasoned, type Past } from './seasoned.js';
import { afterShock, beforeShock } from './shock.js';
import { messageOf, nameOf, remember } from './attribution.js';
import { demandSupport } from './capabilities.js';
import { withoutRiskPremium } from './risk-premium.js';
import { defaultsOf } from './defaults.js';

/** Keys of a block that are no parameters. A claim's `$weight` is how much of it the hedger owes: −1 for its buyer. */
const RESERVED = ['type', '$data', '$weight', '$past'];

/** The plug-ins of a run, created. */
export interface Run {
  readonly spec: RunSpec;
  readonly catalogue: Catalogue;
  readonly problem: Problem;
  readonly policy: Policy;
  readonly loss: Loss;
}

/** Runs `action`, and places whatever it throws under `key`. */
export function at<T>(key: KeyPath, action: () => T, who = 'a plug-in'): T {
  try {
    return action();
  } catch (error) {
    if (InputError.is(error)) throw new InputError(error.message, { key: [...key, ...error.key] });
    throw new InputError(`${who} failed: ${messageOf(error)}`, { key });
  }
}

const MOST_UNHEDGED_PERIODS_PER_YEAR = 1000;

/** Without instruments nothing is traded, so the periods are made short enough for a whole number to fill the term. */
function periodsPerYear({ rebalancesPerYear, instruments }: RunSpec['hedge'], years: number): number {
  if (instruments.length > 0) return rebalancesPerYear;
  for (let count = rebalancesPerYear; count <= MOST_UNHEDGED_PERIODS_PER_YEAR; count += rebalancesPerYear) {
    if (wholeSteps(years, count)) return count;
  }
  return rebalancesPerYear;
}

/** Creates the plug-ins of one run. Their mistakes are keyed from the top of the pipeline. */
export class Assembler {
  constructor(
    readonly spec: RunSpec,
    readonly catalogue: Catalogue,
  ) {}

  create<K extends Kind>(kind: K, block: Block, key: KeyPath, context: object = {}): Products[K] {
    const plugin = this.catalogue.find(kind, block.type);
    if (!plugin) throw new InputError(`there is no ${kind} of the type ${block.type}`, { key: [...key, 'type'] });
    const { market } = context as { market?: Market };
    if (market && block.$past) {
      const past = block.$past as Past;
      const issued = this.create('claim', { ...block, $past: undefined }, key, { market: atIssue(market, past) });
      return remember(seasoned(issued, market, past), kind, block.type) as Products[K];
    }
    if (market) at(key, () => demandSupport(plugin, market));
    const reserved = (name: string): boolean => RESERVED.includes(name) || (kind === 'market' && name === 'fittedOn');
    const parameters = Object.fromEntries(Object.entries(block).filter(([name]) => !reserved(name)));
    const inner = (own: Block, supplied: Values = {}): [Block, KeyPath] =>
      innerBlock(block, plugin.schema, own, supplied, (each) => this.schemaOf('market', each.type));
    const nested: Omit<Contexts['market'], 'data'> = {
      createMarket: (own, supplied) => this.create('market', ...inner(own, supplied)),
      createRates: (own, curve) => this.create('rates', ...inner(own), { curve }),
    };
    const data = this.spec.data?.[block.$data as string];
    const whole = { ...context, data, ...(kind === 'market' && nested) } as Contexts[K];
    const create = (): Products[K] => remember(plugin.create(parameters as never, whole), kind, block.type);
    return at(key, create, `the ${kind} ${block.type}`);
  }

  /** The run's problem, or the same contract under a stress. */
  problem(stress: Stress = {}, mistakes?: InputError[]): Problem {
    const { spec } = this;
    const own = this.create('market', spec.market, ['market']);
    const market = stress.market ? this.create('market', stress.market, ['market']) : own;
    const block = stress.claim ?? spec.claim;
    const issued = this.create('claim', block, ['claim'], { market: beforeShock(market, own) });
    const claim = weighted(afterShock(issued, market, own), spec.claim.$weight as number | undefined);
    for (const each of [claim, claim.approximation]) if (each) remember(each, 'claim', block.type);
    // The run's market works out its states from the stressed prices, on its own dates.
    const observer = own.observe && own.states?.length ? own : market;
    const frequencies = [observer, market, claim].map(({ frequency }) => frequency ?? 1);
    const term = ['years', 'months'].filter((name) => name in block).slice(0, 1);
    const schedule = at(['claim', ...term], () =>
      createSchedule(claim.years, periodsPerYear(spec.hedge, claim.years), frequencies),
    );
    at(['market'], () => market.checkGrid?.(schedule), nameOf(market));
    const instruments = spec.hedge.instruments.flatMap((block, index) => {
      try {
        return [this.create('instrument', block, ['hedge', 'instruments', index], { market, schedule })];
      } catch (error) {
        if (!mistakes) throw error;
        mistakes.push(error as InputError);
        return [];
      }
    });
    return { market, claim, instruments, schedule };
  }

  /** What a step's block lays over the run. */
  stressOf(step: Block): Stress {
    const overlays = this.schemaOf('step', step.type).properties.claim?.overlay;
    return {
      market: step.market as Block | undefined,
      claim: overlays ? (step.claim as Block | undefined) : undefined,
    };
  }

  /** Throws, keyed from the block, when a baseline or a step does not support what the market has. */
  demandSupport(kind: 'policy' | 'step', type: string, market: Market): void {
    demandSupport(this.catalogue.find(kind, type) as Plugin, market);
  }

  schemaOf(kind: Kind, type: string): Schema {
    return this.catalogue.find(kind, type)?.schema ?? { properties: {} };
  }

  /** A baseline that is named by its type alone, with its default parameters unless it is the run's own policy. */
  baseline(type: string, key: KeyPath = ['hedge', 'capital']): Policy {
    return this.create('policy', this.baselineBlock(type, key), key);
  }

  baselineBlock(type: string, key: KeyPath = []): Block {
    if (this.spec.policy.type === type) return this.spec.policy;
    const schema = this.schemaOf('policy', type);
    const defaults = defaultsOf(schema);
    const missing = schema.required?.find((name) => defaults[name] === undefined);
    if (missing) throw new InputError(`${type} needs its ${missing}, so it must be the policy of a run`, { key });
    return { ...defaults, type };
  }
}

export function assemble(spec: RunSpec, catalogue: Catalogue): Run {
  const assembler = new Assembler(spec, catalogue);
  const policy = assembler.create('policy', spec.policy, ['policy']);
  const loss = assembler.create('loss', spec.loss, ['loss']);
  return { spec, catalogue, problem: assembler.problem(), policy, loss };
}

/** A stress, and whether the paths keep their risk premium. */
export type Scoring = Stress & { readonly riskPremium?: boolean };

/** The run's problem under a stress, or its own when nothing is stressed. */
export function scoringProblem({ spec, catalogue, problem }: Run, stress: Scoring = {}): Problem {
  const stressed = stress.market || stress.claim ? new Assembler(spec, catalogue).problem(stress) : problem;
  return stress.riskPremium === false ? withoutRiskPremium(stressed) : stressed;
}
