import { InputError } from '@longhedge/core';
import type { RecordField, RecordValues } from '@longhedge/data';
import type { Holding } from '../account/contract.js';
import { isSameAmount } from '../rounding.js';
import { MOST_FUND_FEE, type BookParameters, type BookFund } from './fields.js';
import { refuse } from './row.js';

/** One of a book's `funds`, with the fields under which its columns are read. */
export interface FundColumn {
  readonly header: string;
  readonly fund: BookFund;
  readonly valueField: string;
  readonly feeField?: string;
}

export function fundColumnsOf({ fund, funds = {} }: BookParameters): FundColumn[] {
  const entries = Object.entries(funds as Readonly<Record<string, BookFund>>);
  if (fund && entries.length > 0) throw new InputError('keep either fund or funds', { key: 'funds' });
  return entries.map(([header, each], index) => ({
    header,
    fund: each,
    valueField: `fund ${index} value`,
    feeField: typeof each.fee === 'string' ? `fund ${index} fee` : undefined,
  }));
}

/** Each field of the funds, with its header and its kind. */
export function fundFieldsOf(funds: readonly FundColumn[]): [field: string, header: string, kind: RecordField][] {
  return funds.flatMap(({ header, fund, valueField, feeField }) => {
    const fields: ReturnType<typeof fundFieldsOf> = [[valueField, header, { kind: 'money', family: 'funds' }]];
    return feeField ? [...fields, [feeField, fund.fee as string, { kind: 'rate', family: 'fundFee' }]] : fields;
  });
}

function feeOf(cells: RecordValues, { fund, feeField }: FundColumn): number {
  if (!feeField) return (fund.fee as number | undefined) ?? 0;
  const fee = (cells[feeField] as number | undefined) ?? refuse(feeField, 'it is empty, and the fund holds money');
  if (fee >= 0 && fee <= MOST_FUND_FEE) return fee;
  const advice = fee > 0 ? '; give `units: { fundFee: percent }`, or basis-points' : '';
  return refuse(feeField, `${fee} lies outside 0 to ${MOST_FUND_FEE}${advice}`);
}

/** A row's account as the sum of its funds, and how it is shared among them. An empty cell holds nothing. */
export function holdingsOf(
  cells: RecordValues,
  funds: readonly FundColumn[],
): { readonly account: number; readonly holdings: Holding[] } {
  const amounts = funds.map(({ valueField }) => (cells[valueField] as number | undefined) ?? 0);
  const negative = amounts.findIndex((amount) => amount < 0);
  if (negative >= 0) refuse(funds[negative].valueField, `${amounts[negative]} is below the least, 0`);
  const account = amounts.reduce((sum, amount) => sum + amount, 0);
  const holdings: Holding[] = [];
  amounts.forEach((amount, fund) => {
    if (amount > 0) holdings.push({ fund, share: amount / account, fee: feeOf(cells, funds[fund]) });
  });
  const stated = cells.account as number | undefined;
  // Each fund may be rounded to whole units.
  if (stated && account > 0 && !isSameAmount(stated / funds.length, account / funds.length)) {
    refuse('account', `the funds add up to ${Number(account.toFixed(2))}; is one missing under \`funds\`?`);
  }
  return { account, holdings };
}
