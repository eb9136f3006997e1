import { InputError, type CurveHistory } from '@longhedge/core';

const DAY = 86_400_000;
const LEAST_CHANGES = 24;
/** Changes are taken over a month where the history allows, since the noise of quotes weighs on daily ones. */
const SPACINGS_IN_DAYS = [28, 7, 1];

/** How the zero rate of each tenor moved between two dates; NaN where either lacks it. */
export interface Change {
  readonly years: number;
  readonly moves: Float64Array;
}

function changesAt({ zeroRates }: CurveHistory, days: readonly number[], spacing: number): Change[] {
  const changes: Change[] = [];
  let from = 0;
  days.forEach((day, to) => {
    if (day - days[from] < spacing) return;
    const moves = zeroRates[to].map((rate, column) => rate - zeroRates[from][column]);
    changes.push({ years: (day - days[from]) / 365.25, moves });
    from = to;
  });
  // A change across a hole in the history is left out.
  const usual = Float64Array.from(changes, ({ years }) => years).sort()[changes.length >> 1];
  return changes.filter(({ years }) => years < 3 * usual + 0.02);
}

/** The history's changes at the widest spacing that gives enough of them. */
export function changesOf(history: CurveHistory): { changes: Change[]; warnings: string[] } {
  const { dates } = history;
  const days = dates.map((date) => Date.parse(date) / DAY);
  const changes = SPACINGS_IN_DAYS.map((spacing) => changesAt(history, days, spacing)).find(
    ({ length }) => length >= LEAST_CHANGES,
  );
  if (!changes) {
    throw new InputError(
      `too little data: hull-white needs at least ${LEAST_CHANGES} changes from one curve to the next, and has ${changesAt(history, days, 1).length}; use a longer history`,
    );
  }
  const warnings: string[] = [];
  if (dates.every((date) => date.endsWith('-01'))) {
    warnings.push(
      "every curve is dated the 1st; if the rates are averages over each period, as FRED's are by default, their volatility is about a fifth too low",
    );
  }
  if (days[days.length - 1] - days[0] < 3 * 365) {
    warnings.push(
      'the curves span less than three years, which says little about rates over the life of a long contract',
    );
  }
  return { changes, warnings };
}
