export type Rows = readonly (readonly string[])[];

export function fixed(value: number, digits: number): string {
  return value
    .toFixed(digits)
    .replace(/^-(?=[0.]*$)/, '')
    .replace('-', '−');
}

export function withError(value: number, standardError: number, digits: number): string {
  return `${fixed(value, digits)} ± ${fixed(standardError, digits)}`;
}

/** How far `value` lies above `base`, as a signed percentage. */
export function excess(value: number, base: number): string {
  const text = fixed(100 * (value / base - 1), 1);
  return `${text.startsWith('−') ? '' : '+'}${text}%`;
}

/** The first row is the header. The first column is text, and the others are numbers. */
export function markdown([header, ...rows]: Rows): string {
  const rule = header.map((_, column) => (column === 0 ? '---' : '--:'));
  return [header, rule, ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

/** Replaces what stands between `<!-- table: name -->` and `<!-- end -->`. Undefined when the page has no such place. */
export function placeTable(page: string, name: string, table: string): string | undefined {
  const opening = `<!-- table: ${name} -->`;
  const start = page.indexOf(opening);
  const end = page.indexOf('<!-- end -->', start);
  if (start < 0 || end < 0) return undefined;
  return `${page.slice(0, start)}${opening}\n\n${table}\n\n${page.slice(end)}`;
}
