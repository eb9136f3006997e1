import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { FUND_FEES, IN_FORCE_HEADER } from '../synthetic/in-force.js';

export const TODAY = '2014-06-01';
/** Where the term does not matter, the longest will do. */
const LONGEST_TERM = 29;

/** One of the policies whose values Gan and Valdez (2017) publish. */
export interface Policy {
  readonly id: string;
  readonly code: string;
  readonly sex: string;
  readonly birthDate: string;
  readonly maturityDate: string;
  readonly monthsLeft: number;
  readonly termYears: number;
  readonly fee: number;
  readonly base: number;
  readonly balance: number;
  readonly funds: readonly number[];
  /** The published value, or the one without the two defects of the published code. */
  readonly value: number;
}

/** The lines of a file without quoted separators, each cut into cells. */
export const cellsOf = (file: string): string[][] =>
  readFileSync(file, 'utf8')
    .trim()
    .split(/\r?\n/)
    .map((line) => line.replaceAll('"', '').split(','));

function recordsOf(file: string): Record<string, string>[] {
  const [header, ...rows] = cellsOf(file);
  return rows.map((cells) => Object.fromEntries(header.map((name, column) => [name, cells[column]])));
}

/** `data` is the folder that holds `books`. */
export function readPolicies(data: string): Policy[] {
  const derived = new Map(recordsOf(join(data, 'books/derived_340.csv')).map((row) => [row.recordID, row]));
  return recordsOf(join(data, 'books/published_fmv_340.csv')).map((row) => {
    const more = derived.get(row.recordID) as Record<string, string>;
    return {
      id: row.recordID,
      code: row.productType,
      sex: row.gender,
      birthDate: more.birthDate,
      maturityDate: more.matDate,
      monthsLeft: Number(more.monthsToMaturity),
      termYears: Number(more.termYearsIfItMatters || LONGEST_TERM),
      fee: Number(more.riderFee),
      base: Number(row.gbAmt),
      balance: Number(row.gmwbBalance),
      funds: FUND_FEES.map((_, fund) => Number(row[`FundValue${fund + 1}`])),
      value: Number(more.fmvWithoutDefect || row.fmv),
    };
  });
}

/** The policies in the layout that `pipelines/in-force.yaml` reads. */
export function inForceFile(policies: readonly Policy[]): string {
  const rows = policies.map(({ id, sex, code, maturityDate, termYears, birthDate, fee, base, balance, funds }) => {
    const issueDate = `${Number(maturityDate.slice(0, 4)) - termYears}${maturityDate.slice(4)}`;
    return [
      ...[id, 1, sex, code, issueDate, maturityDate, birthDate, TODAY, 0.02, fee],
      ...[code.endsWith('RU') ? 0.05 : 0, base, balance, code.includes('WB') ? 0.05 : 0, 0],
      ...[...funds, ...FUND_FEES.map((_, fund) => fund + 1), ...FUND_FEES],
    ];
  });
  return `${[IN_FORCE_HEADER, ...rows].join('\n')}\n`;
}
