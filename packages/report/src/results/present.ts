import type { Comparison, Outcome, Part, Plugin, Presentation, Results, StepResult } from '@longhedge/core';
import { arrange, checkPresentation, groupBy } from '@longhedge/core/presentation';
import { BUILT_IN_STEPS, builtInOf } from './built-in.js';
import { plainFigures, presentPlainly } from './plain.js';

/** What one step key shows of the runs that finished it. */
export interface PresentedStep extends Presentation {
  readonly step: string;
  readonly type: string;
  /** The ids of those runs. */
  readonly runs: readonly string[];
  /** Whether its results are shown as it gave them. */
  readonly plain: boolean;
  /** Why its own `present` could not be used. */
  readonly fault?: string;
}

type Step = Plugin<'step'>;

/** A stored result with the plug-in that presents it. `rest` holds the fields that a stand-in presenter leaves. */
interface Assigned {
  readonly outcome: Outcome<StepResult>;
  readonly presenter?: Step;
  readonly rest?: Outcome;
}

/** What the runner adds to a step's result. */
const MARKS = ['type', 'replacesBuiltIn'];

function without(outcome: Outcome, fields: readonly string[]): Outcome {
  const entries = Object.entries(outcome.result).filter(([name]) => !fields.includes(name));
  return { ...outcome, result: Object.fromEntries(entries) };
}

/** A `recognise` that throws has not recognised the result. */
function fieldsTaken(step: Step, result: StepResult): string[] | undefined {
  try {
    const fields = step.present && step.recognise?.(result);
    return fields && [...fields];
  } catch {
    return undefined;
  }
}

function assign(outcome: Outcome<StepResult>, outside: readonly Step[]): Assigned {
  const own = builtInOf(outcome.result) ?? outside.find(({ type }) => type === outcome.result.type);
  if (own?.present) return { outcome, presenter: own };
  for (const presenter of [...BUILT_IN_STEPS, ...outside]) {
    const fields = fieldsTaken(presenter, outcome.result);
    if (fields) return { outcome, presenter, rest: without(outcome, [...MARKS, ...fields]) };
  }
  return { outcome };
}

function isEmpty(part: Part): boolean {
  if (part.kind === 'table') return part.rows.length === 0;
  if (part.kind === 'line') return part.panels.every(({ lines }) => lines.length === 0);
  return (part.kind === 'bar' || part.kind === 'waterfall') && part.bars.length === 0;
}

async function presentStep(
  assigned: readonly Assigned[],
  comparisons: readonly Comparison[],
): Promise<PresentedStep[]> {
  const outcomes = assigned.map(({ outcome }) => outcome);
  const [{ presenter }] = assigned;
  const [
    {
      step,
      result: { type },
    },
  ] = outcomes;
  const runs = outcomes.map(({ run }) => run.id);
  const bare = outcomes.map((outcome) => without(outcome, MARKS));
  const plainly = (some: readonly Outcome[], fault?: string): PresentedStep => ({
    ...presentPlainly(some, type, fault ? [fault] : []),
    ...{ step, type, runs, plain: true, fault },
  });
  if (!presenter?.present) return [plainly(bare)];
  try {
    // The plug-in gets copies, so that it cannot change what is stored.
    const given = structuredClone({ outcomes, comparisons: comparisons.filter((each) => each.step === step) });
    const presentation = await presenter.present(given.outcomes as Outcome<never>[], {
      comparisons: given.comparisons,
    });
    checkPresentation(presentation, runs);
    const { figures = plainFigures(bare), answer, ownRow } = presentation;
    const sections = presentation.sections
      .map((section) => ({ ...section, parts: section.parts.filter((part) => !isEmpty(part)) }))
      .filter(({ parts }) => parts.length > 0);
    const rest = assigned.flatMap((each) => (each.rest && Object.keys(each.rest.result).length > 0 ? [each.rest] : []));
    return [
      { step, type, runs, plain: false, sections, answer, figures, ownRow },
      ...(rest.length > 0 ? [plainly(rest)] : []),
    ];
  } catch (error) {
    const cause = String(Object(error).message ?? error);
    return [
      plainly(
        bare,
        `the plug-in "${presenter.type}" could not present the step ${step}, so its plain figures are shown: ${cause}`,
      ),
    ];
  }
}

/**
 * What each step of a study shows, in the order of the steps. `steps` are the outside plug-ins; the built-in ones are
 * always known. A step without a working `present` gets its plain figures.
 */
export async function presentResults(
  { runs, comparisons }: Pick<Results, 'runs' | 'comparisons'>,
  steps: readonly Step[] = [],
): Promise<PresentedStep[]> {
  const assigned = arrange(runs).flatMap((placed) =>
    Object.entries(placed.run.steps).map(([step, result]) => assign({ ...placed, step, result }, steps)),
  );
  const presented: PresentedStep[] = [];
  for (const sameKey of groupBy(assigned, ({ outcome }) => outcome.step)) {
    for (const same of groupBy(sameKey, ({ outcome, presenter }) => presenter ?? outcome.result.type)) {
      presented.push(...(await presentStep(same, comparisons)));
    }
  }
  return presented;
}
