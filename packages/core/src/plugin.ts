import type { Calibration } from './calibration.js';
import type { Claim } from './claim.js';
import type { CurveHistory, Fit, Returns } from './fit.js';
import type { Schedule } from './grid.js';
import type { Instrument } from './instrument.js';
import type { LoadContext } from './load.js';
import type { Loss } from './loss.js';
import type { Market } from './market.js';
import type { Policy } from './policy.js';
import type { Presenter } from './presentation.js';
import type { Problem } from './problem.js';
import type { Rates, YieldCurve } from './rates.js';
import type { ParametersOf, Schema } from './schema.js';
import type { Injected } from './services.js';
import type { Block, Step, StepContext } from './step.js';

/** What each kind of plug-in creates. */
export interface Products {
  market: Market;
  rates: Rates;
  claim: Claim;
  instrument: Instrument;
  policy: Policy;
  loss: Loss;
  step: Step;
  service: object;
}

export type Kind = keyof Products;

/** The injection token of each kind. A plug-in is bound to its kind's token, under its `type` as the name. */
export const TOKENS: Readonly<Record<Kind, symbol>> = {
  market: Symbol.for('longhedge.market'),
  rates: Symbol.for('longhedge.rates'),
  claim: Symbol.for('longhedge.claim'),
  instrument: Symbol.for('longhedge.instrument'),
  policy: Symbol.for('longhedge.policy'),
  loss: Symbol.for('longhedge.loss'),
  step: Symbol.for('longhedge.step'),
  service: Symbol.for('longhedge.service'),
};

/** What `create` is handed beside its parameters. `data` is what the plug-in's `load` gave. */
export interface Contexts<Data = unknown> {
  /** `createMarket` and `createRates` make the product of a parameter whose schema has `block`. */
  market: {
    readonly data: Data;
    createMarket(block: Block, supplied?: Readonly<Record<string, unknown>>): Market;
    createRates?(block: Block, curve: YieldCurve): Rates;
  };
  rates: { readonly data: Data; readonly curve: YieldCurve };
  claim: { readonly data: Data; readonly market: Market };
  instrument: { readonly data: Data; readonly market: Market; readonly schedule: Schedule };
  policy: { readonly data: Data };
  loss: { readonly data: Data };
  step: { readonly data: Data };
  service: { readonly problem: Problem; readonly seed: number; readonly services: Readonly<Record<string, unknown>> };
}

/**
 * What a market may have that would make an unaware claim, instrument, baseline or step silently wrong.
 *
 * - `random-rates`: the market has a `curve`, and money is discounted by the paths' `deflators`.
 * - `dividends`: some asset has a dividend yield, which its price leaves out.
 * - `several-assets`: the market names more than one asset. Only a baseline or a step needs to support this.
 */
export type Capability = 'random-rates' | 'dividends' | 'several-assets';

/** A package or file of plug-ins has one of these, or an array of them, as its default export. */
export interface Plugin<K extends Kind = Kind, Parameters = never> {
  readonly kind: K;
  /** Its name in YAML. */
  readonly type: string;
  readonly description: string;
  readonly schema: Schema;
  /** For steps and services: the names of the services that it is handed, as `services` in its context. */
  readonly inject?: readonly string[];
  /** A claim, an instrument, a baseline or a step is refused in a market that has a capability which it does not name. */
  readonly supports?: readonly Capability[];
  /** For capabilities that it leaves out on purpose: the reason that a user is given, and what to use instead. */
  readonly refusals?: Readonly<Partial<Record<Capability, string>>>;
  /**
   * Reads the files that the parameters name, before anything is created, and throws an `InputError` for a bad one.
   * What it gives is copied to each thread, so it must be plain data and typed arrays. Only `create` may look inside.
   */
  load?(parameters: Parameters, context: LoadContext): Promise<unknown>;
  /**
   * Gets parameters that the schema has passed, with defaults filled in, and throws an `InputError` for what a schema
   * cannot check. It runs during validation and once in each thread, so it must be quick and deterministic.
   */
  create(parameters: Parameters, context: Contexts[K]): Products[K];
  /** For steps: their results as tables, charts and figures. Without it, the plain figures of a result are shown. */
  readonly present?: Presenter<never>;
  /**
   * For steps with `present`: offers to present the result of another step that has none. It gives the names of the
   * fields that it would take, or `undefined` for a result that is not of its kind.
   */
  recognise?(result: Readonly<Record<string, unknown>>): readonly string[] | undefined;
  /** For markets. Rejects with an `InputError` when the returns are too few, or the fit does not converge. */
  fit?(returns: Returns): Promise<Fit>;
  /**
   * For markets: the parameters that a point of volatility moves, each a number or a list of them, and whether it is a
   * volatility or the square of one. Left out, it is the parameter `volatility` where there is one.
   */
  readonly volatilities?: Readonly<Record<string, 'volatility' | 'variance'>>;
  /** For rates. Rejects with an `InputError` when the curves are too few. */
  fitCurves?(history: CurveHistory): Promise<Fit>;
  /** For markets that can be calibrated to options. It is told the spot and the rate that the quotes imply. */
  calibration?(known: { readonly spot: number; readonly rate: number }): Promise<Calibration>;
}

/** What the `create` of each kind takes and gives, with the services that it injects. */
type Context<K extends Kind, Data, Names extends readonly string[]> = K extends 'service'
  ? Omit<Contexts[K], 'services'> & { readonly services: Injected<Names> }
  : Contexts<Data>[K];
type Product<K extends Kind, Names extends readonly string[], Result extends object> = K extends 'step'
  ? Omit<Step<StepContext & { readonly services: Injected<Names> }>, 'run'> & {
      run(context: StepContext & { readonly services: Injected<Names> }): Promise<Result>;
    }
  : Products[K];

interface Definition<K extends Kind, S extends Schema, Data, Names extends readonly string[], Result extends object> {
  readonly type: string;
  readonly description: string;
  readonly schema?: S;
  readonly inject?: K extends 'step' | 'service' ? Names : undefined;
  readonly supports?: readonly Capability[];
  readonly refusals?: Plugin['refusals'];
  readonly load?: (parameters: ParametersOf<S>, context: LoadContext) => Promise<Data>;
  readonly create: (parameters: ParametersOf<S>, context: Context<K, Data, Names>) => Product<K, Names, Result>;
  readonly present?: K extends 'step' ? Presenter<Result> : undefined;
  readonly recognise?: K extends 'step' ? Plugin['recognise'] : undefined;
  readonly fit?: K extends 'market' ? Plugin['fit'] : undefined;
  readonly volatilities?: K extends 'market' ? Plugin['volatilities'] : undefined;
  readonly fitCurves?: K extends 'rates' ? Plugin['fitCurves'] : undefined;
  readonly calibration?: K extends 'market' ? Plugin['calibration'] : undefined;
}

type Definer<K extends Kind> = <
  const S extends Schema = { properties: Record<never, never> },
  Data = unknown,
  const Names extends readonly string[] = [],
  Result extends object = object,
>(
  definition: Definition<K, S, Data, Names, Result>,
) => Plugin<K, ParametersOf<S>>;

function definer<K extends Kind>(kind: K): Definer<K> {
  return (definition) => ({ ...definition, kind, schema: definition.schema ?? { properties: {} } }) as Plugin<K>;
}

export const defineMarket: Definer<'market'> = definer('market');
export const defineRates: Definer<'rates'> = definer('rates');
export const defineClaim: Definer<'claim'> = definer('claim');
export const defineInstrument: Definer<'instrument'> = definer('instrument');
export const definePolicy: Definer<'policy'> = definer('policy');
export const defineLoss: Definer<'loss'> = definer('loss');
export const defineStep: Definer<'step'> = definer('step');
export const defineService: Definer<'service'> = definer('service');
