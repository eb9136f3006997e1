import type { Cell, Outcome, Part, Presentation, PriceResult } from '@longhedge/core';
import { BASIS_POINTS, distinct, fixed, formatNumber, moneyNotation, PERCENT } from '@longhedge/core/presentation';
import {
  columns,
  count,
  estimate,
  figuresOf,
  heading,
  lines,
  paragraph,
  reportColumns,
  type Scalar,
  sharedRows,
} from '../layout.js';
import { valueSentence } from '../sentences.js';

type Priced = Outcome<PriceResult>;

const FAIR_FEE = ' The fair fee is the lowest yearly fee at which that price is zero, in basis points: 100 bp are 1%.';

const FAIR_CAP = ' The fair cap is the one at which the price equals the value of the interest on the account.';

const TOTALS = ['benefits', 'fees', 'fairFee', 'fairCap'] as const;
const CAP = { ...PERCENT, decimals: 2 };

function quoteCells({ claim, standardError, paths, instruments }: PriceResult): Cell[] {
  return [
    estimate(moneyNotation([claim, standardError]), claim, standardError),
    count(paths),
    lines(instruments.map(({ label }) => label)),
    lines(instruments.map(({ price }) => formatNumber(price))),
    lines(instruments.map(({ delta }) => formatNumber(delta, fixed(4)))),
  ];
}

/** Benefits, fees and the fair fee. A column that no run has is left out. */
function totalsTable(outcomes: readonly Priced[]): Part[] {
  const titles = { benefits: 'Benefits', fees: 'Fees', fairFee: 'Fair fee', fairCap: 'Fair cap' };
  const keys = TOTALS.filter((key) => outcomes.some(({ result }) => result[key] !== undefined));
  if (keys.length === 0) return [];
  const rows = sharedRows(
    outcomes,
    ({ benefits, fees, fairFee, fairCap, standardErrors: errors }) =>
      (benefits ?? fees ?? fairFee ?? fairCap) === undefined ? undefined : { benefits, fees, fairFee, fairCap, errors },
    (values) => {
      const money = moneyNotation([values.benefits, values.fees]);
      const notations = { benefits: money, fees: money, fairFee: BASIS_POINTS, fairCap: CAP };
      return keys.map((key) => estimate(notations[key], values[key], values.errors?.[key]));
    },
  );
  const terminal = { title: 'benefits and fees, in money today' };
  return [
    heading('Benefits and fees'),
    paragraph`The claim’s price is the value of all that it pays less that of all its income, so it may be
      negative.${keys.includes('fairFee') ? FAIR_FEE : ''}${keys.includes('fairCap') ? FAIR_CAP : ''}`,
    { kind: 'table', columns: columns('Runs', ...keys.map((key) => titles[key])), rows, terminal },
  ];
}

function partsTable(outcomes: readonly Priced[]): Part[] {
  const names = distinct(outcomes.flatMap(({ result }) => Object.keys(result.parts ?? {})));
  if (names.length === 0) return [];
  const rows = sharedRows(
    outcomes,
    ({ parts, standardErrors }) => parts && { parts, errors: standardErrors?.parts },
    ({ parts, errors }) =>
      names.map((name) => estimate(moneyNotation(Object.values(parts)), parts[name], errors?.[name])),
  );
  return [
    heading('Parts of the claim'),
    paragraph`The value of each part today. Income too is shown as a positive amount.`,
    {
      kind: 'table',
      columns: [...columns('Runs'), ...names],
      rows,
      terminal: { title: 'parts of the claim, in money today' },
    },
  ];
}

function scalars(result: PriceResult): Scalar[] {
  const { claim, standardError, parts = {}, standardErrors: errors } = result;
  return [
    ['claim', claim, standardError],
    ...TOTALS.map((name): Scalar => [name, result[name], errors?.[name]]),
    ...Object.entries(parts).map(([name, value]): Scalar => [`parts.${name}`, value, errors?.parts?.[name]]),
  ];
}

/** Today's prices. Runs with equal prices share a row. */
export function present(outcomes: readonly Priced[]): Presentation {
  const quotes: Part = {
    kind: 'table',
    columns: [...columns('Runs', 'Claim price'), ...reportColumns('Paths', 'Instrument', 'Price', 'Delta')],
    rows: sharedRows(outcomes, (result) => result, quoteCells),
    terminal: { title: 'price of the claim' },
  };
  const before = [
    paragraph`The claim’s price is its market-consistent value today: the mean of its discounted cash flows under
      the pricing measure, by simulation, with the standard error beneath. An instrument’s delta is the change in its
      price for a change of one in the underlying’s. A run’s capital may be another estimate of the same
      price, and then differs from it by noise.`,
  ];
  const parts = [quotes, ...totalsTable(outcomes), ...partsTable(outcomes)];
  const sentences = [
    valueSentence('The claim’s price today is', outcomes, ({ result }) => [result.claim, result.standardError]),
    valueSentence(
      'Its fair yearly fee is',
      outcomes,
      ({ result }) => [result.fairFee, result.standardErrors?.fairFee],
      BASIS_POINTS,
    ),
    valueSentence('Its fair cap is', outcomes, ({ result }) => [result.fairCap, result.standardErrors?.fairCap], CAP),
  ];
  return {
    sections: [{ title: 'Prices', order: 20, before, parts }],
    answer: { paragraphs: [sentences], order: 40 },
    figures: figuresOf(outcomes, scalars),
  };
}
