import { InputError } from '@longhedge/core';
import { roundingOf } from '../rounding.js';
import type { Contract } from './contract.js';
import { factorOf } from './improvement.js';
import type { Law, Mortality, Rates } from './mortality.js';
import { monthsUntil, type Terms } from './terms.js';

/** The error of floating-point sums of ages. */
const EPSILON = 1e-9;
const OLDEST_BY_LAW = 120;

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

/** The age to which a lifetime benefit runs unless it says otherwise. */
export const oldestAgeOf = (mortality: Mortality): number =>
  'rates' in mortality ? mortality.firstAge + mortality.rates.length - 1 : OLDEST_BY_LAW;

/** The yearly payments of a life annuity that starts at maturity. */
function annuityYears({ age = 0, months, lastAge }: Contract): number {
  return lastAge === undefined ? 0 : Math.floor((monthsUntil(age, lastAge) - months) / 12);
}

/** Throws unless there is a rate for every age at which the policyholder can be alive while anything is paid. */
export function checkLife(mortality: Mortality, contract: Contract): void {
  const { age } = contract;
  const months = contract.months + 12 * annuityYears(contract);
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
  const { factors } = mortality;
  if (!('rates' in mortality) && !factors) return Math.exp(-hazardOf(mortality, age + from, to - from));
  const selected = 'rates' in mortality && mortality.select && selectRow(mortality, contract)?.[policyYear - 1];
  let share = 1;
  for (let year = Math.floor(age + from + EPSILON); year < age + to - EPSILON; year++) {
    const start = Math.max(year, age + from);
    const years = Math.min(year + 1, age + to) - start;
    const factor = factors ? factorOf(factors, year, year - Math.floor(age + EPSILON)) : 1;
    if ('rates' in mortality) {
      const rate = typeof selected === 'number' ? selected : ultimateRate(mortality, year, age, to);
      share *= (1 - (rate === 1 ? 1 : Math.min(factor * rate, 1))) ** years;
    } else share *= Math.exp(-factor * hazardOf(mortality, start, years));
  }
  return share;
}

/** The integral of a law's force over `years` from `age`. */
function hazardOf({ constant, scale, growth }: Law, age: number, years: number): number {
  const slope = Math.log(growth);
  return constant * years + (scale * Math.exp(slope * age) * Math.expm1(slope * years)) / slope;
}

/** A rounded age may reach a few days beyond the table, or into its year of certain death. */
function ultimateRate({ firstAge, rates }: Rates, year: number, age: number, to: number): number {
  const rate = rates[Math.min(Math.max(year - firstAge, 0), rates.length - 1)];
  return rate === 1 && age + to - year <= roundingOf(age) ? (rates[year - firstAge - 1] ?? 1) : rate;
}

/** The share of those alive at maturity who live to the end of each year after it, up to the contract's last age. */
export function yearlySurvival(mortality: Mortality, contract: Contract): number[] {
  const { months, monthsToAnniversary, policyYear } = contract;
  const passed = Math.floor((months - monthsToAnniversary) / 12) + 1;
  let share = 1;
  return Array.from({ length: annuityYears(contract) }, (_, year) => {
    const [from, anniversary] = [months / 12 + year, monthsToAnniversary / 12 + passed + year];
    share *= survival(mortality, contract, policyYear + passed + year, from, anniversary);
    return (share *= survival(mortality, contract, policyYear + passed + year + 1, anniversary, from + 1));
  });
}
