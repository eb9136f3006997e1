import { markup, type Section, table } from './html.js';
import { layoutOf } from './layout.js';
import { inline, leaves } from './plain.js';
import { type Entry, groupBy } from './runs.js';
import { STEP_SHAPES } from './shape.js';

function plainly(value: unknown): string {
  return inline(typeof value === 'number' && !Number.isInteger(value) ? Number(value.toPrecision(6)) : value);
}

/** The results of steps that the report has no layout for, name by name. */
export function otherStepsSection(entries: readonly Entry[]): Section | undefined {
  const outcomes = entries.flatMap(({ run, fullName }) =>
    Object.entries(run.steps)
      .filter(([, result]) => !Object.hasOwn(STEP_SHAPES, layoutOf(result)))
      .map(([step, { type, ...values }]) => ({ fullName, step, type, values })),
  );
  if (outcomes.length === 0) return undefined;
  const tables = groupBy(outcomes, ({ step, type }) => JSON.stringify([step, type])).map((same) => {
    const groups = same.map(({ fullName, values }) => {
      const rows = leaves(values).map(({ path, value }) => [path.join('.'), plainly(value)]);
      return { title: fullName, rows: rows.length > 0 ? rows : [['No values', '']] };
    });
    return markup`<h3>Step <code>${same[0].step}</code>, of type <code>${same[0].type}</code></h3>
      ${table('words', ['Result', 'Value'], groups)}`;
  });
  return { title: 'Other steps', body: [markup`<p>These results are shown as their steps gave them.</p>`, tables] };
}
