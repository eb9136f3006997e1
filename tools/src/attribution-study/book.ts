import { createRandom } from '@longhedge/core';

export const FUNDS = ['spx', 'dax', 'ftse', 'nikkei'];
const PRODUCTS = [
  ['gmmb', 'return-of-premium'],
  ['gmmb', 'ratchet'],
  ['gmdb', 'roll-up'],
  ['gmmb+gmdb', 'ratchet'],
  ['gmwb', 'return-of-premium'],
  ['gmmb', 'roll-up'],
] as const;
const [CONTRACTS, LONGEST_YEARS, FEE, ROLL_UP_RATE] = [30, 15, 0.01, 0.03];
const DAY = 864e5;

interface Policy {
  readonly id: number;
  readonly product: string;
  readonly base: string;
  readonly birthDate: string;
  readonly issueDate: string;
  readonly maturityDate: string;
  guarantee: number;
  funds: number[];
}

const yearOf = (date: string): number => Number(date.slice(0, 4));
const inYear = (date: string, year: number): string => `${year}${date.slice(4)}`.replace('02-29', '02-28');
const sum = (numbers: readonly number[]): number => numbers.reduce((total, each) => total + each, 0);

/** A synthetic book that is administered from day to day, by rules written apart from the claims'. Nobody dies in it. */
export class Book {
  private readonly random = createRandom({ seed: 1, purpose: 'attribution study', block: 0 });
  private policies: Policy[];
  private issued = 0;

  constructor(private date: string) {
    this.policies = Array.from({ length: CONTRACTS }, () => {
      const issueDate = new Date(Date.parse(date) - this.between(1, 8 * 365) * DAY).toISOString().slice(0, 10);
      return this.issue(
        issueDate,
        yearOf(date) + 1 + Math.floor(this.between(0, LONGEST_YEARS - 1)),
        this.between(0.7, 1.4),
      );
    });
  }

  /** The in-force file of the day. */
  get csv(): string {
    const header = ['id,product,base,birthDate,issueDate,maturityDate,guarantee,rollUpRate,fee', ...FUNDS];
    const rows = this.policies.map(({ id, product, base, birthDate, issueDate, maturityDate, guarantee, funds }) => {
      const rate = base === 'roll-up' ? ROLL_UP_RATE : '';
      return [id, product, base, birthDate, issueDate, maturityDate, guarantee, rate, FEE, ...funds];
    });
    return [header, ...rows].map((row) => `${row.join(',')}\n`).join('');
  }

  /** Moves the funds by their `growth`, and takes the events up to `date`. Each month one policy comes and one lapses. */
  advance(date: string, growth: readonly number[]): void {
    const years = (Date.parse(date) - Date.parse(this.date)) / DAY / 365;
    for (const policy of this.policies) {
      policy.funds = policy.funds.map((money, fund) => money * growth[fund] * Math.exp(-FEE * years));
      if (policy.base === 'roll-up') policy.guarantee *= (1 + ROLL_UP_RATE) ** years;
      const anniversary = inYear(policy.maturityDate, yearOf(date));
      if (anniversary <= this.date || anniversary > date) continue;
      const account = sum(policy.funds);
      if (policy.base === 'ratchet') policy.guarantee = Math.max(policy.guarantee, account);
      if (policy.product !== 'gmwb') continue;
      const withdrawal = policy.guarantee / (yearOf(policy.maturityDate) - yearOf(date) + 1);
      policy.guarantee -= withdrawal;
      policy.funds = policy.funds.map((money) => money * Math.max(1 - withdrawal / account, 1e-6));
    }
    this.policies = this.policies.filter(({ maturityDate }) => maturityDate > date);
    if (date.slice(0, 7) !== this.date.slice(0, 7)) {
      this.policies.splice(Math.floor(this.between(0, this.policies.length)), 1);
      this.policies.push(this.issue(date, yearOf(date) + LONGEST_YEARS, 1));
    }
    this.date = date;
  }

  private between(least: number, most: number): number {
    return least + (most - least) * this.random.uniform();
  }

  /** `growth` is the account over the guarantee. */
  private issue(issueDate: string, lastYear: number, growth: number): Policy {
    const [product, base] = PRODUCTS[this.issued % PRODUCTS.length];
    const [premium, shares] = [
      this.between(50_000, 300_000),
      FUNDS.map((_, fund) => this.between(0, fund === 0 ? 3 : 1)),
    ];
    return {
      id: ++this.issued,
      product,
      base,
      birthDate: inYear(issueDate, yearOf(issueDate) - Math.floor(this.between(45, 65))),
      issueDate,
      maturityDate: inYear(issueDate, lastYear),
      guarantee: base === 'ratchet' ? premium * Math.max(growth, 1) : premium,
      funds: shares.map((share) => (premium * growth * share) / sum(shares)),
    };
  }
}
