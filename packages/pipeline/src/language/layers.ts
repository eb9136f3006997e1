import { assign, drop, reportIdleDrop, type Assignment } from '../yaml/assignments.js';
import { keepHedgeKeys } from './draft.js';
import type { Findings, Report } from '../yaml/findings.js';
import { Workload } from './limits.js';
import type { Combination } from './matrix.js';
import { overlay } from '../yaml/overlay.js';
import { valuesAt, warnOfLevelledAxes, type Change } from './set-checks.js';
import { DEFAULTS, RUN_KEYS } from './settings.js';
import { childOf, fromValue, withEntry, withoutEntry, type MapNode } from '../yaml/tree.js';

/** The defaults beneath a pipeline. Its own `steps` replace the default ones, and do not add to them. */
function withDefaults(root: MapNode): MapNode {
  let result = root;
  for (const [key, value] of Object.entries(DEFAULTS)) {
    const own = childOf(root, key);
    if (own && key === 'steps') continue;
    const fallback = fromValue(value, own?.keyPlace ?? root.place);
    result = withEntry(result, key, own ? overlay(fallback, own, [key]) : fallback);
  }
  return result;
}

/** One run with its variants and `--set` laid in. The drops that found their key are added to `done`. */
function layRun(
  base: MapNode,
  { variants }: Combination,
  assignments: readonly Assignment[],
  done: Set<Assignment>,
  report: Report,
): { tree: MapNode; changes: Change[] } {
  let tree = base;
  let hasDropped = false;
  const take = (assignment: Assignment): void => {
    const rest = drop(tree, assignment.path);
    if (!rest) return;
    [tree, hasDropped] = [rest, true];
    done.add(assignment);
  };
  for (const variant of variants) {
    variant.drops.forEach(take);
    tree = overlay(tree, keepHedgeKeys(variant.overlay, report), []) as MapNode;
  }
  const changes = assignments.map((assignment) => {
    const before = valuesAt(tree, assignment.path);
    if (assignment.value) tree = keepHedgeKeys(assign(tree, assignment, report), report);
    else take(assignment);
    return { before, after: valuesAt(tree, assignment.path) };
  });
  return { tree: hasDropped ? withDefaults(tree) : tree, changes };
}

/** The tree of each run. Undefined when they pass a limit, which is known before any of them is checked. */
export function layRuns(
  root: MapNode,
  combinations: readonly Combination[],
  assignments: readonly Assignment[],
  findings: Findings,
): MapNode[] | undefined {
  const base = withDefaults(keepHedgeKeys(withoutEntry(root, 'matrix'), findings.report));
  const own = assignments.filter(({ path }) => RUN_KEYS.includes(path[0]));
  const workload = new Workload(childOf(root, 'matrix') ?? root, findings.report);
  const done = new Set<Assignment>();
  const trees: MapNode[] = [];
  const changesByRun: Change[][] = [];
  for (const combination of combinations) {
    const { tree, changes } = layRun(base, combination, own, done, findings.inRun(combination.id));
    if (!workload.admits(tree)) return undefined;
    trees.push(tree);
    changesByRun.push(changes);
  }
  for (const [index, assignment] of own.entries()) {
    const changes = changesByRun.map((each) => each[index]);
    warnOfLevelledAxes(assignment, changes, combinations, findings.warn);
  }
  // A key that only some runs have may be dropped from all. One that none has is a misspelling.
  const variants = new Set(combinations.flatMap((combination) => combination.variants));
  for (const each of [...own, ...[...variants].flatMap(({ drops }) => drops)]) {
    if (!each.value && !done.has(each) && trees.length > 0) reportIdleDrop(each, findings.report);
  }
  return trees;
}
