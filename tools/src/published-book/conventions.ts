// A plain monthly projection of one policy, in which each convention of the published values can be switched to ours.
import { TODAY, type Policy } from './policies.js';

/** In the order in which they are switched. */
export const CONVENTIONS = ['Late', 'Fees', 'Roll-up', 'Shortfall', 'Order', 'Annuity', 'Lives'] as const;

export const MONTHS = 360;
const [OTHER_FEE, ROLL_UP, WITHDRAWAL_RATE, ANNUITY_FORCE] = [0.02, 1.05, 0.05, 0.05];
const LAST_AGE = 115;
const DAY = 86_400_000;

export interface Assumptions {
  /** For each month, compounded continuously. */
  readonly forwards: readonly number[];
  /** Death rates by sex and age. */
  readonly deathRates: Readonly<Record<string, ReadonlyMap<number, number>>>;
}

/** The published values spread deaths evenly over a year of age, and we give it a constant force. */
function livesOf(rates: ReadonlyMap<number, number>, isEven: boolean): (age: number) => number {
  const whole = [1];
  for (let age = 0; age <= LAST_AGE; age++) whole.push(whole[age] * (1 - (rates.get(age) ?? 0)));
  return (age) => {
    const [year, rate] = [Math.floor(age), rates.get(Math.floor(age)) ?? 1];
    return (whole[year] ?? 0) * (isEven ? 1 - (age - year) * rate : (1 - rate) ** (age - year));
  };
}

/**
 * Prepares a policy with the first `switched` conventions ours, and the others as published. The function gives its
 * value on one path, from the growth of its funds to the end of each month, after their own fees.
 */
export function prepare(
  policy: Policy,
  { forwards, deathRates }: Assumptions,
  switched: number,
): (growth: Float64Array) => number {
  const [late, yearlyFees, yearlyRollUp, countsTwice, deathsLast, annuityDue, evenLives] = CONVENTIONS.map(
    (_, k) => k >= switched,
  );
  const { code, fee, termYears, birthDate } = policy;
  const [renews, pays, withdraws] = ['AB', 'IB', 'WB'].map((kind) => code.includes(kind));
  const [insuresDeath, insuresMaturity] = [code.startsWith('DB'), /[AIM]B/.test(code)];
  const [rollsUp, ratchets] = [code.endsWith('RU'), !/R[PU]$/.test(code)];
  const first = policy.monthsLeft + Number(late);
  const end = renews ? MONTHS : Math.min(first, MONTHS);

  const monthsOld =
    12 * (Number(TODAY.slice(0, 4)) - Number(birthDate.slice(0, 4))) + 6 - Number(birthDate.slice(5, 7));
  const ageIn = (month: number): number =>
    evenLives ? (Date.UTC(2014, 5 + month) - Date.parse(birthDate)) / DAY / 365 : (monthsOld + month) / 12;
  const lives = livesOf(deathRates[policy.sex], evenLives);
  const alive = Array.from({ length: end + 1 }, (_, month) => lives(ageIn(0) + month / 12) / lives(ageIn(0)));
  const forward = (month: number): number => forwards[Math.min(month, MONTHS - 1)];
  const discounts = [1];
  for (let month = 0; month < MONTHS + 12 * LAST_AGE; month++)
    discounts.push(discounts[month] * Math.exp(-forward(month) / 12));
  let [onCurve, guaranteed] = [0, 0];
  for (let year = Number(!annuityDue); pays && ageIn(end) + year <= LAST_AGE; year++) {
    const share = lives(ageIn(end) + year) / lives(ageIn(end));
    const later = annuityDue
      ? Math.exp(-year * forward(end - 1 + 12 * year))
      : discounts[end + 12 * year] / discounts[end];
    onCurve += share * later;
    guaranteed += share * Math.exp(-ANNUITY_FORCE * year);
  }
  const income = pays ? onCurve / guaranteed : 1;
  const [monthlyFees, monthlyRollUp] = [-Math.expm1(-(fee + OTHER_FEE) / 12), ROLL_UP ** (1 / 12)];

  return (growth) => {
    let { base, balance } = policy;
    let account = policy.funds.reduce((sum, value) => sum + value);
    let value = 0;
    for (let month = 1; month <= end; month++) {
      const isAnniversary = (month - first) % 12 === 0;
      if (account > 0) account *= growth[month] / growth[month - 1];
      const taken = account * (yearlyFees ? Number(isAnniversary) * (fee + OTHER_FEE) : monthlyFees);
      account -= taken;
      if (rollsUp) base *= yearlyRollUp ? (isAnniversary ? ROLL_UP : 1) : monthlyRollUp;
      let death = Math.max((withdraws ? balance : base) - account, 0);
      if (ratchets && isAnniversary && deathsLast) base = Math.max(base, account);

      let living = 0;
      if (withdraws) {
        const withdrawal = isAnniversary ? Math.min(WITHDRAWAL_RATE * base, balance) : 0;
        const left = Math.max(account - withdrawal, 0);
        const against = countsTwice ? left : account;
        living = Math.max((month === end ? balance : withdrawal) - against, 0);
        death = Math.max(balance - against, 0);
        [account, balance] = [left, balance - withdrawal];
      }
      if (insuresMaturity && (month === end || (month >= first && (month - first) % (12 * termYears) === 0))) {
        living = Math.max(base * income - account, 0);
        base = account = Math.max(base, account);
      }
      if (ratchets && isAnniversary) base = Math.max(base, account);

      const [before, after] = [alive[month - 1], alive[month]];
      const earned = ((yearlyFees ? after : before) * taken * fee) / (fee + OTHER_FEE);
      value += discounts[month] * ((insuresDeath ? (before - after) * death : 0) + after * living - earned);
    }
    return value;
  };
}
