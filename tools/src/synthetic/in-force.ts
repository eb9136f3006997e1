import { createRandom } from '@longhedge/core';

/** Each product code with its rider fee, as Gan and Valdez (2017) have them. */
const RIDER_FEES: Readonly<Record<string, number>> = {
  ...{ DBRP: 25, DBRU: 35, DBSU: 35, ABRP: 50, ABRU: 60, ABSU: 60, IBRP: 60, IBRU: 70, IBSU: 70 },
  ...{ MBRP: 50, MBRU: 60, MBSU: 60, WBRP: 65, WBRU: 75, WBSU: 75, DBAB: 75, DBIB: 85, DBMB: 75, DBWB: 90 },
};
export const FUND_FEES = [30, 50, 60, 80, 10, 38, 45, 55, 57, 46].map((points) => points / 1e4);
/** Months since the start of year 0. */
const TODAY = 12 * 2014 + 5;

const numbered = (name: string): string[] => FUND_FEES.map((_, fund) => `${name}${fund + 1}`);
export const IN_FORCE_HEADER = [
  ...['recordID', 'survivorShip', 'gender', 'productType', 'issueDate', 'matDate', 'birthDate', 'currentDate'],
  ...['baseFee', 'riderFee', 'rollUpRate', 'gbAmt', 'gmwbBalance', 'wbWithdrawalRate', 'withdrawal'],
  ...['FundValue', 'FundNum', 'FundFee'].flatMap(numbered),
];

const dateOf = (month: number): string => `1/${String((month % 12) + 1).padStart(2, '0')}/${Math.floor(month / 12)}`;
const cents = (amount: number): number => Math.round(100 * amount) / 100;

/** The lines of a book in the layout of Gan and Valdez's in-force files, with their 19 products in turn. */
export function* inForceLines(count: number): Iterable<string> {
  const random = createRandom({ seed: 1, purpose: 'synthetic in-force file', block: 0 });
  const whole = (least: number, most: number): number => least + Math.floor((most - least + 1) * random.uniform());
  const codes = Object.keys(RIDER_FEES);
  yield 'SYNTHETIC policies: simulated and not those of any insurer or person';
  yield IN_FORCE_HEADER.join(',');
  for (let index = 0; index < count; index++) {
    const code = codes[index % codes.length];
    const [issue, premium] = [TODAY - whole(6, 173), whole(50, 500) * 1000];
    const years = Math.floor((TODAY - issue) / 12);
    const [rollsUp, ratchets] = [code.endsWith('RU'), !/R[PU]$/.test(code)];
    const grown = premium * Math.exp(0.01 * years + 0.08 * Math.sqrt(years + 0.5) * random.normal());
    const base = rollsUp
      ? premium * 1.05 ** years
      : ratchets
        ? Math.max(premium, grown * (1 + 0.1 * random.uniform()))
        : premium;
    const withdrawn = code.includes('WB') ? Math.min(0.025 * years * (premium + base), premium) : 0;
    const held = whole(1, FUND_FEES.length);
    const shares = FUND_FEES.map((_, fund) =>
      fund === index % 10 || whole(1, 10) < held ? 0.5 + random.uniform() : 0,
    );
    const perShare = Math.max(grown - withdrawn, 0) / shares.reduce((sum, share) => sum + share);
    yield [
      ...[index + 1, 1, whole(1, 5) <= 2 ? 'F' : 'M', code],
      ...[issue, issue + 12 * whole(15, 29), TODAY - whole(12 * 35, 12 * 64), TODAY].map(dateOf),
      ...[0.02, RIDER_FEES[code] / 1e4, rollsUp ? 0.05 : 0, cents(base)],
      ...(code.includes('WB') ? [cents(premium - withdrawn), 0.05, cents(withdrawn)] : [0, 0, 0]),
      ...shares.map((share) => cents(share * perShare)),
      ...FUND_FEES.map((_, fund) => fund + 1),
      ...FUND_FEES,
    ].join(',');
  }
}

export const syntheticInForce = (count: number): string => `${[...inForceLines(count)].join('\n')}\n`;
