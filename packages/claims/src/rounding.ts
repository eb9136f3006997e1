/** Three days, in years: what two decimals lose, or a count of days over 365.25 against whole months. */
const FINE = 0.009;
/** Half of the last digit of a number with one decimal. */
const COARSE = 0.05 + 1e-9;

export const decimalsOf = (value: number): number => String(value).split('.')[1]?.length ?? 0;

/** How far an age or a term, as it is written in years, may lie from the true one. */
export const roundingOf = (years: number): number => (decimalsOf(years) === 1 ? COARSE : FINE);

/** The whole number of months that `years` stands for, such as 17 for 1.42, if there is one. */
export function wholeMonthsIn(years: number): number | undefined {
  const months = Math.round(12 * years);
  return months >= 1 && Math.abs(years - months / 12) <= FINE ? months : undefined;
}

/** Whether two amounts of money are the same, though one may be rounded to whole units. */
export const isSameAmount = (a: number, b: number): boolean => Math.abs(a - b) <= Math.min(0.5, 1e-4 * b);
