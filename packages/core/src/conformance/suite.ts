import { InputError } from '../input-error.js';
import type { Contexts, Kind, Plugin, Products } from '../plugin.js';
import { demand } from './demand.js';
import { checkDeclaration, completeParameters, type Values } from './schema.js';

export interface SuiteOptions {
  /** What the plug-in's `load` gave for these parameters. */
  readonly data?: unknown;
}

/** A broken promise: the name of the check, and what it found. */
export interface Failure {
  readonly check: string;
  readonly message: string;
}

/** How a suite fails. Its message lists every failure. */
export class ConformanceError extends Error {
  override readonly name: string = 'ConformanceError';

  constructor(
    { kind, type }: Pick<Plugin, 'kind' | 'type'>,
    readonly failures: readonly Failure[],
  ) {
    const lines = failures.map(({ check, message }) => `\n- ${check}: ${message}`);
    super(`the ${kind} "${type}" does not conform:${lines.join('')}`);
  }
}

/** Checks by name. One that does not apply to the plug-in is `false` or `undefined`. */
export type Checks = Readonly<Record<string, (() => void) | false | undefined>>;

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** Runs the checks of one plug-in in stages, so that a basic fault is not buried under its consequences. */
export class Suite<K extends Kind> {
  /** The names of the checks that have passed. */
  readonly passed: string[] = [];
  readonly product: Products[K];
  private parameters: Values = {};
  private readonly context: Contexts[K];

  constructor(
    kind: K,
    private readonly plugin: Plugin<K>,
    given: Values,
    { data }: SuiteOptions,
    context: object,
  ) {
    this.context = { ...context, data } as Contexts[K];
    this.stage({
      declaration: () => {
        demand(plugin.kind === kind, `this suite is for a ${kind}, and its kind is ${plugin.kind}`);
        checkDeclaration(plugin);
      },
    });
    this.stage({ parameters: () => void (this.parameters = completeParameters(plugin.schema, given)) });
    const products: Products[K][] = [];
    this.stage({
      create: () => {
        const product = this.create();
        demand(typeof product === 'object' && product !== null, `it must return the ${kind}, not ${String(product)}`);
        demand(!('then' in product), 'it must not be asynchronous');
        products.push(product);
      },
    });
    this.product = products[0];
  }

  /** Another instance, as a worker thread would make it. */
  create(): Products[K] {
    return this.plugin.create(structuredClone(this.parameters) as never, this.context);
  }

  /** Throws a `ConformanceError` with all the failures among `checks`. Returns what has passed so far. */
  stage(checks: Checks): string[] {
    const failures: Failure[] = [];
    for (const [check, run] of Object.entries(checks)) {
      if (!run) continue;
      try {
        run();
        this.passed.push(check);
      } catch (error) {
        failures.push({ check, message: messageOf(error) });
      }
    }
    if (failures.length > 0) throw new ConformanceError(this.plugin, failures);
    return this.passed;
  }
}

/** Runs a check under each measure, and says so when it is the pricing measure that fails. */
export function underBoth<D>(model: D & { readonly pricing?: D }, check: (dynamics: D, priced: boolean) => void): void {
  check(model, false);
  try {
    if (model.pricing) check(model.pricing, true);
  } catch (error) {
    throw new Error(`under the pricing measure, ${messageOf(error)}`, { cause: error });
  }
}

/** Calls a plug-in's `check`, which may refuse only with an `InputError`. Returns the reason when it does. */
export function refusalOf(check: () => void): string | undefined {
  try {
    check();
    return undefined;
  } catch (error) {
    demand(InputError.is(error), `check may throw only an InputError, and it threw: ${messageOf(error)}`);
    return error.message;
  }
}

export const REFUSES = 'it refuses the problem';

/** Fails when a plug-in's `check` refuses the problem that the suite is about to use. */
export function demandAccepted(check: () => void): void {
  const refusal = refusalOf(check);
  demand(refusal === undefined, `${REFUSES} (${refusal}); give one that it serves as the option problem`);
}
