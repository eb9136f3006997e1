import { fixed, type Rows } from '../results/format.js';
import type { Cohort } from './cohort.js';

type Hedge = keyof Cohort['hedges'];

const HEDGES: readonly (readonly [Hedge, string])[] = [
  ['none', 'no hedge'],
  ['delta', 'delta'],
  ['greeks', 'greeks'],
  ['network', 'network'],
];

/** The spans of months that the table shows, by their titles. */
const SPANS: Readonly<Record<string, (month: string) => boolean>> = {
  'Without 2008': (month) => !month.startsWith('2008'),
  'All of 2008': (month) => month.startsWith('2008'),
  'Sep–Oct 2008': (month) => month >= '2008-09' && month <= '2008-10',
  'Sep–Nov 2008': (month) => month >= '2008-09' && month <= '2008-11',
};

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);
const percent = (share: number): string => `${fixed(100 * share, 0)}%`;

/** For each month, the change in the liability and the hedge's gain, summed over the contracts in force. */
function bookByMonth(cohorts: readonly Cohort[], hedge: Hedge): Map<string, { change: number; gain: number }> {
  const book = new Map<string, { change: number; gain: number }>();
  for (const { hedges } of cohorts) {
    const gains = new Map(hedges[hedge].effectiveness?.byMonth.map(({ month, hedgeGain }) => [month, hedgeGain]));
    for (const { month, liabilityChange } of hedges.network.effectiveness?.byMonth ?? []) {
      const { change = 0, gain = 0 } = book.get(month) ?? {};
      book.set(month, { change: change + liabilityChange, gain: gain + (gains.get(month) ?? NaN) });
    }
  }
  return book;
}

export function effectivenessTable(cohorts: readonly Cohort[]): Rows {
  const rows = HEDGES.map(([hedge, title]) => {
    const book = [...bookByMonth(cohorts, hedge)];
    const cells = Object.values(SPANS).map((holds) => {
      const months = book.filter(([month]) => holds(month)).map(([, amounts]) => amounts);
      const total = (of: (change: number, gain: number) => number): number =>
        sum(months.map(({ change, gain }) => of(change, gain)));
      const offset = total((change, gain) => Math.sign(change) * gain) / total(Math.abs);
      const left = total((change, gain) => (change - gain) ** 2) / total((change) => change ** 2);
      return `${percent(offset)} (${percent(1 - left)})`;
    });
    return [title, ...cells];
  });
  return [['Hedge', ...Object.keys(SPANS)], ...rows];
}

export function errorTable(cohorts: readonly Cohort[]): Rows {
  const holds2008 = ({ start, end }: Cohort): boolean => start < '2008-09' && end > '2008-12';
  const rmse = (errors: readonly number[]): number => Math.sqrt(sum(errors.map((error) => error ** 2)) / errors.length);
  const row = (title: string, of: (hedge: Hedge) => number): string[] => [
    title,
    ...HEDGES.map(([hedge]) => fixed(of(hedge), 1)),
  ];
  const rmseRow = (title: string, some: readonly Cohort[]): string[] =>
    row(`RMSE, ${title}`, (hedge) => rmse(some.map(({ hedges }) => hedges[hedge].errors[0])));
  return [
    ['Start', ...HEDGES.map(([, title]) => title)],
    ...cohorts.map(({ start, hedges }) => row(start, (hedge) => hedges[hedge].errors[0])),
    rmseRow('all', cohorts),
    rmseRow('through autumn 2008', cohorts.filter(holds2008)),
    rmseRow(
      'the others',
      cohorts.filter((each) => !holds2008(each)),
    ),
  ];
}
