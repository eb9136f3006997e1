import type { Cell, Outcome, Part, Presentation, Row, ValueResult, ValueTotals } from '@longhedge/core';
import { groupBy, moneyNotation, namesOf } from '@longhedge/core/presentation';
import { columns, count, estimate, figuresOf, heading, paragraph, prefixed, type Scalar, whose } from '../layout.js';
import { listed, valueSentence } from '../sentences.js';

type Valued = Outcome<ValueResult>;

/** One table for the runs that have the same values. */
function tableOf(sharers: readonly Valued[], all: readonly Valued[]): Part[] {
  const [{ result }] = sharers;
  const money = moneyNotation([result, ...result.products].flatMap(({ benefits, fees }) => [benefits, fees]));
  const cells = ({ contracts, benefits, fees, value, standardError }: ValueTotals): Cell[] => [
    count(contracts),
    estimate(money, benefits),
    estimate(money, fees),
    estimate(money, value, standardError),
  ];
  const products = result.products.length > 1 ? result.products : [];
  const rows: Row[] = [...products.map((each) => [each.product, ...cells(each)]), ['All', ...cells(result)]];
  const title = `values by product, in money today${whose(sharers, all)}; each contract's is in ${result.files.contracts}`;
  return [
    ...(sharers.length < all.length ? [heading(listed(namesOf(sharers, all)))] : []),
    { kind: 'table', columns: columns('Product', 'Contracts', 'Benefits', 'Fees', 'Value'), rows, terminal: { title } },
  ];
}

const scalars = ({ contracts, benefits, fees, value, standardError }: ValueTotals): Scalar[] => [
  ['contracts', contracts],
  ['benefits', benefits],
  ['fees', fees],
  ['value', value, standardError],
];

/** The sums by product. Runs with equal values share a table. */
export function present(outcomes: readonly Valued[]): Presentation {
  const before = [
    paragraph`A contract’s value is the mean of its discounted benefits less its fees under the pricing measure, so a
      positive one is a liability. All contracts share their paths, so their errors do not cancel in a sum. The file
      ${outcomes[0].result.files.contracts} in each run’s folder has a row for each contract.`,
  ];
  const parts = groupBy(outcomes, ({ result }) => JSON.stringify(result)).flatMap((same) => tableOf(same, outcomes));
  const sentence = valueSentence('The contracts’ value today is', outcomes, ({ result }) => [
    result.value,
    result.standardError,
  ]);
  return {
    sections: [{ title: 'Values by product', order: 22, before, parts }],
    answer: { paragraphs: [sentence], order: 42 },
    figures: figuresOf(outcomes, (result) => [
      ...scalars(result),
      ...result.products.flatMap((each) => prefixed(`products.${each.product}.`, scalars(each))),
    ]),
  };
}
