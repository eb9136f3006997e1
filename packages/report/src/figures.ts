import type { EvaluateCharts, EvaluateResult, TrainResult } from '@longhedge/core';
import type { Point } from './chart.js';
import { counted, duration, formatAlone } from './format.js';
import { markup } from './html.js';
import type { Figure, Panel, Series } from './panels.js';
import { fingerprint, inline, isRecord } from './plain.js';
import { byGroup, distinct, type Entry, groupBy, type Outcome, SEPARATOR } from './runs.js';

type Scored = Outcome<EvaluateResult>;

const ERROR_AXIS = { title: 'Hedging error', scale: 'linear' } as const;
export const EXPOSURE_AXIS = { title: 'Exposure, units of the underlying', scale: 'from-zero' } as const;
const MONEYNESS_AXIS = { title: 'Moneyness', scale: 'linear' } as const;

/** A panel for each group of runs, with a line for each run. */
function panelsOf<Item extends Entry>(runs: readonly Item[], trace: (run: Item) => Partial<Series>): Panel[] {
  return byGroup(runs).map((members) => ({
    title: members[0].group,
    series: members.map((member) => ({ name: member.name, variant: member.variant, ...trace(member) })),
  }));
}

/** Runs have bins of their own widths, so only densities compare. */
function density({ name, result }: Scored): Partial<Series> {
  const { histogram } = result.charts;
  // A bin of no width holds equal errors, which have no density.
  const spike = histogram.find(({ from, to }) => from === to);
  if (spike) {
    const which = spike.share === 1 ? 'every error is' : 'nearly every error is';
    return { name: `${name}: ${which} ${formatAlone(spike.from)}`, dots: [{ x: spike.from, y: 0 }] };
  }
  return { line: histogram.map(({ from, to, share }) => ({ x: (from + to) / 2, y: share / (to - from) })) };
}

export function distributionFigure(runs: readonly Scored[]): Figure {
  return {
    x: ERROR_AXIS,
    y: { title: 'Density', scale: 'from-zero' },
    panels: panelsOf(runs, density),
    words: markup`<p>How the error at maturity is spread over the test paths. To the right of zero the hedge falls short
      of what is owed; to the left it ends with a surplus. The area under a curve between two amounts is the probability
      of ending between them.</p><p>A tall, narrow peak is a close hedge. The rarest outcomes lie outside the picture: the
      next figure shows the losses among them.</p>`,
  };
}

export function tailFigure(runs: readonly Scored[]): Figure {
  return {
    x: ERROR_AXIS,
    y: { title: 'Probability of a larger error', scale: 'probability' },
    panels: panelsOf(runs, ({ result }) => ({
      line: result.charts.tail.map(({ probability, error }) => ({ x: error, y: probability })),
    })),
    words: markup`<p>The probability that the error exceeds each amount. Read across from 1% to a curve and then down to
      find the VaR at 99%; from 0.5%, the loss exceeded on one path in 200. These are losses over the whole
      term.</p><p>Further left is safer, and a curve that flattens to the right has a heavy tail. The bottom of a curve
      rests on a handful of paths, so it is noisy.</p>`,
  };
}

export function exposureFigure(runs: readonly Scored[]): Figure {
  return {
    x: { title: 'Years from today', scale: 'from-zero' },
    y: EXPOSURE_AXIS,
    sharedY: true,
    panels: panelsOf(runs, ({ result }) => ({
      line: result.charts.exposure.map(({ time, exposure }) => ({ x: time, y: exposure })),
    })),
    words: markup`<p>The hedge’s equity exposure on each trading date, averaged over the paths: every position times its
      delta, added up. At −0.3 the hedge moves as a short position in 0.3 units of the underlying does.</p><p>Of two hedges
      of one claim, the higher line is longer equity: it earns more of the equity risk premium, and bears more of that
      risk.</p>`,
  };
}

type Bin = EvaluateCharts['positions']['bins'][number];

function byMoneyness({ result }: Scored, height: (bin: Bin) => number): Point[] {
  return result.charts.positions.bins
    .filter(({ paths }) => paths > 0)
    .map((bin) => ({ x: bin.moneyness, y: height(bin) }));
}

export function positionFigure(runs: readonly Scored[]): Figure {
  const positions = runs.map(({ result }) => result.charts.positions);
  const dates = distinct(positions.map(({ time }) => String(Number(time.toPrecision(3))))).join(' or ');
  const bases = distinct(positions.map(({ against }) => against)).map((against, index) => [
    index > 0 && ' or ',
    against === 'spot' ? 'today’s price' : markup`the claim’s <code>${against}</code>`,
  ]);
  return {
    x: MONEYNESS_AXIS,
    y: EXPOSURE_AXIS,
    sharedY: true,
    panels: panelsOf(runs, (run) => ({ line: byMoneyness(run, ({ exposure }) => exposure) })),
    words: markup`<p>How the hedge answers the market, on the trading date half-way through the term (year ${dates}).
      Moneyness is the underlying’s price divided by ${bases}: below 1, the price stands under that level. Each point is
      the average equity exposure of the paths near that moneyness.</p><p>A steep line means much trading when the market
      moves. A hedge of a guarantee against falls is usually shorter towards the left.</p>`,
  };
}

/** A panel for each run that holds anything other than the underlying alone, with a line for each instrument. */
export function holdingsFigure(runs: readonly Scored[]): Figure {
  const addsToExposure = ({ result }: Scored): boolean =>
    result.charts.positions.bins.some(
      ({ units, exposure }) => units.some(Boolean) && (units.length > 1 || Math.abs(units[0] - exposure) > 1e-6),
    );
  return {
    x: MONEYNESS_AXIS,
    y: { title: 'Units held', scale: 'from-zero' },
    panels: runs.filter(addsToExposure).map((run) => ({
      title: run.fullName,
      series: run.result.charts.positions.instruments.map((name, variant) => ({
        name,
        variant,
        line: byMoneyness(run, ({ units }) => units[variant]),
      })),
    })),
    words: markup`<p>The average units of each instrument behind that exposure. Below zero is sold. Instruments that
      stand in for one another can be held in large, offsetting amounts.</p>`,
  };
}

function lossName(loss: unknown): string {
  if (!isRecord(loss)) return 'loss';
  const { type, ...parameters } = loss;
  return `loss ${inline(type)} ${Object.keys(parameters).length > 0 ? inline(parameters) : ''}`.trim();
}

/** Losses have different units, so each has panels of its own. */
export function learningFigure(runs: readonly Outcome<TrainResult>[]): Figure {
  const trained = runs.filter(({ result }) => result.curve?.length);
  const panels = groupBy(trained, ({ run }) => fingerprint(run.settings.loss)).flatMap((sameLoss) =>
    panelsOf(sameLoss, ({ result: { curve = [], bestUpdate } }) => {
      const line = curve.map(({ update, validation }) => ({ x: update, y: validation }));
      const faint = curve.map(({ update, training }) => ({ x: update, y: training }));
      return { line, faint, dots: line.filter(({ x }) => x === bestUpdate) };
    }).map(({ title, series }) => ({
      title: [title, lossName(sameLoss[0].run.settings.loss)].filter(Boolean).join(SEPARATOR),
      series,
    })),
  );
  const times = trained.map(({ fullName, result }) => `${fullName}: ${duration(result.seconds)}`);
  const seconds = trained.reduce((sum, { result }) => sum + result.seconds, 0);
  return {
    x: { title: 'Updates', scale: 'from-zero' },
    y: { title: 'Mean loss', scale: 'log' },
    panels,
    words: markup`<p>The penalty that training minimises, as training went on. The strong line is measured on validation
      paths that the network is not trained on, the pale one on the training batches, and the dot marks the weights that
      were kept. A line that still falls at its end asks for more updates.</p><p>Each loss has its own units, so different
      losses have separate panels. Baselines are solved and have no curve. Training ${counted(trained.length, 'network')}
      took ${duration(seconds)}${trained.length > 1 ? ` in all (${times.join('; ')})` : ''}.</p>`,
  };
}
