import type { LineChart, Panel, Point } from '@longhedge/core';
import { groupBy, isNumber } from '@longhedge/core/presentation';
import { type Content, type Html, markup } from '../page/html.js';
import { paragraphs } from '../page/text.js';
import { fitAxis, LARGEST } from './axis.js';
import { type Draw, PENS, type Trace } from './vega.js';

interface Drawable extends Omit<Panel, 'lines'> {
  readonly traces: readonly (Trace & { readonly name: string })[];
}

/** The lines to a panel once there are more variants than pens. */
const LINES_WHEN_SPLIT = 4;

/** A longer line is thinned: a panel is not as many pixels wide. */
const MOST_POINTS = 300;

const isDrawable = (value: number): boolean => isNumber(value) && Math.abs(value) <= LARGEST;

/** The finite points. A long line keeps its ends, and the lowest and highest point of each stretch. */
function thin(points: readonly Point[] = []): Point[] {
  const finite = points.filter(({ x, y }) => isDrawable(x) && isDrawable(y));
  if (finite.length <= MOST_POINTS) return finite;
  const stretch = Math.ceil((2 * finite.length) / MOST_POINTS);
  const kept = new Set([finite[0], finite.at(-1)]);
  for (let start = 0; start < finite.length; start += stretch) {
    const sorted = finite.slice(start, start + stretch).sort((a, b) => a.y - b.y);
    kept.add(sorted[0]).add(sorted.at(-1));
  }
  return finite.filter((point) => kept.has(point));
}

/** Cuts a panel with more variants than pens into several. */
function split({ lines, ...panel }: Panel): Drawable[] {
  const series = lines.map((line, index) => ({ ...line, variant: line.variant ?? index }));
  const pens = series.some(({ variant }) => variant >= PENS.length) ? LINES_WHEN_SPLIT : PENS.length;
  return groupBy(series, ({ variant }) => Math.floor(variant / pens)).map((members) => ({
    ...panel,
    traces: members.map(({ name, variant, ...parts }) => {
      const line = thin(parts.points);
      const dots = [...thin(parts.dots), ...(line.length === 1 ? line : [])];
      return { name, pen: variant % pens, line, faint: thin(parts.faint), dots };
    }),
  }));
}

function pointsOf({ traces }: Drawable): Point[] {
  return traces.flatMap(({ line, faint, dots }) => [...line, ...faint, ...dots]);
}

function legend({ traces }: Drawable): Html {
  const items = traces.map(({ name, pen }) => {
    const { colour, dash } = PENS[pen];
    const line = markup`<path d="M0 4H22" stroke="${colour}" stroke-width="2" stroke-dasharray="${dash.join()}"/>`;
    return markup`<li><svg viewBox="0 0 22 8" aria-hidden="true">${line}</svg>${name}</li>`;
  });
  return markup`<ul class="legend">${items}</ul>`;
}

/** Up to four columns, in full rows where the count allows. */
function columnsFor(count: number): number {
  if (count <= 3) return count;
  return count % 4 !== 0 && (count % 3 === 0 || count === 5) ? 3 : 4;
}

/** The chart's caption and panels. A lone panel stands beside the caption. */
export async function drawLines(chart: LineChart, draw: Draw): Promise<Html> {
  const families = chart.panels.map(split);
  const panels = families.flat();
  const caption = paragraphs(chart.caption);
  const columns = Math.min(chart.columns ?? columnsFor(panels.length), panels.length);
  const everyPoint = panels.flatMap(pointsOf);
  const drawn: Html[] = [];
  for (const panel of panels) {
    // The pieces of a panel that was cut up keep its scales, so that they can be compared.
    const points = families.filter((family) => family.includes(panel)).flatMap((family) => family.flatMap(pointsOf));
    let plot: Content = markup`<p class="note">There is nothing to draw.</p>`;
    if (points.length > 0) {
      const x = fitAxis(
        chart.x,
        points.map((point) => point.x),
      );
      const y = fitAxis(
        panel.y ?? chart.y,
        (chart.sharedY ? everyPoint : points).map((point) => point.y),
      );
      const svg = await draw({ x, y, wide: columns <= 2, traces: panel.traces });
      plot = markup`<div class="plot" role="img" aria-label="${y.title} against: ${x.title}">${svg}</div>`;
    }
    const title = panel.title && markup`<strong>${panel.title}</strong>`;
    drawn.push(markup`<figure><figcaption>${title}${legend(panel)}</figcaption>${plot}</figure>\n`);
  }
  // Where every panel has the same legend, a window that shows several panels needs it only once.
  const key = legend(panels[0]);
  const keyed = panels.length > 2 && panels.every((panel) => legend(panel).source === key.source);
  const grid = markup`<div class="panels c${columns}${keyed && ' keyed'}">${drawn}</div>`;
  if (panels.length === 1 && !chart.caption?.length) return grid;
  if (panels.length === 1) return markup`<div class="beside"><div>${caption}</div>${grid}</div>`;
  const apart = chart.sharedY
    ? 'The panels share their vertical scale.'
    : 'Scales differ between panels: read the axes.';
  const scales = families.length === 1 ? 'The panels share their scales.' : apart;
  return markup`<div class="lead">${caption}<p class="note">${scales}</p>${keyed && key}</div>${grid}`;
}
