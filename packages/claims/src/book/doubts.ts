import { lowestRatchet, withdraws } from '../account/contract.js';
import { goesByPolicyYear } from '../account/lapse.js';
import type { Mortality } from '../account/mortality.js';
import { isIssueAgeUnclear, UNCLEAR_ISSUE_AGE } from '../account/survival.js';
import { DATE_OF, OPTIONAL_FIELDS, propertyOf, type BookParameters, type FieldName } from './fields.js';
import type { ReadRow } from './model-point.js';

const USUAL_FEES = { least: 0.0005, most: 0.05 };

const ASSUMED_NEW =
  'a premium and an account of 0, so the account is taken to be the premium; confirm it with ' +
  '`zeros: { account: empty }`, or delete contracts that have ended';
const NEWBORN =
  'an age of 0, which is read as a newborn; confirm it with `zeros: { age: value }`, or give ' +
  '`zeros: { age: empty }` and an age under `defaults`';

/** Cells that were not used as they stand, or that look like percentages. */
function cellDoubts({ written, coded, terms }: ReadRow, { units = {} }: BookParameters): string[] {
  const doubts: string[] = [];
  for (const field in coded) {
    const canBeZero = !((propertyOf(field).minimum as number) > 0);
    if (written[field] === 0 && coded[field] && canBeZero) {
      doubts.push(`a 0 under ${field}, for which the value of the product's code is taken`);
    }
  }
  for (const field of OPTIONAL_FIELDS) {
    if (!written[field]) continue;
    if (!terms[field]) {
      const advice = field === 'withdrawalRate' ? '; for a gmwb to follow it, name its column under `columns`' : '';
      doubts.push(`a value under ${field} that the product has no use for${advice}`);
    } else if (Number(terms[field]) > (propertyOf(field).usual?.[1] ?? Infinity) && !(field in units)) {
      doubts.push(`an unusually high ${field}; if it is a percentage, give \`units: { ${field}: percent }\``);
    }
  }
  return doubts;
}

/** Collects, row by row, what was read one way and may have been meant another. */
export class Doubts {
  /** The number of rows with each doubt. */
  private readonly counts = new Map<string, number>();
  /** What is taken for granted if the book lacks a field, for the fields that matter to it. */
  private readonly assumed = new Map<FieldName, string>([['fee', 'no contract pays a fee']]);
  private readonly hasSelectRates: readonly boolean[];
  private readonly byYear: boolean;
  private highestFee = 0;

  constructor(
    private readonly book: BookParameters,
    mortalities: readonly Mortality[],
  ) {
    this.hasSelectRates = mortalities.map((each) => 'rates' in each && each.select !== undefined);
    this.byYear = goesByPolicyYear(book.lapse) || this.hasSelectRates.includes(true);
    if (this.byYear) this.assumed.set('policyYear', 'every contract is in its first policy year');
  }

  add(row: ReadRow): void {
    const { contract, mortality } = row.point;
    const count = (doubt: string): void => void this.counts.set(doubt, (this.counts.get(doubt) ?? 0) + 1);
    if (row.assumedNew) count(ASSUMED_NEW);
    if (contract.age === 0 && !this.book.zeros?.age) count(NEWBORN);
    if (this.hasSelectRates[mortality] && isIssueAgeUnclear(contract)) count(UNCLEAR_ISSUE_AGE);
    cellDoubts(row, this.book).forEach(count);
    if (withdraws(contract)) this.assumed.set('withdrawalsPerYear', 'withdrawals are yearly');
    if (contract.months % 12 && (this.byYear || lowestRatchet(contract))) {
      this.assumed.set('monthsToAnniversary', 'every anniversary is 12 months away');
    }
    this.highestFee = Math.max(this.highestFee, contract.fee);
  }

  /** Each follows the file's name. `fields` are those that have a column. */
  warnings(fields: readonly string[]): string[] {
    const { book, highestFee, hasSelectRates } = this;
    const hasColumn = (field: FieldName): boolean => fields.includes(field) || fields.includes(DATE_OF[field]);
    const givers = [book.defaults, ...Object.values(book.codes?.product ?? {})];
    const isGiven = (field: FieldName): boolean => hasColumn(field) || givers.some((each) => field in Object(each));
    return [
      hasColumn('age') && hasSelectRates.length === 0 && 'has ages but the claim has no mortality, so nobody dies',
      fields.includes('fee') &&
        !book.units?.fee &&
        highestFee > USUAL_FEES.most &&
        'has fees above 5% a year; if they are percentages, give `units: { fee: percent }`',
      highestFee > 0 &&
        highestFee < USUAL_FEES.least &&
        'has no fee of even 0.05% a year; check `units`, by which 2% is 0.02, 2 or 200',
      ...[...this.assumed].map(
        ([field, meaning]) =>
          !isGiven(field) &&
          `has no ${field}, so ${meaning}; name its column under \`columns\`, or give it under \`defaults\``,
      ),
      ...[...this.counts].map(([doubt, count]) => `has ${count} ${count > 1 ? 'rows' : 'row'} with ${doubt}`),
    ].filter((text) => text !== false);
  }
}
