export function isRecord(value: unknown): value is Readonly<Record<string, unknown>> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The value at `path` within plain data, or undefined. */
export function valueAt(data: unknown, ...path: readonly string[]): unknown {
  return path.reduce((value, key) => (isRecord(value) && Object.hasOwn(value, key) ? value[key] : undefined), data);
}

const MOST_ITEMS = 24;

/** Plain data on one line, much as YAML would write it. A long list is cut short, and says so. */
export function inline(data: unknown): string {
  if (Array.isArray(data)) {
    const rest = data.length > MOST_ITEMS ? [`… ${data.length - MOST_ITEMS} more in results.json`] : [];
    return `[${[...data.slice(0, MOST_ITEMS).map(inline), ...rest].join(', ')}]`;
  }
  if (!isRecord(data)) return String(data);
  const pairs = Object.entries(data).map(([key, value]) => `${key}: ${inline(value)}`);
  return pairs.length > 0 ? `{ ${pairs.join(', ')} }` : '{}';
}
