import type { BarChart } from '@longhedge/core';
import { groupBy, isNumber, moneyNotation } from '@longhedge/core/presentation';
import { type Html, markup } from '../page/html.js';
import { drawEstimate } from '../page/table.js';
import { paragraphs } from '../page/text.js';
import { LARGEST } from './axis.js';
import { PENS } from './vega.js';

type Bar = BarChart['bars'][number];

/** A bar with its two ends on the axis. */
interface Span {
  readonly bar: Bar;
  readonly from: number;
  readonly to: number;
}

function spansOf(bars: readonly Bar[], stacks: boolean): Span[] {
  let level = 0;
  return bars.map((bar) => {
    const from = stacks && !bar.total ? level : 0;
    level = from + (isNumber(bar.value) && Math.abs(bar.value) <= LARGEST ? bar.value : 0);
    return { bar, from, to: level };
  });
}

/** Horizontal bars on one scale, each between its name and its value, so that long names need no room in the plot. */
export function drawBars({ kind, title, bars, caption }: BarChart): Html {
  const stacks = kind === 'waterfall';
  const groups = groupBy(bars, ({ group }) => group ?? '').map((members) => spansOf(members, stacks));
  const ends = groups.flat().map(({ to }) => to);
  const [low, high] = [Math.min, Math.max].map((pick) => ends.reduce((a, b) => pick(a, b), 0));
  const percent = (length: number): string => `${((100 * length) / (high - low || 1)).toFixed(2)}%`;
  const notation = moneyNotation(bars.map(({ value }) => value));
  const row = ({ bar, from, to }: Span): Html => {
    // Neither red nor green, since a rise may be a loss or a gain.
    const { colour } = PENS[!stacks || bar.total ? 0 : to < from ? 5 : 4];
    const [x, width, zero] = [Math.min(from, to) - low, Math.abs(to - from), -low].map(percent);
    return markup`<div>${bar.name}</div><svg aria-hidden="true"><rect x="${x}" y="15%" width="${width}" height="70%" fill="${colour}"/>
      <line x1="${zero}" x2="${zero}" y2="100%" stroke="#8793a1"/></svg>
      <div class="value">${drawEstimate({ ...bar, notation: bar.notation ?? notation })}</div>`;
  };
  const rows = groups.map((spans) => [
    spans[0].bar.group && markup`<strong>${spans[0].bar.group}</strong>`,
    spans.map(row),
  ]);
  return markup`${paragraphs(caption)}<figure class="bar-chart"><figcaption>${title}</figcaption><div class="bars">${rows}</div></figure>`;
}
