import type {
  Attribution,
  AttributionPart,
  AttributionResult,
  Outcome,
  Part,
  Presentation,
  Row,
  Text,
} from '@longhedge/core';
import { counted, formatNumber, groupBy, moneyNotation } from '@longhedge/core/presentation';
import { columns, estimate, figuresOf, paragraph, perResult, prefixed, type Scalar } from '../layout.js';
import { valueSentence } from '../sentences.js';

type Explained = Outcome<AttributionResult>;

const TITLES: Readonly<Record<AttributionPart['cause'], string>> = {
  time: 'Time',
  index: 'Index',
  rates: 'Rates',
  volatility: 'Volatility',
  'cash-flows': 'Cash flows',
  went: 'Contracts that went',
  came: 'Contracts that came',
  trades: 'Trades and cash flows',
  unexplained: 'Unexplained',
};

function titleOf({ cause, asset, contracts }: AttributionPart): string {
  if (cause === 'index' && asset !== 'underlying') return `Index ${asset}`;
  return contracts === undefined ? TITLES[cause] : `${counted(contracts, 'contract')} ${cause}`;
}

const spanOf = ({ from, to, days }: AttributionResult): string =>
  from ? `from ${from} to ${to}` : `over ${counted(days, 'day')}`;

/** The table and the waterfall of the liability or of the hedge. */
function partsOf(side: 'liability' | 'hedge'): (result: AttributionResult, whose: string) => Part[] {
  return (result, whose) => {
    const own = result[side];
    if (!own) return [];
    const { earlier, today, change, standardError, parts } = own;
    const money = moneyNotation([change, ...parts.map((part) => part.change)]);
    const rows: Row[] = [
      ...parts.map((part) => [
        titleOf(part),
        estimate(money, part.change, part.standardError),
        part.estimate === undefined ? '' : estimate(money, part.estimate),
      ]),
      ['All', estimate(money, change, standardError), ''],
    ];
    const [start, end] = [earlier, today].map((value) => formatNumber(value, moneyNotation([earlier, today])));
    const title = `change in the ${side} ${spanOf(result)}${whose}`;
    const bars = [
      ...parts.map((part) => ({ name: titleOf(part), value: part.change, notation: money })),
      { name: 'All', value: change, notation: money, total: true },
    ];
    const titles = [...columns('Cause', 'Full revaluation'), { title: 'By the Greeks', terminal: 'by the Greeks' }];
    return [
      { kind: 'table', columns: titles, rows, terminal: { title } },
      { kind: 'note', text: `The ${side} went from ${start} to ${end}.` },
      { kind: 'waterfall', title: `Change in the ${side} ${spanOf(result)}`, bars },
    ];
  };
}

function answerOf(outcomes: readonly Explained[]): Text {
  const changeOf = (side: 'liability' | 'hedge', opening: string): Text =>
    valueSentence(opening, outcomes, ({ result }) => [result[side]?.change, result[side]?.standardError]);
  const sentences = [
    changeOf('liability', 'Since the earlier day the liability has changed by'),
    changeOf('hedge', 'The hedge has changed by'),
  ];
  if (groupBy(outcomes, ({ result }) => JSON.stringify(result.liability)).length > 1) return sentences;
  const { parts } = outcomes[0].result.liability;
  const [largest] = [...parts].sort((a, b) => Math.abs(b.change) - Math.abs(a.change));
  if (!largest?.change) return sentences;
  const [most, rest] = [largest, parts.at(-1)].map((part) =>
    formatNumber(part?.change, moneyNotation([largest.change])),
  );
  if (largest.cause === 'unexplained') {
    return [
      sentences,
      `The liability’s largest part, ${most}, is unexplained: check that both days describe the same contracts.`,
    ];
  }
  return [sentences, `The liability’s largest part is ${most} (${titleOf(largest)}), and ${rest} is unexplained.`];
}

function scalars({ earlier, today, change, standardError, parts }: Attribution): Scalar[] {
  const ofParts = parts.flatMap((part): Scalar[] => {
    const name = part.asset === undefined ? part.cause : `${part.cause}.${part.asset}`;
    const estimated: Scalar[] = part.estimate === undefined ? [] : [[`estimate.${name}`, part.estimate]];
    return [[name, part.change, part.standardError], ...estimated];
  });
  return [['earlier', earlier], ['today', today], ['change', change, standardError], ...ofParts];
}

export function present(outcomes: readonly Explained[]): Presentation {
  const before = [
    paragraph`The earlier day is moved to today one cause at a time, in the order of the rows, and valued again after
      each. So the parts add up exactly, and each holds its joint effect with those above it. Beside them stands what
      the earlier day’s Greeks give. A rise in the liability is a loss, and a rise in the hedge is a gain.`,
  ];
  return {
    sections: [
      { title: 'Change in the liability', order: 26, before, parts: perResult(outcomes, partsOf('liability')) },
      { title: 'Change in the hedge', order: 27, parts: perResult(outcomes, partsOf('hedge')) },
    ],
    answer: { paragraphs: [answerOf(outcomes)], order: 44 },
    figures: figuresOf(outcomes, ({ days, liability, hedge }) => [
      ['days', days],
      ...prefixed('liability.', scalars(liability)),
      ...prefixed('hedge.', hedge ? scalars(hedge) : []),
    ]),
  };
}
