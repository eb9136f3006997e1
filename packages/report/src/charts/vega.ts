import type { Point } from '@longhedge/core';
import type { View } from 'vega';
import type { TopLevelSpec } from 'vega-lite';
import type { Axis } from './axis.js';
import { Html } from '../page/html.js';

/**
 * Colours of Okabe and Ito's palette, which readers with any common colour blindness can tell apart. The dashes do
 * the same in black and white.
 */
export const PENS: readonly { readonly colour: string; readonly dash: readonly number[] }[] = [
  { colour: '#0072b2', dash: [1, 0] },
  { colour: '#d55e00', dash: [6, 2.5] },
  { colour: '#009e73', dash: [2, 2] },
  { colour: '#cc79a7', dash: [8, 2, 2, 2] },
  { colour: '#e69f00', dash: [12, 3] },
  { colour: '#56b4e9', dash: [4, 4] },
];

/** Vega gets numbers, and axis titles as the values of signals. The names of lines stay in the page. */
export interface Trace {
  /** An index into `PENS`. */
  readonly pen: number;
  readonly line: readonly Point[];
  /** A second, pale line. */
  readonly faint: readonly Point[];
  readonly dots: readonly Point[];
}

export interface Chart {
  readonly x: Axis;
  readonly y: Axis;
  readonly wide: boolean;
  readonly traces: readonly Trace[];
}

/** Fixed, so that panels line up and no text has to be measured. */
const PADDING = { left: 60, right: 16, top: 28, bottom: 42 };
const SIZES = { wide: { width: 384, height: 200 }, narrow: { width: 224, height: 165 } };

/** What may differ between charts of one specification is a parameter. */
function specification({ x, y, wide }: Chart): TopLevelSpec {
  const position = (field: 'x' | 'y', { log, format }: Axis): object => ({
    field,
    type: 'quantitative',
    scale: { ...(log ? { type: 'log' } : { zero: false }), domain: { expr: `${field}Domain` }, nice: false },
    axis: { title: { signal: `${field}Title` }, values: { signal: `${field}Ticks` }, format, tickCount: 20 },
  });
  const [across, up] = [position('x', x), position('y', y)];
  const pen = (range: readonly unknown[]): object => ({
    field: 'pen',
    type: 'nominal',
    scale: { domain: PENS.map((_, index) => index), range },
    legend: null,
  });
  const encoding = { x: across, y: up, color: pen(PENS.map(({ colour }) => colour)) };
  const zero = { type: 'rule', color: '#8793a1' } as const;
  return {
    ...SIZES[wide ? 'wide' : 'narrow'],
    padding: PADDING,
    autosize: 'none',
    params: ['x', 'y'].flatMap((field) => [
      { name: `${field}Domain`, value: [1, 2] },
      { name: `${field}Ticks`, value: [] },
      { name: `${field}Title`, value: '' },
    ]),
    layer: [
      { data: { name: 'xZero' }, mark: zero, encoding: { x: across } },
      { data: { name: 'yZero' }, mark: zero, encoding: { y: up } },
      { data: { name: 'faint' }, mark: { type: 'line', order: false, strokeWidth: 1, opacity: 0.35 }, encoding },
      {
        data: { name: 'line' },
        mark: { type: 'line', order: false, strokeWidth: 1.7, strokeJoin: 'round' },
        encoding: { ...encoding, strokeDash: pen(PENS.map(({ dash }) => dash)) },
      },
      { data: { name: 'dots' }, mark: { type: 'circle', size: 36, opacity: 1 }, encoding },
    ],
    config: {
      aria: false,
      view: { stroke: null },
      axis: { gridColor: '#e9edf1', domainColor: '#b7c0cb', ticks: false, labelPadding: 6, titleFontWeight: 400 },
      axisX: { labelFlush: false, labelOverlap: false, titleY: 24 },
      axisY: { labelOverlap: false, titleAngle: 0, titleAlign: 'left', titleX: -PADDING.left, titleY: -12 },
    },
  };
}

/** Drops from a tag what only an interactive chart needs and what the page's style sheet sets, and rounds to a tenth of a pixel. */
function compact(tag: string): string {
  return tag
    .replace(/<path class="(?:back|fore)ground"[^>]*>/g, '')
    .replace(
      / (?:xmlns(?::xlink)?|version|class|role|aria-[a-z]+|pointer-events|font-[a-z]+|opacity(?=="1"))="[^"]*"/g,
      '',
    )
    .replace(/ (?:d|transform)="[^"]*"/g, (attribute) => attribute.replace(/(\.\d)\d+(?![\de])/g, '$1'))
    .replace(/(<text[^>]*) fill="[^"]*"/g, '$1');
}

/** Draws a chart as inline SVG. One call must end before the next begins. */
export type Draw = (chart: Chart) => Promise<Html>;

/** Compiling a specification costs far more than drawing it, so charts that have the same one share a view. */
export function createDraw(): Draw {
  const views = new Map<string, View>();
  return async (chart) => {
    // In turn: the two share modules, which Jest's loader cannot link for both at once.
    const vega = await import('vega');
    const { compile } = await import('vega-lite');
    const spec = specification(chart);
    const key = JSON.stringify(spec);
    const view = views.get(key) ?? new vega.View(vega.parse(compile(spec).spec), { renderer: 'none' });
    views.set(key, view);
    for (const field of ['x', 'y'] as const) {
      const { domain, ticks, title } = chart[field];
      view.signal(`${field}Domain`, domain).signal(`${field}Ticks`, ticks).signal(`${field}Title`, title);
      view.data(`${field}Zero`, domain[0] < 0 && domain[1] > 0 ? [{ [field]: 0 }] : []);
    }
    for (const part of ['faint', 'line', 'dots'] as const) {
      const rows = chart.traces.flatMap((trace) =>
        trace[part].map(({ x, y }) => ({ pen: trace.pen, x: x / chart.x.unit, y: y / chart.y.unit })),
      );
      view.data(part, rows);
    }
    return new Html((await view.toSVG()).replace(/<[^>]*>/g, compact));
  };
}
