import type { ClaimPart } from '@longhedge/core';
import type { Contract } from './contract.js';
import type { Lapse } from './lapse.js';
import type { AnyRider } from './rider.js';

export const MATURITY_BENEFITS = 'maturity-benefits';
export const DEATH_BENEFITS = 'death-benefits';
export const ACCOUNT_FEES = 'account-fees';
export const BASE_FEES = 'base-fees';
export const SURRENDER_CHARGES = 'surrender-charges';

export const INCOME: readonly string[] = [ACCOUNT_FEES, BASE_FEES, SURRENDER_CHARGES];

/** `contracts` has at least one of each sort that the claim holds, and `riders` has their riders. */
export function partsOf(contracts: readonly Contract[], riders: readonly AnyRider[], lapse?: Lapse): ClaimPart[] {
  const living = new Set(riders.map(({ part }) => part));
  const names = [
    living.has(MATURITY_BENEFITS) && MATURITY_BENEFITS,
    contracts.some(({ death }) => death) && DEATH_BENEFITS,
    ...[...living].filter((part) => part !== MATURITY_BENEFITS).sort(),
    ACCOUNT_FEES,
    contracts.some(({ baseFee }) => baseFee > 0) && BASE_FEES,
    lapse?.surrenderCharges && SURRENDER_CHARGES,
  ];
  return names.flatMap((name) => (name ? { name, ...(INCOME.includes(name) && { income: true }) } : []));
}
