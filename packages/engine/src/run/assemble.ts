import { createSchedule, InputError } from '@longhedge/core';
import type { Block, Contexts, KeyPath, Kind, Loss, Market, Policy, Problem, Products, Schema } from '@longhedge/core';
import type { Catalogue, RunSpec } from '../api.js';
import { messageOf, remember } from './blame.js';
import { defaultsOf } from './defaults.js';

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

/** Creates the plug-ins of one run. Their mistakes are keyed from the top of the pipeline. */
export class Assembler {
  constructor(
    private readonly spec: RunSpec,
    private readonly catalogue: Catalogue,
  ) {}

  create<K extends Kind>(kind: K, block: Block, key: KeyPath, context: Omit<Contexts[K], 'directory'>): Products[K] {
    const { type, ...parameters } = block;
    const plugin = this.catalogue.find(kind, type);
    if (!plugin) throw new InputError(`there is no ${kind} of the type ${type}`, { key: [...key, 'type'] });
    const whole = { ...context, directory: this.spec.directory } as Contexts[K];
    return at(key, () => remember(plugin.create(parameters as never, whole), kind, type), `the ${kind} ${type}`);
  }

  /** The claim always belongs to the run's market. The instruments and the paths belong to `scoring`, where given. */
  problem(scoring?: Market, mistakes?: InputError[]): Problem {
    const { spec } = this;
    const own = this.create('market', spec.market, ['market'], {});
    const market = scoring ?? own;
    const claim = this.create('claim', spec.claim, ['claim'], { market: own });
    const frequencies = [own, market, claim].map(({ frequency }) => frequency ?? 1);
    const term = ['years', 'months'].filter((name) => name in spec.claim).slice(0, 1);
    const schedule = at(['claim', ...term], () =>
      createSchedule(claim.years, spec.hedge.rebalancesPerYear, frequencies),
    );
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

  schemaOf(kind: Kind, type: string): Schema {
    return this.catalogue.find(kind, type)?.schema ?? { properties: {} };
  }

  /** The baseline that `hedge.capital` names, with its default parameters unless it is the run's own policy. */
  capitalPolicy(type: string): Policy {
    const defaults = defaultsOf(this.schemaOf('policy', type));
    const block = this.spec.policy.type === type ? this.spec.policy : { ...defaults, type };
    return this.create('policy', block, ['hedge', 'capital'], {});
  }
}

export function assemble(spec: RunSpec, catalogue: Catalogue): Run {
  const assembler = new Assembler(spec, catalogue);
  const policy = assembler.create('policy', spec.policy, ['policy'], {});
  const loss = assembler.create('loss', spec.loss, ['loss'], {});
  return { spec, catalogue, problem: assembler.problem(), policy, loss };
}

/** The run's problem under another market, or its own when there is none. */
export function scoringProblem({ spec, catalogue, problem }: Run, market: Block | undefined): Problem {
  if (!market) return problem;
  const assembler = new Assembler(spec, catalogue);
  return assembler.problem(assembler.create('market', market, ['market'], {}));
}
