import type { EvaluateCharts, EvaluateResult, Line, LineChart, Outcome, Point, Section, Text } from '@longhedge/core';
import { distinct, formatNumber } from '@longhedge/core/presentation';
import { EXPOSURE_AXIS, panelsOf, prose } from '../layout.js';

type Scored = Outcome<EvaluateResult>;

const ERROR_AXIS = { title: 'Hedging error', scale: 'linear' } as const;
const MONEYNESS_AXIS = { title: 'Moneyness', scale: 'linear' } as const;

/** Runs have bins of their own widths, so only densities compare. */
function density({ name, result }: Scored): Partial<Line> {
  const { histogram } = result.charts;
  // A bin of no width holds equal errors, which have no density.
  const spike = histogram.find(({ from, to }) => from === to);
  if (spike) {
    const which = spike.share === 1 ? 'every error is' : 'nearly every error is';
    return { name: `${name}: ${which} ${formatNumber(spike.from)}`, dots: [{ x: spike.from, y: 0 }] };
  }
  return { points: histogram.map(({ from, to, share }) => ({ x: (from + to) / 2, y: share / (to - from) })) };
}

function distributionChart(runs: readonly Scored[]): LineChart {
  return {
    kind: 'line',
    x: ERROR_AXIS,
    y: { title: 'Density', scale: 'from-zero' },
    panels: panelsOf(runs, density),
    caption: [
      prose`How the error at maturity is spread over the test paths. To the right of zero the hedge falls short
      of what is owed; to the left it ends with a surplus. The area under a curve between two amounts is the probability
      of ending between them.`,
      prose`A tall, narrow peak is a close hedge. The rarest outcomes lie outside the picture: the
      next figure shows the losses among them.`,
    ],
  };
}

function tailChart(runs: readonly Scored[]): LineChart {
  return {
    kind: 'line',
    x: ERROR_AXIS,
    y: { title: 'Probability of a larger error', scale: 'probability' },
    panels: panelsOf(runs, ({ result }) => ({
      points: result.charts.tail.map(({ probability, error }) => ({ x: error, y: probability })),
    })),
    caption: [
      prose`The probability that the error exceeds each amount. Read across from 1% to a curve and then down to
      find the VaR at 99%; from 0.5%, the loss exceeded on one path in 200. These are losses over the whole
      term.`,
      prose`Further left is safer, and a curve that flattens to the right has a heavy tail. The bottom of a curve
      rests on a handful of paths, so it is noisy.`,
    ],
  };
}

function exposureChart(runs: readonly Scored[]): LineChart {
  return {
    kind: 'line',
    x: { title: 'Years from today', scale: 'from-zero' },
    y: EXPOSURE_AXIS,
    sharedY: true,
    panels: panelsOf(runs, ({ result }) => ({
      points: result.charts.exposure.map(({ time, exposure }) => ({ x: time, y: exposure })),
    })),
    caption: [
      prose`The hedge’s equity exposure on each trading date, averaged over the paths: every position times its
      delta, added up. At −0.3 the hedge moves as a short position in 0.3 units of the underlying does.`,
      prose`Of two hedges
      of one claim, the higher line is longer equity: it earns more of the equity risk premium, and bears more of that
      risk.`,
    ],
  };
}

type Bin = EvaluateCharts['positions']['bins'][number];

function byMoneyness({ result }: Scored, height: (bin: Bin) => number): Point[] {
  return result.charts.positions.bins
    .filter(({ paths }) => paths > 0)
    .map((bin) => ({ x: bin.moneyness, y: height(bin) }));
}

function positionChart(runs: readonly Scored[]): LineChart {
  const positions = runs.map(({ result }) => result.charts.positions);
  const dates = distinct(positions.map(({ time }) => String(Number(time.toPrecision(3))))).join(' or ');
  const bases = distinct(positions.map(({ against }) => against)).map((against, index): Text => [
    index > 0 ? ' or ' : '',
    against === 'spot' ? 'today’s price' : ['the claim’s ', { text: against, style: 'code' }],
  ]);
  return {
    kind: 'line',
    x: MONEYNESS_AXIS,
    y: EXPOSURE_AXIS,
    sharedY: true,
    panels: panelsOf(runs, (run) => ({ points: byMoneyness(run, ({ exposure }) => exposure) })),
    caption: [
      prose`How the hedge answers the market, on the trading date half-way through the term (year ${dates}).
      Moneyness is the underlying’s price divided by ${bases}: below 1, the price stands under that level. Each point is
      the average equity exposure of the paths near that moneyness.`,
      prose`A steep line means much trading when the market
      moves. A hedge of a guarantee against falls is usually shorter towards the left.`,
    ],
  };
}

/** A panel for each run that holds anything other than the underlying alone, with a line for each instrument. */
function holdingsChart(runs: readonly Scored[]): LineChart {
  const addsToExposure = ({ result }: Scored): boolean =>
    result.charts.positions.bins.some(
      ({ units, exposure }) => units.some(Boolean) && (units.length > 1 || Math.abs(units[0] - exposure) > 1e-6),
    );
  return {
    kind: 'line',
    x: MONEYNESS_AXIS,
    folded: 'Holdings of each instrument',
    y: { title: 'Units held', scale: 'from-zero' },
    panels: runs.filter(addsToExposure).map((run) => ({
      title: run.fullName,
      lines: run.result.charts.positions.instruments.map((name, variant) => ({
        name,
        variant,
        points: byMoneyness(run, ({ units }) => units[variant]),
      })),
    })),
    caption: [
      prose`The average units of each instrument behind that exposure. Below zero is sold. Instruments that
      stand in for one another can be held in large, offsetting amounts.`,
    ],
  };
}

export function chartSections(outcomes: readonly Scored[]): Section[] {
  // Another step that returns an evaluation may have dropped its charts.
  const runs = outcomes.filter(({ result }) => result.charts);
  return [
    { title: 'Distribution of errors', parts: [distributionChart(runs)] },
    { title: 'Tail of losses', parts: [tailChart(runs)] },
    { title: 'Exposure over time', parts: [exposureChart(runs)] },
    { title: 'Position against moneyness', parts: [positionChart(runs), holdingsChart(runs)] },
  ].map((section) => ({ ...section, order: 60 }));
}
