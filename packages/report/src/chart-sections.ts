import type { EvaluateResult, TrainResult } from '@longhedge/core';
import { createDraw } from './chart.js';
import { stepHeading } from './comparison.js';
import {
  distributionFigure,
  exposureFigure,
  holdingsFigure,
  learningFigure,
  positionFigure,
  tailFigure,
} from './figures.js';
import { type Content, markup, type Section } from './html.js';
import { drawFigure, type Figure } from './panels.js';
import type { Outcome } from './runs.js';

type Steps<Result> = readonly (readonly Outcome<Result>[])[];
type FigureOf<Result> = (runs: readonly Outcome<Result>[]) => Figure;

/** The sections that hold charts. Each draws its figure once for every step; a `detail` starts folded away. */
export async function chartSections(scored: Steps<EvaluateResult>, trained: Steps<TrainResult>): Promise<Section[]> {
  const draw = createDraw();
  async function section<Result>(
    title: string,
    steps: Steps<Result>,
    figureOf: FigureOf<Result>,
    detail?: { summary: string; figureOf: FigureOf<Result> },
  ): Promise<Section[]> {
    const body: Content[] = [];
    for (const runs of steps) {
      const figure = await drawFigure(figureOf(runs), draw);
      if (figure) body.push(stepHeading(runs[0].step, steps), figure);
      const folded = detail && (await drawFigure(detail.figureOf(runs), draw));
      if (folded) body.push(markup`<details><summary>${detail.summary}</summary>${folded}</details>`);
    }
    return body.length > 0 ? [{ title, body }] : [];
  }
  const holdings = { summary: 'Holdings of each instrument', figureOf: holdingsFigure };
  return [
    ...(await section('Distribution of errors', scored, distributionFigure)),
    ...(await section('Tail of losses', scored, tailFigure)),
    ...(await section('Exposure over time', scored, exposureFigure)),
    ...(await section('Position against moneyness', scored, positionFigure, holdings)),
    ...(await section('Learning curves', trained, learningFigure)),
  ];
}
