import { InputError } from '@longhedge/core';
import type { RecordValues } from '@longhedge/data';
import { refuse } from './row.js';

const DAYS_A_MONTH = 365.25 / 12;
/** A month's last day and the last of a shorter month are whole months apart. */
const MONTH_END = 0.1;

export const yearOf = (date: string): number => Number(date.slice(0, 4));

const inMonths = (date: string): number =>
  12 * yearOf(date) + Number(date.slice(5, 7)) + Number(date.slice(8)) / DAYS_A_MONTH;

/** Calendar months, with the days that are left as a fraction. */
function monthsBetween(from: string, to: string): number {
  const months = inMonths(to) - inMonths(from);
  return from.slice(8) === to.slice(8) ? Math.round(months) : months;
}

export function checkValuationDate(date?: string): void {
  if (date === undefined || (/^\d{4}-\d\d-\d\d$/.test(date) && new Date(date).toJSON()?.startsWith(date))) return;
  throw new InputError(`"${date}" is no date in the form YYYY-MM-DD`, { key: 'valuationDate' });
}

/**
 * The age, the policy year, the anniversary and the term that a row's dates give on the date `today`. Each event falls
 * on the nearest whole month from today, but none that is still to come falls on today.
 */
export function termsFromDates(cells: RecordValues, today: string | undefined, hasTerm: boolean): RecordValues {
  const { birthDate, issueDate, maturityDate } = cells as Readonly<Record<string, string | undefined>>;
  if ((birthDate ?? issueDate ?? maturityDate) === undefined) return {};
  if (today === undefined) {
    return refuse(
      'valuationDate',
      'dates need the valuation date; give `valuationDate`, or name its column under `columns`',
    );
  }
  const terms: Record<string, number | undefined> = {};
  for (const [field, date] of Object.entries({ birthDate, issueDate })) {
    if (date !== undefined && date > today) refuse(field, `it lies after the valuation date, ${today}`);
  }
  if (birthDate !== undefined) terms.age = monthsBetween(birthDate, today) / 12;
  let elapsed = 0;
  if (issueDate !== undefined) {
    const exact = monthsBetween(issueDate, today);
    elapsed = Math.round(exact);
    if (elapsed % 12 === 0 && exact < elapsed - MONTH_END) elapsed--;
    terms.policyYear = Math.floor(elapsed / 12) + 1;
    terms.monthsToAnniversary = 12 - (elapsed % 12);
  }
  if (maturityDate !== undefined && hasTerm) {
    if (maturityDate <= today) refuse('maturityDate', `the contract has matured by ${today}; delete the row`);
    terms.months = Math.max(Math.round(monthsBetween(issueDate ?? today, maturityDate)) - elapsed, 1);
    terms.years = undefined;
    if (terms.months > 1200) refuse('maturityDate', `it lies more than 100 years after ${today}`);
  }
  return terms;
}
