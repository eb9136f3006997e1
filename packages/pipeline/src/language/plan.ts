import type { RunSpec } from '@longhedge/engine';
import type { PipelineInput, RunOptions } from '../options.js';
import { catalogueOf } from '../registry/catalogue.js';
import { loadPlugins, type PluginSource } from '../registry/load.js';
import { assign, parseAssignments } from './assignments.js';
import { crossCheck, specOf } from './cross-check.js';
import { readDocument, type Document } from './document.js';
import { keepHedgeKeys, readDraft } from './draft.js';
import { Findings, type Report } from './findings.js';
import { blameVariant, expandMatrix } from './matrix.js';
import { overlay } from './overlay.js';
import { checkValue } from './parameters.js';
import { DEFAULTS, OPTIONS, RUN_KEYS } from './settings.js';
import { childOf, descend, fromValue, withEntry, type MapNode } from './tree.js';

export interface PlannedRun {
  readonly id: string;
  readonly labels: Readonly<Record<string, string>>;
  readonly spec: RunSpec;
  /** Where each of its values was written. */
  readonly tree: MapNode;
}

/** A pipeline without mistakes. */
export interface Plan extends Omit<Document, 'root'> {
  readonly sources: readonly PluginSource[];
  readonly runs: readonly PlannedRun[];
}

function checkOptions(options: RunOptions, report: Report): void {
  for (const key of Object.keys(OPTIONS.properties) as (keyof typeof OPTIONS.properties)[]) {
    if (options[key] === undefined) continue;
    const node = fromValue(options[key], { flag: `--${key}` });
    checkValue(node, OPTIONS, [key], (place, _key, message) => report(place, [], message));
  }
}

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

/** Reads a pipeline, loads its plug-ins and checks each of its runs. Rejects with a `PipelineError`. */
export async function createPlan(input: PipelineInput, options: RunOptions): Promise<Plan> {
  const findings = new Findings();
  checkOptions(options, findings.report);
  const assignments = parseAssignments(options.set ?? [], findings.report);
  const document = readDocument(input, assignments, findings.report);
  if (!document) throw findings.toError();

  const { root, ...header } = document;
  const sources = await loadPlugins(header.plugins, header.directory, (index, message) =>
    findings.report(descend(root, ['plugins', index]).node.place, ['plugins', index], message),
  );
  const catalogue = catalogueOf(sources);
  const base = withDefaults(keepHedgeKeys(root, findings.report));
  const combinations = expandMatrix(childOf(root, 'matrix'), findings.report);
  const blame = blameVariant(combinations);

  const runs = combinations.map(({ id, variants }): PlannedRun => {
    const report = findings.inRun(id);
    let tree = base;
    for (const variant of variants) tree = overlay(tree, keepHedgeKeys(variant.overlay, report), []) as MapNode;
    for (const assignment of assignments) {
      if (RUN_KEYS.includes(assignment.path[0])) tree = keepHedgeKeys(assign(tree, assignment, report), report);
    }
    const spec = specOf(readDraft(tree, catalogue, report), header.directory);
    crossCheck(spec, tree, catalogue, findings.inRun(id, blame));
    return { id, labels: Object.fromEntries(variants.map(({ axis, label }) => [axis, label])), spec, tree };
  });
  if (!findings.isEmpty) throw findings.toError(runs.length);
  return { ...header, sources, runs };
}
