import { createRandom } from '@longhedge/core';

/** The days with an in-force file and holdings. The market's files end on the last. */
const DAYS = ['2024-02-29', '2024-03-01', '2024-03-04'];
const TENORS = [0.25, 1, 2, 5, 10, 20];
const CONTRACTS = 40;
/** What is held on the first day: contracts of each instrument, and cash. */
const HELD = { large: -2750, small: -2600, swaps: 600, cash: 1.5e8 };
/** The last day of the futures that are held, and their indices' dividend yields. */
const [EXPIRY, YIELDS] = ['2024-03-15', { large: 0.015, small: 0.012 }];

const zeroRate = (tenor: number, shift: number): number =>
  0.04 + 0.008 * Math.exp(-tenor / 2) + shift * Math.exp(-tenor / 25);

const csv = (title: string, rows: readonly (readonly (string | number)[])[]): string =>
  `${[`SYNTHETIC ${title}`, ...rows.map((row) => row.join(','))].join('\n')}\n`;

interface Day {
  readonly date: string;
  readonly large: number;
  readonly small: number;
  /** The move of all rates so far. */
  readonly shift: number;
}

/** The weekdays of February 2024, and those up to the last of `DAYS`. */
function marketDays(): Day[] {
  const random = createRandom({ seed: 3, purpose: 'synthetic desk', block: 0 });
  const days: Day[] = [];
  let [large, small, shift] = [5000, 2000, 0];
  for (let day = 1; days.at(-1)?.date !== DAYS.at(-1); day++) {
    const date = new Date(Date.UTC(2024, 1, day));
    if (date.getUTCDay() % 6 === 0) continue;
    const common = random.normal();
    large *= Math.exp(0.01 * common);
    small *= Math.exp(0.014 * (0.8 * common + 0.6 * random.normal()));
    shift += 0.0006 * random.normal();
    days.push({ date: date.toISOString().slice(0, 10), large: +large.toFixed(2), small: +small.toFixed(2), shift });
  }
  return days;
}

/** Each day one contract leaves and another comes. The funds follow their indices. */
function inForce(days: readonly Day[], index: number): string {
  const random = createRandom({ seed: 1, purpose: 'synthetic desk book', block: 0 });
  const whole = (least: number, most: number): number => least + Math.floor((most - least + 1) * random.uniform());
  const [first, today] = [DAYS[0], DAYS[index]].map((date) => days.find((day) => day.date === date) as Day);
  const rows = Array.from({ length: CONTRACTS + DAYS.length }, (_, row) => {
    const [account, share, month] = [1000 * whole(50, 400), whole(4, 10) / 10, String(whole(1, 12)).padStart(2, '0')];
    return [
      `SYN-${row + 1}`,
      DAYS[index],
      ['gmmb', 'gmmb+gmdb', 'gmdb'][row % 3],
      whole(200, 500),
      `${whole(1950, 1970)}-${month}-20`,
      `${whole(2016, 2022)}-${month}-20`,
      `${whole(2025, 2027)}-${month}-20`,
      ((account * share * today.large) / first.large).toFixed(2),
      ((account * (1 - share) * today.small) / first.small).toFixed(2),
      (account * whole(95, 125)) / 100,
      `${whole(8, 14) / 10}%`,
    ];
  });
  const header = ['id', 'valuationDate', 'product', 'count', 'birthDate', 'issueDate', 'maturityDate'];
  return csv('policies: simulated and not those of any insurer or person', [
    [...header, 'Large fund', 'Small fund', 'guarantee', 'fee'],
    ...rows.slice(index, CONTRACTS + index),
  ]);
}

/** The positions after the trades of the first day, with the interest and the futures' gains since. */
function holdings(days: readonly Day[], index: number): string {
  const [first, today] = [DAYS[0], DAYS[index]].map((date) => days.find((day) => day.date === date) as Day);
  const { large, small, swaps } = HELD;
  const years = (from: string, to: string): number => (Date.parse(to) - Date.parse(from)) / 864e5 / 365.25;
  const rate = ({ shift }: Day): number => zeroRate(TENORS[0], shift);
  const future = (day: Day, asset: keyof typeof YIELDS): number =>
    day[asset] * Math.exp((rate(day) - YIELDS[asset]) * years(day.date, EXPIRY));
  const gain = (asset: keyof typeof YIELDS): number => 50 * HELD[asset] * (future(today, asset) - future(first, asset));
  const cash = HELD.cash * Math.exp(rate(first) * years(first.date, today.date)) + gain('large') + gain('small');
  return csv(`holdings as of ${DAYS[index]}`, [
    ['Symbol', 'Quantity', 'Fixed rate', 'Maturity', 'Market value'],
    ['LGH4', large, '', '', ''],
    ['SMH4', small, '', '', ''],
    ['swap 5y', swaps, '4.34%', '2029-02-28', ''],
    ['Cash', '', '', '', cash.toFixed(2)],
  ]);
}

/** The files of the desk's tutorial, by their names in `pipelines/data`. */
export const DESK_FILES: Readonly<Record<string, () => string>> = {
  'desk/prices.csv': () =>
    csv('prices: simulated and not those of any real index', [
      ['Date', 'large', 'small'],
      ...marketDays().map(({ date, large, small }) => [date, large.toFixed(2), small.toFixed(2)]),
    ]),
  'desk/curves.csv': () =>
    csv('zero rates in percent with continuous compounding', [
      ['Date', ...TENORS.map((tenor) => (tenor < 1 ? `${12 * tenor}M` : `${tenor}Y`))],
      ...marketDays().map(({ date, shift }) => [
        date,
        ...TENORS.map((tenor) => (100 * zeroRate(tenor, shift)).toFixed(3)),
      ]),
    ]),
  ...Object.fromEntries(
    DAYS.flatMap((date, index) => [
      [`desk/in-force-${date}.csv`, () => inForce(marketDays(), index)],
      [`desk/holdings-${date}.csv`, () => holdings(marketDays(), index)],
    ]),
  ),
};
