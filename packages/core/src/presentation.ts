import type { Comparison, RunResult } from './results.js';

/** A run with its place in the matrix. */
export interface PlacedRun {
  readonly run: RunResult;
  /** Its variants on all axes but the last; empty where there are none. */
  readonly group: string;
  /** Tells groups apart even when their titles read alike. */
  readonly groupKey: string;
  /** Its variant on the last axis. */
  readonly name: string;
  /** The group and the name together. */
  readonly fullName: string;
  /** The index of that variant on the last axis, which picks its colour. */
  readonly variant: number;
}

/** A run with the stored result of one of its steps. `step` is the step's key. */
export interface Outcome<Result = Readonly<Record<string, unknown>>> extends PlacedRun {
  readonly step: string;
  readonly result: Result;
}

/** `small` and `line` take a line of their own. The last five are the marks that cells can have. */
export type Style = 'strong' | 'code' | 'small' | 'line' | 'tag' | 'best' | 'lower' | 'higher' | 'noise';

/** Text is never read as markup. */
export type Text = string | { readonly text: string; readonly style: Style } | readonly Text[];

/** How a number is written: divided by `unit.size`, with `decimals` from 0 to 12, and then `unit.suffix`. */
export interface Notation {
  readonly unit: { readonly size: number; readonly suffix: string };
  readonly decimals: number;
  /** Whether the terminal uses it too, in place of four significant digits. */
  readonly fixed?: boolean;
}

/** A number in a table. One that is missing or not finite is shown as a dash. */
export interface Estimate {
  readonly value: number | undefined;
  readonly standardError?: number;
  /** When left out: whole numbers in full, and others to about four digits. */
  readonly notation?: Notation;
  /** `best` highlights it. The others judge a difference against its noise, and give it a sign. */
  readonly mark?: 'best' | 'lower' | 'higher' | 'noise';
  /** A short label before the number, in the report. */
  readonly tag?: string;
}

export type Cell = Text | number | Estimate | undefined;

/** `terminal` is another title for the terminal, or `false` to leave the column out there. */
export type Column = string | { readonly title: Text; readonly terminal?: string | false };

/**
 * A cell for each column; the first names the row. The report puts rows under the heading of their `group`. The
 * terminal has no headings, and shows `label` in place of the first cell.
 */
export type Row =
  readonly Cell[] | { readonly cells: readonly Cell[]; readonly group?: string; readonly label?: string };

export interface Table {
  readonly kind: 'table';
  readonly columns: readonly Column[];
  readonly rows: readonly Row[];
  /** `false` keeps it to the report. Its `title` on the terminal is otherwise that of its section. */
  readonly terminal?: false | { readonly title?: string; readonly standardErrors?: boolean };
  /** The report hides it behind this text until it is clicked. */
  readonly folded?: string;
}

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** A title alone gives a linear scale. `log` is linear unless every value is positive. `years` has whole ticks. */
export type ChartAxis =
  string | { readonly title: string; readonly scale: 'linear' | 'from-zero' | 'log' | 'probability' | 'years' };

export interface Line {
  readonly name: string;
  readonly points?: readonly Point[];
  /** A second, pale line. */
  readonly faint?: readonly Point[];
  readonly dots?: readonly Point[];
  /** Lines of one variant look alike in every panel. When left out, it is the line's index. */
  readonly variant?: number;
}

export interface Panel {
  readonly title?: string;
  /** In place of the chart's. */
  readonly y?: ChartAxis;
  readonly lines: readonly Line[];
}

interface Chart {
  /** Paragraphs on what it shows and how to read it. */
  readonly caption?: readonly Text[];
  readonly folded?: string;
}

/** One plot for each panel. */
export interface LineChart extends Chart {
  readonly kind: 'line';
  readonly x: ChartAxis;
  readonly y: ChartAxis;
  readonly panels: readonly Panel[];
  /** Whether all panels have the same vertical scale. */
  readonly sharedY?: boolean;
  /** How many panels stand in a row, where they belong together. */
  readonly columns?: 2 | 3;
}

/** In a waterfall each bar starts where the one before it in its group ends, except a `total`, which starts at zero. */
export interface BarChart extends Chart {
  readonly kind: 'bar' | 'waterfall';
  /** What the bars measure. */
  readonly title: string;
  readonly bars: readonly (Pick<Estimate, 'value' | 'standardError' | 'notation'> & {
    readonly name: string;
    readonly group?: string;
    readonly total?: boolean;
  })[];
}

/** The terminal shows a `note` and a `list`, unless `terminal` is `false` or gives other words. */
export type Prose =
  | { readonly kind: 'heading' | 'paragraph' | 'note'; readonly text: Text; readonly terminal?: string | false }
  | { readonly kind: 'list'; readonly items: readonly Text[]; readonly terminal?: readonly string[] | false }
  | { readonly kind: 'glossary'; readonly terms: readonly (readonly [term: string, meaning: string])[] };

export type Part = Table | LineChart | BarChart | Prose;

/** The report joins the sections of several steps that have one title. A section without parts is left out. */
export interface Section {
  readonly title: string;
  readonly parts: readonly Part[];
  /** For the report alone, before and after the parts. What several steps repeat is shown once. */
  readonly before?: readonly Prose[];
  readonly after?: readonly Prose[];
  /** Lower comes first in the report: 50 when left out. Built-in tables are below that, and built-in charts above. */
  readonly order?: number;
}

/** A cell of `results.csv`. `run` is the id of its run. */
export interface Figure {
  readonly run: string;
  readonly name: string;
  readonly value: number | string | undefined;
  readonly standardError?: number;
}

export interface Presentation {
  readonly sections: readonly Section[];
  /**
   * What the step found, in a few plain sentences. The report opens with the answers of all steps, by their `order`:
   * 50 when left out, and the built-in ones are below that.
   */
  readonly answer?: { readonly paragraphs: readonly Text[]; readonly order?: number };
  /** They go into the columns `steps.<key>.<name>` of each row of their run. When left out: the plain figures. */
  readonly figures?: readonly Figure[];
  /** Whether the step has a row of its own in `results.csv`. Its figures then stand there, under their bare names. */
  readonly ownRow?: boolean;
}

/**
 * A pure function of the outcomes of one step key, one for each run that finished it, in the order of the runs.
 * `comparisons` are those of that key.
 */
export type Presenter<Result = Readonly<Record<string, unknown>>> = (
  outcomes: readonly Outcome<Result>[],
  study: { readonly comparisons: readonly Comparison[] },
) => Presentation | Promise<Presentation>;
