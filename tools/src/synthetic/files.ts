import { createRandom } from '@longhedge/core';
import { DESK_FILES } from './desk.js';
import { syntheticInForce } from './in-force.js';

const csv = (title: string, rows: readonly (readonly (string | number)[])[]): string =>
  `${[title, ...rows.map((row) => row.join(','))].join('\n')}\n`;

/** Month-end prices from 1950 to 2018, from a calm and a stormy regime. */
export function syntheticIndex(): string {
  const random = createRandom({ seed: 1, purpose: 'synthetic index', block: 0 });
  const regimes = [
    { mean: 0.01, deviation: 0.033, leaving: 0.04 },
    { mean: -0.01, deviation: 0.065, leaving: 0.15 },
  ];
  let [price, regime] = [100, 0];
  const rows = Array.from({ length: 12 * 69 }, (_, month) => {
    const row = [new Date(Date.UTC(1950, month + 1, 0)).toISOString().slice(0, 10), price.toFixed(2)];
    const { mean, deviation, leaving } = regimes[regime];
    price *= Math.exp(mean + deviation * random.normal());
    if (random.uniform() < leaving) regime = 1 - regime;
    return row;
  });
  return csv('SYNTHETIC prices: simulated and not those of any real index', [['Date', 'Close'], ...rows]);
}

/** Contracts in force with 2 to 10 years left, under an insurer's own headers and codes. */
export function syntheticBook(count: number): string {
  const random = createRandom({ seed: 1, purpose: 'synthetic book', block: 0 });
  const whole = (least: number, most: number): number => least + Math.floor((most - least + 1) * random.uniform());
  const pick = <T>(...choices: T[]): T => choices[whole(0, choices.length - 1)];
  const rows = Array.from({ length: count }, (_, index) => {
    const rider = pick('MB', 'MB', 'DB', 'MB-DB', 'WB');
    const base = rider === 'WB' ? 'ROP' : pick('ROP', 'ROLL', 'MAX');
    const account = 100 * Math.round(1000 * Math.exp(0.6 * random.normal()));
    const moneyness = Math.exp(0.15 * random.normal() - 0.05);
    const toAnniversary = whole(1, 12);
    return [
      `SYN-${index + 1}`,
      rider,
      base,
      base === 'ROLL' ? '2%' : '',
      account,
      100 * Math.round((account * moneyness) / 100),
      `${pick(0.9, 1.2, 1.5, 1.8)}%`,
      whole(50, 75),
      toAnniversary + 12 * whole(2, 9),
      toAnniversary,
      whole(1, 6),
    ];
  });
  const header = ['Policy', 'Rider', 'Base type', 'Roll-up', 'Fund value', 'Benefit base', 'Rider fee', 'Age'];
  const title = 'SYNTHETIC model points: simulated and not those of any insurer or person';
  return csv(title, [[...header, 'Months left', 'Months to anniversary', 'Policy year'], ...rows]);
}

/** The content of `pipelines/data`. */
export const SYNTHETIC_FILES: Readonly<Record<string, () => string>> = {
  'synthetic-index.csv': syntheticIndex,
  'synthetic-book.csv': () => syntheticBook(500),
  'synthetic-in-force.csv': () => syntheticInForce(190),
  ...DESK_FILES,
};
