import type { Presentation } from '../presentation.js';
import { isRecord } from './plain-data.js';

/** Throws unless `value` has the right shape. `place` is the path to it, for the message. */
type Check = (value: unknown, place: string) => void;

const MOST = { parts: 1000, columns: 10_000, rows: 100_000, points: 1_000_000 };

function refuse(place: string, wanted: string): never {
  throw new TypeError(`${place} must be ${wanted}`);
}

const is =
  (wanted: string, holds: (value: unknown) => boolean): Check =>
  (value, place) =>
    holds(value) || refuse(place, wanted);
const oneOf = (...values: unknown[]): Check => is(`one of ${values.join(', ')}`, (value) => values.includes(value));
const optional =
  (check: Check): Check =>
  (value, place) =>
    value === undefined || check(value, place);
const list =
  (check: Check, most = MOST.rows): Check =>
  (value, place) => {
    if (!Array.isArray(value) || value.length > most) refuse(place, `a list of at most ${most} items`);
    for (const [index, item] of value.entries()) check(item, `${place}[${index}]`);
  };
function record(required: Record<string, Check>, others: Record<string, Check> = {}): Check {
  const fields = [
    ...Object.entries(required),
    ...Object.entries(others).map(([name, check]) => [name, optional(check)] as const),
  ];
  return (value, place) => {
    if (!isRecord(value)) refuse(place, 'an object');
    for (const [name, check] of fields) check(value[name], `${place}.${name}`);
  };
}
/** Picks the check by the value. */
const either =
  (choose: (value: unknown) => Check | false): Check =>
  (value, place) =>
    (choose(value) || undefined)?.(value, place);

/** JSON turns NaN into null, so a stored figure may be null. */
const isFigure = (value: unknown): boolean => typeof value === 'number' || value === undefined || value === null;
const whole = (most: number): Check =>
  is(
    `a whole number from 0 to ${most}`,
    (value) => Number.isInteger(value) && Number(value) >= 0 && Number(value) <= most,
  );

const string = is('a string', (value) => typeof value === 'string');
const number = is('a number', isFigure);
const flag = oneOf(true, false);
const stringOr = (check: Check): Check => either((value) => typeof value !== 'string' && check);
const falseOr = (check: Check): Check => either((value) => value !== false && check);

const MARKS = ['best', 'lower', 'higher', 'noise'];
const span = record({ text: string, style: oneOf('strong', 'code', 'small', 'line', 'tag', ...MARKS) });
const text: Check = either((value) => (Array.isArray(value) ? list(text) : isRecord(value) ? span : string));
const notation = record({
  unit: record({ size: is('above 0', (size) => Number(size) > 0), suffix: string }),
  decimals: whole(12),
});
const amount = { value: number, standardError: number, notation };
const estimate = record({}, { ...amount, mark: oneOf(...MARKS), tag: string });
const cell = either((value) => !isFigure(value) && (isRecord(value) && 'value' in value ? estimate : text));
const column = stringOr(record({ title: text }, { terminal: falseOr(string) }));
const points = list(record({ x: number, y: number }), MOST.points);
const axis = stringOr(record({ title: string, scale: oneOf('linear', 'from-zero', 'log', 'probability', 'years') }));
const line = record({ name: string }, { points, faint: points, dots: points, variant: whole(MOST.rows) });
const chart = { caption: list(text), folded: string };
const words = record({ text }, { terminal: falseOr(string) });
const bars = record(
  { title: string, bars: list(record({ name: string }, { ...amount, group: string, total: flag })) },
  chart,
);

const table: Check = (value, place) => {
  record({ columns: list(column, MOST.columns) })(value, place);
  const { length } = (value as { columns: unknown[] }).columns;
  if (length === 0) refuse(`${place}.columns`, 'a list of at least one column');
  const cells: Check = (row, at) =>
    Array.isArray(row) && row.length === length ? list(cell)(row, at) : refuse(at, `a list of ${length} cells`);
  const row = either((each) => (isRecord(each) ? record({ cells }, { group: string, label: string }) : cells));
  const terminal = falseOr(record({}, { title: string, standardErrors: flag }));
  record({ rows: list(row) }, { terminal, folded: string })(value, place);
};

const PROSE = {
  heading: words,
  paragraph: words,
  note: words,
  list: record({ items: list(text) }, { terminal: falseOr(list(string)) }),
  glossary: record({ terms: list(list(string, 2)) }),
};
const PARTS = {
  table,
  line: record(
    { x: axis, y: axis, panels: list(record({ lines: list(line) }, { title: string, y: axis }), MOST.columns) },
    { ...chart, sharedY: flag, columns: oneOf(2, 3) },
  ),
  bar: bars,
  waterfall: bars,
  ...PROSE,
};

const partsOf = (kinds: Record<string, Check>): Check =>
  list((value, place) => {
    record({ kind: oneOf(...Object.keys(kinds)) })(value, place);
    kinds[(value as { kind: string }).kind](value, place);
  }, MOST.parts);

const order = is('a number', Number.isFinite);
const section = record(
  { title: string, parts: partsOf(PARTS) },
  { before: partsOf(PROSE), after: partsOf(PROSE), order },
);
const answer = record({ paragraphs: list(text, MOST.parts) }, { order });

/** Throws a `TypeError` that names the first wrong place in what a `present` returned for the runs with these ids. */
export function checkPresentation(value: unknown, runs: readonly string[]): asserts value is Presentation {
  const ids = new Set<unknown>(runs);
  const figure = record(
    { run: is('the id of one of the runs', (id) => ids.has(id)), name: string },
    { value: stringOr(number), standardError: number },
  );
  record({ sections: list(section, MOST.parts) }, { answer, figures: list(figure, MOST.points), ownRow: flag })(
    value,
    'presentation',
  );
}
