import { canonicalJson, type LineChart, type Part, type Prose, type Section as StepSection } from '@longhedge/core';
import { groupBy, SEPARATOR } from '@longhedge/core/presentation';
import { drawBars } from '../charts/bars.js';
import { drawLines } from '../charts/lines.js';
import { createDraw, type Draw } from '../charts/vega.js';
import { type Content, markup, type Section } from '../page/html.js';
import { drawTable } from '../page/table.js';
import { drawProse } from '../page/text.js';
import type { PresentedStep } from '../results/present.js';

export const DEFAULT_ORDER = 50;

/** What one step adds to a section of the page. */
type Contribution = StepSection & Pick<PresentedStep, 'step' | 'type' | 'plain'>;

async function drawPart(part: Part, draw: Draw): Promise<Content> {
  const fold = (folded: string | undefined, body: Content): Content =>
    folded ? markup`<details><summary>${folded}</summary>${body}</details>` : body;
  switch (part.kind) {
    case 'table':
      return fold(part.folded, drawTable(part));
    case 'line':
      return fold(part.folded, await drawLines(part, draw));
    case 'bar':
    case 'waterfall':
      return fold(part.folded, drawBars(part));
    default:
      return drawProse(part);
  }
}

/** Line charts that differ only in their panels become one, whose panels are named by their step too. */
function joinCharts(contributions: readonly Contribution[]): LineChart[] {
  const charts = contributions.flatMap(({ step, parts }) =>
    (parts as LineChart[]).map((chart) => ({
      ...chart,
      panels: chart.panels.map((panel) => ({ ...panel, title: [step, panel.title].filter(Boolean).join(SEPARATOR) })),
    })),
  );
  return groupBy(charts, ({ x, y, sharedY, columns, caption, folded }) =>
    canonicalJson([x, y, sharedY, columns, caption, folded]),
  ).map((same) => ({
    ...same[0],
    panels: same.flatMap(({ panels }) => panels),
  }));
}

/** The parts of a section, under a heading for each step unless it is clear whose they are. */
function partsOf(contributions: readonly Contribution[]): Part[] {
  const several = contributions.length > 1;
  if (several && contributions.every(({ parts }) => parts.every(({ kind }) => kind === 'line')))
    return joinCharts(contributions);
  return contributions.flatMap(({ step, type, plain, parts }): readonly Part[] => {
    const ofType = plain ? [', of type ', { text: type, style: 'code' } as const] : '';
    return several || plain
      ? [{ kind: 'heading', text: ['Step ', { text: step, style: 'code' }, ofType] }, ...parts]
      : parts;
  });
}

const once = (all: readonly Prose[]): Prose[] => groupBy(all, canonicalJson).map(([first]) => first);

/** What the steps present. Their sections of one title are joined. */
export async function stepSections(presented: readonly PresentedStep[]): Promise<Section[]> {
  const draw = createDraw();
  const all = presented
    .flatMap(({ step, type, plain, sections }) => sections.map((section) => ({ ...section, step, type, plain })))
    .sort((a, b) => (a.order ?? DEFAULT_ORDER) - (b.order ?? DEFAULT_ORDER));
  const sections: Section[] = [];
  for (const same of groupBy(all, ({ title }) => title)) {
    const [before, after] = (['before', 'after'] as const).map((side) =>
      once(same.flatMap((each) => each[side] ?? [])),
    );
    const body: Content[] = [];
    for (const part of [...before, ...partsOf(same), ...after]) body.push(await drawPart(part, draw));
    sections.push({ title: same[0].title, body });
  }
  return sections;
}
