import { InputError } from '@longhedge/core';
import { roundingOf } from '../rounding.js';
import type { Contract, Terms } from './contract.js';
import type { Mortality, Rates } from './mortality.js';

/** The error of floating-point sums of ages. */
const EPSILON = 1e-9;

export const UNCLEAR_ISSUE_AGE =
  'a whole age between anniversaries, so its select rates are those of the earlier of two ages at issue; if that is ' +
  'the age on the last anniversary, add the months since then, as in 70.58 for 7';

/** Whether a whole age may be exact, the age last birthday, or the age on the last anniversary. */
export const isIssueAgeUnclear = ({
  age,
  monthsToAnniversary = 12,
}: Pick<Terms, 'age' | 'monthsToAnniversary'>): boolean => Number.isInteger(age) && monthsToAnniversary < 12;

/** The age at issue, from today's and the time that the contract has run. Within rounding of a birthday, it is whole. */
function issueAge({ age = 0, policyYear, monthsToAnniversary }: Contract): number {
  const exact = age - policyYear + monthsToAnniversary / 12;
  return Math.abs(exact - Math.round(exact)) <= roundingOf(age) ? Math.round(exact) : exact;
}

const selectRow = ({ select }: Rates, contract: Contract): Float64Array | undefined =>
  select?.rates[Math.floor(issueAge(contract)) - select.firstAge];

/** Throws unless there is a rate for every age at which the policyholder can be alive within the term. */
export function checkLife(mortality: Mortality, contract: Contract): void {
  const { age, months } = contract;
  const refuse = (message: string): never => {
    throw new InputError(message, { key: 'age' });
  };
  if (age === undefined) return refuse("mortality needs the policyholder's age today");
  if (issueAge(contract) < 0) refuse(`a life aged ${age} cannot be in policy year ${contract.policyYear}`);
  if (!('rates' in mortality)) return;
  const { file, firstAge, rates, select } = mortality;
  const row = selectRow(mortality, contract);
  if (select && !row) {
    const range = `${select.firstAge} to ${select.firstAge + select.rates.length - 1}`;
    refuse(`the age at issue is ${Math.floor(issueAge(contract))}, and ${file} has select rates for ${range}`);
  }
  // The ultimate rates serve from the end of the select period.
  const [from, to] = [Math.max(age, row ? issueAge(contract) + row.length : 0), age + months / 12];
  const end = firstAge + rates.length;
  const allDie = rates[rates.length - 1] === 1 && (age < end || from > age);
  const rounding = roundingOf(age);
  if (from < to - rounding && (from < firstAge - rounding || (to > end + rounding && !allDie))) {
    const [first, last] = [Math.floor(from + rounding), Math.ceil(to - rounding) - 1];
    refuse(
      `the term needs death rates for ages ${first} to ${last}, and ${file} has them for ${firstAge} to ${end - 1}`,
    );
  }
}

/**
 * The share of those alive `from` years after today who live until `to`, both within `policyYear`. A table's force of
 * mortality is constant between birthdays, or within a policy year of the select period.
 */
export function survival(
  mortality: Mortality,
  contract: Contract,
  policyYear: number,
  from: number,
  to: number,
): number {
  const { age = 0 } = contract;
  if (!('rates' in mortality)) {
    const { constant, scale, growth } = mortality;
    const slope = Math.log(growth);
    const ageing = (scale * Math.exp(slope * (age + from)) * Math.expm1(slope * (to - from))) / slope;
    return Math.exp(-constant * (to - from) - ageing);
  }
  const selected = selectRow(mortality, contract)?.[policyYear - 1];
  if (selected !== undefined) return (1 - selected) ** (to - from);
  let share = 1;
  const { firstAge, rates } = mortality;
  for (let year = Math.floor(age + from + EPSILON); year < age + to - EPSILON; year++) {
    // A rounded age may reach a few days beyond the table, or into its year of certain death.
    const at = Math.min(Math.max(year - firstAge, 0), rates.length - 1);
    const isRounding = rates[at] === 1 && age + to - year <= roundingOf(age);
    const rate = isRounding ? (rates[year - firstAge - 1] ?? 1) : rates[at];
    share *= (1 - rate) ** (Math.min(year + 1, age + to) - Math.max(year, age + from));
  }
  return share;
}
