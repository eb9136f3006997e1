import { InputError, wholeSteps, type Schedule } from '@longhedge/core';

/** The parameter of a contract that is rolled into a new one at each expiry. */
export const TENOR = {
  type: 'number',
  description: 'The life of a contract, in years: a whole number of periods. One period when left out.',
  exclusiveMinimum: 0,
  maximum: 100,
} as const;

const rounded = (value: number, digits: number): number => Number(value.toPrecision(digits));

export function lifeInPeriods(tenor: number | undefined, { rebalancesPerYear }: Schedule): number {
  if (tenor === undefined) return 1;
  const life = wholeSteps(tenor, rebalancesPerYear);
  if (life !== undefined) return life;
  // A month or a week has no exact decimal, so 0.083 stands for 1 / 12.
  const [nearest, decimals] = [Math.round(tenor * rebalancesPerYear), String(tenor).split('.')[1]?.length ?? 0];
  if (
    nearest >= 1 &&
    decimals >= 2 &&
    Number((nearest / rebalancesPerYear).toFixed(decimals)) === tenor &&
    rebalancesPerYear <= 10 ** decimals / 2
  )
    return nearest;
  throw new InputError(
    `a tenor of ${tenor} years with rebalancesPerYear ${rebalancesPerYear} is ` +
      `${rounded(tenor * rebalancesPerYear, 9)} periods, which is not a whole number of at least 1; ` +
      'change the tenor or hedge.rebalancesPerYear',
    { key: 'tenor' },
  );
}

/** Such as `abroad put 0.9 2y`. The asset and a life of one period are left out where they were not given. */
export function rollingLabel(
  name: string,
  asset: string | undefined,
  life: number,
  { rebalancesPerYear }: Schedule,
): string {
  return [asset, name, life > 1 && `${rounded(life / rebalancesPerYear, 4)}y`].filter(Boolean).join(' ');
}
