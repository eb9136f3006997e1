import type { Cell, Greeks, GreeksResult, MarketMove, Outcome, Part, Presentation, Row, Text } from '@longhedge/core';
import { formatNumber, groupBy, moneyNotation } from '@longhedge/core/presentation';
import { columns, count, estimate, figuresOf, paragraph, perResult, prefixed, type Scalar } from '../layout.js';
import { valueSentence } from '../sentences.js';
import { entriesOf } from './entries.js';

type Measured = Outcome<GreeksResult>;

const hedgeName = ({ hedge }: GreeksResult): string => hedge?.from ?? "the policy's first positions";

function greeksTable(result: GreeksResult, whose: string): Part[] {
  const { hedge, standardErrors } = result;
  const rows = entriesOf(result).map(({ title, of }): Row => {
    const [owed, held] = [of(result) as number, of(hedge)];
    const money = moneyNotation([owed, held]);
    const ofHedge = held === undefined ? [] : [estimate(money, held), estimate(money, held - owed)];
    return [title, estimate(money, owed, of(standardErrors)), ...ofHedge];
  });
  const title = `Greeks${whose}, for +1% of an index, +1 point of volatility, +1 basis point and one day`;
  const titles = columns('Figure', 'Liability', ...(hedge ? ['Hedge', 'Net'] : []));
  const source: Part[] = hedge
    ? [{ kind: 'note', text: `The hedge is ${hedgeName(result)}. Net is the hedge less the liability.` }]
    : [];
  return [{ kind: 'table', columns: titles, rows, terminal: { title } }, ...source];
}

function productsTable(result: GreeksResult, whose: string): Part[] {
  const { products = [] } = result;
  if (products.length < 2) return [];
  const entries = entriesOf(result).filter(({ name }) => !/^(gamma|keyRho)\./.test(name));
  const notations = entries.map(({ of }) => moneyNotation(products.map(of)));
  const rows = products.map((each): Row => [
    each.product,
    count(each.contracts),
    ...entries.map(({ of }, k) => estimate(notations[k], of(each), of(each.standardErrors))),
  ]);
  const titles = columns('Product', 'Contracts', ...entries.map(({ title }) => title));
  // With several assets it is too wide for a terminal.
  const terminal = entries.length <= 5 && { title: `Greeks by product${whose}`, standardErrors: false };
  return [{ kind: 'table', columns: titles, rows, terminal }];
}

const signed = (move: number, unit: number): string =>
  `${move < 0 ? '−' : '+'}${Number((Math.abs(move) / unit).toPrecision(6))}`;

function moveName({ indices, rates, volatility }: MarketMove): string {
  const names = [
    indices && `indices ${signed(indices, 0.01)}%`,
    rates && `rates ${signed(rates, 1e-4)} bp`,
    volatility && `volatility ${signed(volatility, 0.01)} points`,
  ];
  return names.filter(Boolean).join(', ');
}

function shocksTable({ shocks, hedge }: GreeksResult, whose: string): Part[] {
  if (shocks.length === 0) return [];
  const money = moneyNotation(shocks.flatMap((shock) => [shock.liability, shock.hedge]));
  const rows = shocks.map((shock): Cell[] => [
    moveName(shock),
    estimate(money, shock.liability, shock.standardError),
    ...(hedge ? [estimate(money, shock.hedge), estimate(money, shock.net)] : []),
  ]);
  const titles = columns('Shock', 'Liability', ...(hedge ? ['Hedge', 'Net'] : []));
  return [{ kind: 'table', columns: titles, rows, terminal: { title: `changes in value after a shock${whose}` } }];
}

const sumOf = (numbers: Greeks['delta']): number => Object.values(numbers).reduce((sum, each) => sum + each, 0);

function answerOf(outcomes: readonly Measured[]): Text {
  const opening = [
    valueSentence('A rise of 1% in every index changes the liability by', outcomes, ({ result }) => {
      const errors = Object.values(result.standardErrors.delta);
      return [sumOf(result.delta), errors.length === 1 ? errors[0] : undefined];
    }),
    valueSentence('A rise of 1 basis point in all rates changes it by', outcomes, ({ result }) => [
      result.rho,
      result.standardErrors.rho,
    ]),
  ];
  const [{ result }] = outcomes;
  const [worst] = result.shocks.filter(({ net = 0 }) => net < 0).sort((a, b) => Number(a.net) - Number(b.net));
  if (!worst || groupBy(outcomes, (each) => JSON.stringify(each.result.shocks)).length > 1) return opening;
  return [
    opening,
    `With the hedge, the worst shock of the grid (${moveName(worst)}) loses ${formatNumber(-Number(worst.net))}.`,
  ];
}

const scalars = (greeks: Greeks, errors?: Greeks): Scalar[] =>
  entriesOf(greeks).map(({ name, of }) => [name, of(greeks), of(errors)]);

export function present(outcomes: readonly Measured[]): Presentation {
  const file = outcomes[0].result.files?.contracts;
  const units = paragraph`Each figure is a change in value, in money today. Delta is for a rise of 1% in an index, with
    the accounts, and gamma is the change in delta for it. Vega is for 1 point of volatility, and rho for 1 basis point
    of the zero rates. Theta is for one calendar day, with its cash flows.`;
  const byContract = paragraph`The products add up to the book. So do the contracts, in the file ${file ?? ''} in each
    run’s folder.`;
  const moved = paragraph`Each row values everything again after a sudden move. A positive net is a gain.`;
  return {
    sections: [
      { title: 'Greeks', order: 23, before: [units], parts: perResult(outcomes, greeksTable) },
      { title: 'Greeks by product', order: 24, before: [byContract], parts: perResult(outcomes, productsTable) },
      { title: 'Shocks', order: 25, before: [moved], parts: perResult(outcomes, shocksTable) },
    ],
    answer: { paragraphs: [answerOf(outcomes)], order: 43 },
    figures: figuresOf(outcomes, (result) => [
      ...scalars(result, result.standardErrors),
      ...prefixed('hedge.', result.hedge ? scalars(result.hedge) : []),
    ]),
  };
}
