// The rules of docs/contracts.md for one contract on one path, in money and month by month. It shares no code with the
// projection that it checks.

/** Survival under the default law, from its closed form. */
const living = (age, years) =>
  Math.exp(-0.00022 * years - (2.7e-6 * 1.124 ** age * (1.124 ** years - 1)) / Math.log(1.124));

class Base {
  constructor(terms, guarantee, premium, age) {
    Object.assign(this, { terms, age, rolled: guarantee, unreduced: guarantee, highest: 0 });
    this.cap = Math.max((terms.baseCap ?? Infinity) * premium, guarantee);
  }

  get amount() {
    return Math.max(this.rolled, this.highest, 0);
  }

  grow(from, to) {
    const { rollUpRate = 0, baseLastAge = Infinity } = this.terms;
    const years = Math.max(Math.min(to, baseLastAge - (this.age ?? 0)) - from, 0);
    const factor = Math.min((1 + rollUpRate) ** years, this.cap / this.unreduced);
    this.rolled *= factor;
    this.unreduced *= factor;
  }

  lower(amount) {
    this.rolled = Math.max(this.rolled - amount, 0);
    this.highest -= amount;
  }

  stepUp(account, time) {
    const { base, baseLastAge = Infinity } = this.terms;
    if (!['ratchet', 'greater-of'].includes(base) || (this.age ?? 0) + time > baseLastAge + 1e-9) return;
    this.highest = Math.max(this.highest, Math.min(account, this.cap));
  }
}

function calendarOf(type, terms) {
  const { monthsToAnniversary: next = 12, policyYear = 1, withdrawalsPerYear = 1, waitingYears = 0 } = terms;
  const [term, apart] = [terms.months ?? 12 * terms.years, 12 / withdrawalsPerYear];
  if (type === 'glwb') {
    const falls = (month) => (month - next) % apart === 0 && month > 12 * waitingYears;
    let end = Math.floor(12 * (terms.lastAge - terms.age) + 1e-9);
    while (!falls(end)) end--;
    return { end, falls };
  }
  if (type === 'gmab') {
    const again = 12 * terms.renewalYears || term + 12 * policyYear - next;
    const end = 12 * terms.horizonYears || term + again;
    return { end, falls: (month) => month === end || (month >= term && (month - term) % again === 0) };
  }
  const regular = { gmwb: apart, rila: 12 * (terms.segmentYears ?? 1) }[type];
  return { end: term, falls: (month) => (term - month) % regular === 0 };
}

function incomeValue(terms, age, bond) {
  let [value, cost] = [0, 0];
  for (let year = 1; age + year <= terms.lastAge + 1e-9; year++) {
    value += living(age, year) * bond(year);
    cost += living(age, year) * (1 + terms.annuityInterest) ** -year;
  }
  return terms.incomeRate ? terms.incomeRate * value : value / cost;
}

function lapseOf({ lapse }, policyYear, years, base, account) {
  if (!lapse || account <= 1e-9 * base) return 0;
  const { sensitivity = 0, threshold = 0, floor = 1, cap = 1 } = lapse.dynamic ?? {};
  const multiplier = Math.min(Math.max(1 - sensitivity * (base / account - threshold), floor), cap);
  return (
    multiplier * (1 - (1 - (lapse.rate ?? lapse.schedule[Math.min(policyYear, lapse.schedule.length) - 1])) ** years)
  );
}

/**
 * `path.funds` has each fund's money today and its growth to each month, `path.index` the index's prices, and
 * `path.bond(month, years)` a bond's. Gives the net cash flow of each month.
 */
export function plainCashFlows(type, terms, path) {
  const { fee = 0, otherFee = 0, baseFee = 0, age, monthsToAnniversary: next = 12, settlementsPerYear } = terms;
  const { end, falls } = calendarOf(type, terms);
  const funds = path.funds.map(({ value }) => value);
  const total = () => funds.reduce((sum, value) => sum + value);
  const setAccount = (amount) => {
    const before = total();
    funds.forEach((value, k) => (funds[k] = before > 0 ? (value * amount) / before : amount / funds.length));
  };
  const premium = terms.premium ?? total();
  const guarantee = terms.guarantee ?? premium;
  const isLevel = type === 'gmwb' && !terms.withdrawalRate;
  const level = guarantee / Math.ceil((end * (terms.withdrawalsPerYear ?? 1)) / 12);
  let balance = type === 'gmwb' ? (terms.withdrawalBalance ?? guarantee) : Infinity;
  const base = new Base(terms, guarantee, premium, age);
  const rider = terms.deathBenefit;
  const death =
    type === 'gmdb' ? base : rider && new Base(rider, rider.guarantee ?? Math.min(guarantee, balance), premium, age);
  let [inForce, last, policyYear, rate] = [1, 0, terms.policyYear ?? 1, terms.withdrawalRate];
  let start = path.index[0] / (1 + (terms.segmentReturn ?? 0));
  const flows = new Array(end + 1).fill(0);

  for (let month = 1; month <= end; month++) {
    if (month < end && !falls(month) && (month - next) % (12 / settlementsPerYear) !== 0) continue;
    const [time, years] = [month / 12, (month - last) / 12];
    if (type !== 'rila') path.funds.forEach(({ growth }, k) => (funds[k] *= growth[month] / growth[last]));
    for (const each of new Set([base, death])) each?.grow(last / 12, time);
    const taken = total() * (1 - Math.exp(-(fee + otherFee) * years));
    const onBase = Math.min(baseFee * years * (isLevel ? balance : base.amount), total() - taken);
    flows[month] -= inForce * ((fee && (taken * fee) / (fee + otherFee)) + onBase);
    setAccount(total() - taken - onBase);

    const dying = terms.mortality ? inForce * (1 - living(age + last / 12, years)) : 0;
    if (death) flows[month] += dying * Math.max(death.amount - total(), 0);
    inForce -= dying;

    const pay = (amount) => (flows[month] += inForce * amount);
    if (falls(month) && ['gmwb', 'glwb'].includes(type)) {
      if (typeof rate === 'object') rate = rate[Object.keys(rate).findLast((from) => from <= age + time)];
      const allowed = ((terms.utilisation ?? 1) * rate * base.amount) / (terms.withdrawalsPerYear ?? 1);
      const withdrawal = isLevel ? level : Math.min(allowed, balance);
      pay(Math.max(withdrawal - total(), 0));
      setAccount(Math.max(total() - withdrawal, 0));
      balance -= withdrawal;
      death?.lower(withdrawal);
    }
    if (falls(month) && type === 'gmab') {
      pay(Math.max(base.amount - total(), 0));
      setAccount(Math.max(base.amount, total()));
      base.rolled = total();
    }
    if (falls(month) && type === 'rila') {
      const gain = path.index[month] / start - 1;
      const loss = terms.buffer === undefined ? Math.max(gain, -terms.floor) : Math.min(gain + terms.buffer, 0);
      const credit = total() * (gain > 0 ? Math.min(gain, terms.cap) : loss);
      pay(credit);
      setAccount(total() + credit);
      start = path.index[month];
    }
    if (month === end) {
      const income = () => base.amount * incomeValue(terms, age + time, (year) => path.bond(month, year));
      const owed = { gmmb: () => base.amount, gmwb: () => balance, gmib: income }[type];
      if (owed) pay(Math.max(owed() - total(), 0));
      break;
    }

    const lapsing = inForce * lapseOf(terms, policyYear, years, type === 'gmwb' ? balance : base.amount, total());
    flows[month] -= lapsing * total() * (terms.lapse?.surrenderCharges?.[policyYear - 1] ?? 0);
    inForce -= lapsing;
    if ((month - next) % 12 === 0) {
      for (const each of new Set([base, death])) each?.stepUp(total(), time);
      policyYear++;
    }
    last = month;
  }
  return flows;
}
