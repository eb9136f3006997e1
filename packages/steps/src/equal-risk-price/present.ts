import type { EqualRiskResult, Outcome, Presentation, Table } from '@longhedge/core';
import { moneyNotation } from '@longhedge/core/presentation';
import {
  columns,
  count,
  estimate,
  figuresOf,
  footnote,
  paragraph,
  reportColumns,
  runRow,
  type Scalar,
} from '../layout.js';
import { valueSentence } from '../sentences.js';

function scalars({ price, standardError, risk, indifference }: EqualRiskResult): Scalar[] {
  const sides = indifference ? Object.entries(indifference) : [];
  return [
    ['price', price, standardError],
    ['risk', risk],
    ...sides.map(([side, each]): Scalar => [`indifference.${side}`, each.price, each.standardError]),
  ];
}

/** Each run's price, and the indifference prices where some run has them. */
export function present(outcomes: readonly Outcome<EqualRiskResult>[]): Presentation {
  const sides = outcomes.some(({ result }) => result.indifference) ? (['seller', 'buyer'] as const) : [];
  const titles = { seller: 'Seller’s indifference price', buyer: 'Buyer’s indifference price' };
  const table: Table = {
    kind: 'table',
    columns: [
      ...columns('Run', 'Equal-risk price'),
      ...sides.map((side) => ({ title: titles[side], terminal: side })),
      ...reportColumns('Risk', 'Rounds', 'Paths'),
    ],
    rows: outcomes.map((outcome) => {
      const { indifference, risk, rounds, paths } = outcome.result;
      const prices = [outcome.result, ...sides.map((side) => indifference?.[side])];
      const money = moneyNotation(prices.flatMap((each) => [each?.price, each?.standardError]));
      const cells = prices.map((each) => estimate(money, each?.price, each?.standardError));
      return runRow(outcome, [...cells, estimate(moneyNotation([risk]), risk), count(rounds.length), count(paths)]);
    }),
    terminal: { title: sides.length > 0 ? 'equal-risk and indifference prices' : 'equal-risk prices' },
  };
  const before = [
    paragraph`At the equal-risk price, in money today, the seller and the buyer bear the same risk when each of
      them hedges. That risk is the mean of the run’s loss, in the loss’s own units.`,
    paragraph`At its indifference price, a side is as well off as when it trades without the claim: it is the least that
      the seller would take, or the most that the buyer would pay. Only a loss that is measured in money gives them.`,
  ].slice(0, sides.length > 0 ? 2 : 1);
  const after = [footnote('The standard errors cover the choice of test paths, not the luck of training.')];
  const opening = 'The seller and the buyer bear the same risk at a price of';
  const sentence = valueSentence(opening, outcomes, ({ result }) => [result.price, result.standardError]);
  return {
    answer: { paragraphs: [sentence], order: 45 },
    sections: [{ title: 'Equal-risk prices', order: 25, before, parts: [table], after }],
    figures: figuresOf(outcomes, scalars),
  };
}
