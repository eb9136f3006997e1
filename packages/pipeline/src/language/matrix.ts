import type { Place } from '../base/mistakes.js';
import { plainRunIds, runIds } from './run-ids.js';
import { parseDrops, type Assignment } from '../yaml/assignments.js';
import type { Blame, Report } from '../yaml/findings.js';
import { keepKnownKeys } from '../yaml/parameters.js';
import { PIPELINE_KEYS, RUN_KEYS } from './settings.js';
import { childrenOf, emptyMap, isNull, show, withoutEntry, type MapNode, type Node } from '../yaml/tree.js';

const MOST_RUNS = 1000;
const MOST_AXES = 20;
const WHOLE_PIPELINE = 'holds for the whole pipeline, so a variant cannot change it';

export interface Variant {
  readonly axis: string;
  readonly label: string;
  /** What it takes out, before its overlay is laid on. */
  readonly drops: readonly Assignment[];
  readonly overlay: MapNode;
}

/** One variant from each axis. */
export interface Combination {
  readonly id: string;
  /** The id without signs and symbols, under which a stored study may hold the run. */
  readonly plainId: string;
  readonly variants: readonly Variant[];
}

function readVariant(axis: string, label: string, node: Node, report: Report): Variant {
  const path = ['matrix', axis, label];
  if (node.kind !== 'map') {
    if (!isNull(node)) report(node.place, path, `must be a mapping of the keys to change, not ${show(node)}`);
    return { axis, label, drops: [], overlay: emptyMap(node) };
  }
  const entries = new Map(node.entries);
  for (const [key, { keyPlace, place }] of node.entries) {
    if (!PIPELINE_KEYS.includes(key)) continue;
    report(keyPlace ?? place, [...path, key], WHOLE_PIPELINE);
    entries.delete(key);
  }
  const known = keepKnownKeys({ ...node, entries }, [...RUN_KEYS, 'drop'], path, report);
  const dropped = known.entries.get('drop');
  const drops = (dropped ? parseDrops(dropped, [...path, 'drop'], report) : []).filter((each) => {
    if (PIPELINE_KEYS.includes(each.path[0])) report(each.place, each.path, WHOLE_PIPELINE);
    return !PIPELINE_KEYS.includes(each.path[0]);
  });
  return { axis, label, drops, overlay: withoutEntry(known, 'drop') };
}

function readAxes(matrix: Node | undefined, report: Report): Variant[][] {
  if (!matrix || isNull(matrix)) return [];
  const example = '{ mse: { loss: { type: mse } }, semi: { loss: { type: semi-mse } } }';
  if (matrix.kind !== 'map') {
    report(matrix.place, ['matrix'], `must be a mapping of axes, such as method: ${example}, not ${show(matrix)}`);
    return [];
  }
  return [...matrix.entries].flatMap(([axis, node]) => {
    if (node.kind === 'map' && node.entries.size > 0) {
      return [[...node.entries].map(([label, variant]) => readVariant(axis, label, variant, report))];
    }
    report(node.place, ['matrix', axis], `must name its variants, such as ${example}, not ${show(node)}`);
    return [];
  });
}

/** Every run of a matrix; the last axis changes fastest. Without a matrix there is one run, called `run`. */
export function expandMatrix(matrix: Node | undefined, report: Report): Combination[] {
  const axes = readAxes(matrix, report);
  const count = axes.reduce((product, axis) => product * axis.length, 1);
  if (matrix && (count > MOST_RUNS || axes.length > MOST_AXES)) {
    const excess =
      axes.length > MOST_AXES
        ? `has ${axes.length} axes, and the limit is ${MOST_AXES}`
        : `makes ${count} runs, and the limit is ${MOST_RUNS}`;
    report(matrix.keyPlace ?? matrix.place, ['matrix'], excess);
    return [];
  }
  const rows = axes.reduce<Variant[][]>((all, axis) => all.flatMap((row) => axis.map((each) => [...row, each])), [[]]);
  const labels = rows.map((variants) => variants.map(({ label }) => label));
  const [ids, plainIds] = [runIds(labels), plainRunIds(labels)];
  return rows.map((variants, index) => ({ variants, id: ids[index], plainId: plainIds[index] }));
}

function holds(node: Node, place: Place): boolean {
  return node.place === place || node.keyPlace === place || childrenOf(node).some(([, child]) => holds(child, place));
}

/** Blames the variant that all the runs with a mistake have in common, unless the mistake already lies in one. */
export function blameVariant(combinations: readonly Combination[]): Blame {
  return (place, runs) => {
    const affected = combinations.filter(({ id }) => runs.has(id));
    const variants = [...new Set(affected.flatMap((combination) => combination.variants))];
    if (place.line === undefined || variants.some(({ overlay }) => holds(overlay, place))) return undefined;
    const culprit = variants.find(
      (variant) =>
        variant.overlay.entries.size + variant.drops.length > 0 &&
        affected.every((combination) => combination.variants.includes(variant)) &&
        combinations.some((combination) => !combination.variants.includes(variant)),
    );
    return culprit?.overlay.keyPlace;
  };
}
