import type { Greeks } from '@longhedge/core';

/** One number of a set of Greeks. `name` is its place in the result, and `title` its name in a table. */
export interface Entry {
  readonly name: string;
  readonly title: string;
  of(greeks?: Greeks): number | undefined;
}

/** The numbers that these Greeks have, in the order in which they are shown. */
export function entriesOf(like: Greeks): Entry[] {
  const single = (name: 'value' | 'rho' | 'theta', title: string): Entry => ({
    name,
    title,
    of: (greeks) => greeks?.[name],
  });
  const keyed = (
    field: 'delta' | 'gamma' | 'vega' | 'keyRho',
    keys: string[],
    title: (key: string) => string,
  ): Entry[] =>
    keys.map((key) => ({ name: `${field}.${key}`, title: title(key), of: (greeks) => greeks?.[field][key] }));
  const byAsset = (field: 'delta' | 'gamma' | 'vega', title: string): Entry[] =>
    keyed(field, Object.keys(like[field]), (asset) =>
      Object.keys(like.delta).length > 1 ? `${title}, ${asset}` : title,
    );
  const tenors = Object.keys(like.keyRho).sort((a, b) => Number(a) - Number(b));
  return [
    single('value', 'Value'),
    ...byAsset('delta', 'Delta'),
    ...byAsset('gamma', 'Gamma'),
    ...byAsset('vega', 'Vega'),
    single('rho', 'Rho'),
    ...keyed('keyRho', tenors, (tenor) => `Rho, ${tenor}y`),
    single('theta', 'Theta'),
  ];
}
