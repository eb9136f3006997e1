import { InputError, type Observation, type Problem } from '@longhedge/core';

/** Something that a hedger sees on a date. The price and a claim's levels are money, and enter as logarithms. */
export type Variable = {
  readonly source: 'price' | 'level' | 'ratio' | 'market';
  readonly name: string;
};

export const isMoney = ({ source }: Variable): boolean => source === 'price' || source === 'level';

/** The price comes first. */
export function variablesOf({ claim, market }: Problem): Variable[] {
  return [
    { source: 'price', name: 'price' },
    ...(claim.states ?? []).map(({ name, scale }) => ({ source: scale, name })),
    ...(market.states ?? []).map((name) => ({ source: 'market' as const, name })),
  ];
}

export type Observed = Pick<Observation, 'prices' | 'claimStates' | 'marketStates'>;

/** A step's market may lack a state of the one that the policy was solved in. */
export function marketState({ marketStates }: Observed, name: string): Float64Array {
  if (name in marketStates) return marketStates[name];
  throw new InputError(`it sees ${name}, which this market lacks and the run's cannot work out from prices`);
}

/** Keeps the logarithm of an emptied account finite. */
const LEAST_MONEY = 1e-30;

/** Writes `count` values of a variable, starting at position `from` of the observed arrays. */
export function readVariable(
  variable: Variable,
  observed: Observed,
  from: number,
  count: number,
  into: Float32Array,
): void {
  const { source, name } = variable;
  const values =
    source === 'price'
      ? observed.prices[0]
      : source === 'market'
        ? marketState(observed, name)
        : observed.claimStates[name];
  if (isMoney(variable)) for (let i = 0; i < count; i++) into[i] = Math.log(Math.max(values[from + i], LEAST_MONEY));
  else for (let i = 0; i < count; i++) into[i] = values[from + i];
}
