/** A JSON Schema (draft 7) for one parameter. The description states the unit. */
export interface PropertySchema {
  readonly description: string;
  /**
   * Makes the parameter a block of its own, checked against the schema of its `type`.
   *
   * - `inherits` names the parameters that it may leave out, each with the one of this block that it then takes.
   * - `each` makes the parameter a mapping from names to such blocks.
   * - `supplied` names the parameters that it must leave out, because `create` gives them to `createMarket`.
   * - `extra` adds parameters, which this block reads and the inner plug-in never sees.
   */
  readonly block?: {
    readonly kind: 'market' | 'rates';
    readonly inherits?: Readonly<Record<string, string>>;
    readonly each?: boolean;
    readonly supplied?: readonly string[];
    readonly extra?: Readonly<Record<string, PropertySchema>>;
  };
  /**
   * For a step's `claim`: the runner lays it over the run's claim and checks it, as it does with a step's `market`. For
   * a step's mapping of markets (`block.each`): it lays each over the run's market.
   */
  readonly overlay?: boolean;
  /** [least, most] of a yearly decimal, or of each in a list. Beyond them the user is warned that 15% is 0.15. */
  readonly usual?: readonly [number, number];
  /** A default that the runner fills in only beside one of these keys. */
  readonly defaultBeside?: { readonly keys: readonly string[]; readonly value: unknown };
  /** The value, or each item of it, is the `type` of a plug-in of this kind. */
  readonly names?: 'market' | 'claim' | 'instrument' | 'policy' | 'loss' | 'step';
  readonly [keyword: string]: unknown;
}

/** The parameters of a plug-in. `type` is the plug-in's own name and needs no entry; other keys are refused. */
export interface Schema {
  readonly properties: Readonly<Record<string, PropertySchema>>;
  readonly required?: readonly string[];
}

interface Primitives {
  number: number;
  integer: number;
  string: string;
  boolean: boolean;
  object: Readonly<Record<string, unknown>>;
}

type ValueOf<S> = S extends { enum: readonly (infer Choice)[] }
  ? Choice
  : S extends { type: 'array'; items: infer Item }
    ? readonly ValueOf<Item>[]
    : S extends { type: 'object'; properties: Schema['properties'] }
      ? ParametersOf<S>
      : S extends { type: (infer Name extends keyof Primitives) | readonly (infer Name extends keyof Primitives)[] }
        ? Primitives[Name]
        : unknown;

type Present<S extends Schema> =
  | (S extends { required: readonly (infer Key)[] } ? Key : never)
  | {
      [Key in keyof S['properties']]: S['properties'][Key] extends { default: unknown } ? Key : never;
    }[keyof S['properties']];

/** The values that a schema admits, after its defaults have been filled in. */
export type ParametersOf<S extends Schema> = {
  readonly [Key in keyof S['properties'] & Present<S>]: ValueOf<S['properties'][Key]>;
} & {
  readonly [Key in Exclude<keyof S['properties'], Present<S>>]?: ValueOf<S['properties'][Key]>;
};
