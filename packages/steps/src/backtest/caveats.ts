import type { BacktestFigures, BacktestResult, RunResult } from '@longhedge/core';
import { counted, fixed, formatNumber, groupBy, valueAt } from '@longhedge/core/presentation';

interface Tested {
  readonly run: RunResult;
  readonly result: BacktestResult;
}

/** A baseline, with the runs that it was run beside. */
export interface Baseline<Item> {
  readonly type: string;
  readonly figures: BacktestFigures;
  readonly owners: Item[];
}

const sameItems = <Item>(a: readonly Item[], b: readonly Item[]): boolean =>
  a.length === b.length && a.every((item, index) => item === b[index]);

/** The baselines of `tested`. Those of one type with identical errors count as one, and as none if a run is the same. */
export function distinctBaselines<Item extends Tested>(tested: readonly Item[]): Baseline<Item>[] {
  const baselines: Baseline<Item>[] = [];
  for (const item of tested) {
    for (const [type, figures] of Object.entries(item.result.baselines)) {
      const repeats = ({ errors }: BacktestFigures, { result }: Item): boolean =>
        sameItems(errors, figures.errors) && sameItems(result.starts, item.result.starts);
      if (tested.some((each) => valueAt(each.run.settings, 'policy', 'type') === type && repeats(each.result, each)))
        continue;
      const known = baselines.find((each) => each.type === type && repeats(each.figures, each.owners[0]));
      if (known) known.owners.push(item);
      else baselines.push({ type, figures, owners: [item] });
    }
  }
  return baselines;
}

/** A fact for a terminal or a page, and what follows from it, for the page. */
type Words = readonly [fact: string, consequence: string];

function fitWords({ fittedOn, windowsSeenByFit: seen, windows }: BacktestResult): Words {
  if (!fittedOn || seen === undefined) {
    const consequence = 'If its parameters were chosen with these years in view, the results may be flattered.';
    return ['Whether the fit of the market has seen the test period is unknown.', consequence];
  }
  const fitted = `fitted to ${fittedOn.from} to ${fittedOn.to}`;
  if (seen === 0) return [`The market was ${fitted}, which overlaps no window.`, ''];
  const overlap = `${formatNumber(seen, fixed(0))} of ${counted(windows, 'window')}`;
  return [
    `The fit has seen the test period: the market was ${fitted}, which overlaps ${overlap}.`,
    'Those are no test out of sample, and may flatter a hedge that rests on the model.',
  ];
}

function optionWords(hasVolatility: boolean, hasCurves: boolean): Words {
  if (hasVolatility) {
    return [
      'Options follow the 30-day volatility of the time, where it is given, and the model at other lives and strikes.',
      'Real options would have cost something else.',
    ];
  }
  return [
    hasCurves
      ? 'Instruments are priced on the curve of the time, and any options at the volatility of the model.'
      : 'Option prices come from the model, not from the history.',
    'Real options would have cost something else, above all in a crisis.',
  ];
}

function wordsOf(result: BacktestResult): (Words | false)[] {
  const { data, windows, independentWindows: apart, skippedWindows: skipped } = result;
  const all = counted(windows, 'window');
  const { sources = [] } = result;
  const has = (kind: string): boolean => sources.some((each) => each.kind === kind);
  const named = sources.map(({ kind, file, asset }) => `the ${kind}${asset ? ` of ${asset}` : ''} from ${file}`);
  return [
    [`The history is ${data.file}, column ${data.column}, from ${data.from} to ${data.to}.`, ''],
    named.length > 0 && [`It takes ${named.join('; ')}.`, ''],
    apart < windows
      ? [
          `The ${all} overlap: only ${formatNumber(apart, fixed(0))} ${apart === 1 ? 'is' : 'are'} independent, so no standard error is given.`,
          'Neighbouring windows live through the same events, and a lead of one hedge over another may be luck.',
        ]
      : [`The history holds ${all}, without overlap. No standard error is given.`, ''],
    skipped > 0 && [
      `${counted(skipped, 'window')} ${skipped === 1 ? 'is' : 'are'} skipped, for want of ${sources.length > 0 ? 'data' : 'a price'} near one of the dates.`,
      'The figures say nothing of those.',
    ],
    fitWords(result),
    result.modelPrices && optionWords(has('volatility'), has('curves')),
    !has('curves') && ['Interest is at the rate of the model, not that of the time.', ''],
  ];
}

/** What a reader must know of these backtests: each fact once, with the runs for which it holds. */
export function backtestCaveats<Item extends Tested>(
  tested: readonly Item[],
): { fact: string; consequence: string; owners: Item[] }[] {
  const all = tested
    .flatMap((item) => wordsOf(item.result).flatMap((words, topic) => (words ? [{ item, words, topic }] : [])))
    .sort((a, b) => a.topic - b.topic);
  return groupBy(all, ({ words }) => words[0]).map((same) => {
    const [fact, consequence] = same[0].words;
    return { fact, consequence, owners: same.map(({ item }) => item) };
  });
}
