import type { BacktestFigures, BacktestResult, Line, LineChart, Outcome } from '@longhedge/core';
import { byGroup } from '@longhedge/core/presentation';
import { EXPOSURE_AXIS, prose } from '../layout.js';
import { distinctBaselines } from './caveats.js';

type Tested = Outcome<BacktestResult>;
type Moment = BacktestFigures['worstWindow'][number];

interface Hedge extends Pick<Line, 'name' | 'variant'> {
  readonly figures: BacktestFigures;
  readonly starts: readonly string[];
}

/** An ISO date as a year and its fraction. */
export function yearOf(date: string): number {
  const time = Date.parse(date);
  const year = new Date(time).getUTCFullYear();
  const [from, to] = [year, year + 1].map((each) => new Date(0).setUTCFullYear(each));
  return year + (time - from) / (to - from);
}

/** Some runs, and then their baselines, which take the pens that no run has. */
export function hedgesOf(runs: readonly Tested[], nameOf: (run: Tested) => string): Hedge[] {
  const firstFree = runs.reduce((most, { variant }) => Math.max(most, variant), 0) + 1;
  const baselines = distinctBaselines(runs).map(({ type, figures, owners }, index) => {
    const whose = owners.length < runs.length ? ` of ${owners.map(nameOf).join(', ')}` : '';
    return { name: `${type} (baseline${whose})`, variant: firstFree + index, figures, starts: owners[0].result.starts };
  });
  const own = runs.map((run) => ({
    name: nameOf(run),
    variant: run.variant,
    figures: run.result,
    starts: run.result.starts,
  }));
  return [...own, ...baselines];
}

/** Up to this many panels of errors are wide. */
const MOST_WIDE = 8;

/** Errors swing from one start to the next, so lines would hide one another: each hedge has a panel. */
export function startsChart(tested: readonly Tested[]): LineChart {
  const panels = hedgesOf(tested, ({ fullName }) => fullName).map(({ name, figures: { errors, worst }, starts }) => {
    const line = starts.map((start, index) => ({ x: yearOf(start), y: errors[index] }));
    return { lines: [{ name, points: line, dots: line.filter(({ y }) => y === worst).slice(0, 1) }] };
  });
  return {
    kind: 'line',
    x: { title: 'Start of the window', scale: 'years' },
    y: { title: 'Hedging error', scale: 'from-zero' },
    sharedY: true,
    ...(panels.length <= MOST_WIDE && { columns: 2 }),
    panels,
    caption: [
      prose`The error at maturity of a contract that began on each date. Above zero the hedge fell short, and a
      dot marks its worst window.`,
      prose`One crash shows in every window that holds it, so a long stretch of losses may be
      a single event. A long line is thinned for drawing, and keeps the highest and the lowest error of each stretch.`,
    ],
  };
}

const PATHS = [
  { key: 'price', y: { title: 'Price, scaled', scale: 'linear' } },
  { key: 'wealth', y: { title: 'Portfolio value', scale: 'from-zero' } },
  { key: 'exposure', y: EXPOSURE_AXIS },
] as const;

function pathOf({ name, variant, figures: { worstWindow } }: Hedge, key: Exclude<keyof Moment, 'date'>): Line {
  const start = worstWindow.at(0)?.date ?? '';
  // Nothing is held from maturity on.
  const moments = key === 'exposure' ? worstWindow.slice(0, -1) : worstWindow;
  const line = moments.map((moment) => ({ x: yearOf(moment.date) - yearOf(start), y: moment[key] }));
  return { name: `${name}, from ${start}`, variant, points: line };
}

export function worstWindowChart(tested: readonly Tested[]): LineChart {
  return {
    kind: 'line',
    x: { title: 'Years from the start', scale: 'from-zero' },
    y: EXPOSURE_AXIS,
    columns: PATHS.length,
    panels: byGroup(tested).flatMap((members) => {
      const hedges = hedgesOf(members, ({ name }) => name);
      return PATHS.map(({ key, y }) => ({
        title: members[0].group,
        y,
        lines: hedges.map((each) => pathOf(each, key)),
      }));
    }),
    caption: [
      prose`Each hedge in its own worst window, on the trading dates. The portfolio’s value is taken after the
      claim’s cash flows, so it ends at the error with its sign turned: below zero is the shortfall.`,
    ],
  };
}
