/** A JSON Schema (draft 7) for one parameter. The description states the unit. */
export interface PropertySchema {
  readonly description: string;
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
      : S extends { type: infer Name extends keyof Primitives }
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
