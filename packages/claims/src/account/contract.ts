/** A guaranteed amount. Amounts are multiples of today's account. */
export interface Base {
  readonly level: number;
  /** Its yearly force of growth. */
  readonly growth: number;
  readonly ratchets: boolean;
  /** The most that a roll-up or a ratchet raises it to. */
  readonly cap?: number;
  /** The years from today after which it neither rolls up nor ratchets. */
  readonly lastYears?: number;
}

/** What a rider adds to a contract. Amounts are multiples of today's account. */
export interface Benefit<Own = Readonly<Record<string, number>>> {
  /** Its regular dates, in months from today. The maturity is one of them too. */
  readonly dates?: { readonly first: number; readonly monthsApart: number };
  /** A level withdrawal on each of those dates. The base is then what is still to be withdrawn. */
  readonly withdrawal?: number;
  /** In its place: the share of the base that is withdrawn on each. */
  readonly withdrawalRate?: number;
  /** The most that such withdrawals add up to. */
  readonly balance?: number;
  /** For a life annuity that starts at maturity: the last age that it is paid at. */
  readonly lastAge?: number;
  /** The index's price today over its price on the rider's date before. */
  readonly indexGrowth?: number;
  /** The rider's own numbers. A group of contracts has their means. */
  readonly own?: Own;
}

/** The part of an account that is in one of a book's funds. */
export interface Holding {
  /** The fund's place among the book's. */
  readonly fund: number;
  /** Of today's account. */
  readonly share: number;
  /** Yearly, taken continuously. It goes to the fund's manager. */
  readonly fee: number;
}

/** One account and the riders on it, as plain data. */
export interface Contract extends Benefit {
  /** The `type` of its rider. */
  readonly rider: string;
  /** Today's value, in money. */
  readonly account: number;
  /** The term. */
  readonly months: number;
  readonly fee: number;
  readonly otherFee: number;
  readonly baseFee: number;
  readonly age?: number;
  readonly monthsToAnniversary: number;
  readonly policyYear: number;
  /** The base of the living benefit. */
  readonly base?: Base;
  readonly death?: Base;
  /** Absent when the whole account is in the claim's one fund. */
  readonly holdings?: readonly Holding[];
}

/** The base that drives dynamic lapses and fees on the base. */
export const primaryBase = ({ base, death }: Contract): Base => (base ?? death) as Base;

export function basesOf({ base, death }: Contract): Base[] {
  return [base, death].filter((each) => each !== undefined);
}

/** The lowest of the bases that ratchet: the account's peak matters only above it. */
export function lowestRatchet(contract: Contract): Base | undefined {
  return basesOf(contract)
    .filter(({ ratchets }) => ratchets)
    .sort((a, b) => a.level - b.level)[0];
}

export const withdraws = ({ withdrawal, withdrawalRate }: Benefit): boolean =>
  (withdrawal ?? withdrawalRate) !== undefined;

/** Whether the account is its fund less a continuous fee, with nothing else paid in or taken out. */
export const followsFund = ({ dates, baseFee }: Contract): boolean => !dates && baseFee === 0;

export function commonDivisor(a: number, b: number): number {
  return b === 0 ? a : commonDivisor(b, a % b);
}

/** The most months that divide a year and every date of the contract, a lone maturity aside. */
export function spacingOf({ monthsToAnniversary, dates, months }: Contract, settlementsPerYear: number): number {
  const others = dates ? [dates.first, dates.monthsApart, months] : [];
  return [monthsToAnniversary, ...others].reduce(commonDivisor, 12 / settlementsPerYear);
}
