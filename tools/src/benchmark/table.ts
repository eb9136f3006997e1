import { median } from './statistics.js';

const THREE_FIGURES = new Intl.NumberFormat('en-US', { minimumSignificantDigits: 3, maximumSignificantDigits: 3 });

export function figure(value: number): string {
  return THREE_FIGURES.format(value);
}

/** The median and, when there are several samples, their range. */
export function withSpread(samples: readonly number[], scale = 1): string {
  const [middle, least, most] = [median(samples), Math.min(...samples), Math.max(...samples)].map((x) =>
    figure(x * scale),
  );
  return samples.length > 1 ? `${middle} (${least}–${most})` : middle;
}

/** A Markdown table that also lines up in a terminal: the first column to the left, the others to the right. */
export function table(header: readonly string[], rows: readonly (readonly string[])[]): string {
  const widths = header.map((title, column) => Math.max(3, title.length, ...rows.map((row) => row[column].length)));
  const rule = widths.map((width, column) => (column === 0 ? '-' : ':').padStart(width, '-'));
  const pad = (cell: string, column: number): string =>
    column === 0 ? cell.padEnd(widths[0]) : cell.padStart(widths[column]);
  return [header, rule, ...rows].map((row) => `| ${row.map(pad).join(' | ')} |`).join('\n');
}
