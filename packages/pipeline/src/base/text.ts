/** Text that is safe on one line of a terminal or a log: control codes and invisible characters are spelled out. */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}\u00a0\u202f]/gu,
    (character) => `\\u${character.codePointAt(0)?.toString(16).padStart(4, '0')}`,
  );
}

/** The message of whatever was thrown, on one line. */
export function messageOf(error: unknown): string {
  const message = typeof error === 'object' && error !== null && 'message' in error ? error.message : error;
  return String(message)
    .trim()
    .replace(/\s*\n\s*/g, ' ');
}

/** `1 run`, `2,000 paths`. `toLocaleString` would load locale data, which slows a validation noticeably. */
export function counted(count: number, noun: string): string {
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ',')} ${noun}${count === 1 ? '' : 's'}`;
}

/** What a run is called: its labels as written, joined by dots. Its id is the name of its folder. */
export function runName({
  id,
  labels,
}: {
  readonly id: string;
  readonly labels: Readonly<Record<string, string>>;
}): string {
  return Object.values(labels).join('.') || id;
}

const RUNS_LISTED = 3;

/** `a, b, c and 2 more`. */
export function listRuns(names: readonly string[]): string {
  const more = names.length > RUNS_LISTED ? ` and ${names.length - RUNS_LISTED} more` : '';
  return names.slice(0, RUNS_LISTED).join(', ') + more;
}

export function isRecord(value: unknown): value is Readonly<Record<string, unknown>> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
