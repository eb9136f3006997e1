import type { InputError } from '@longhedge/core';
import type { RunSpec } from '@longhedge/engine';
import { MarketFitter } from '../fit/fit-markets.js';
import { diskSource, fileReader, type FileSource, type KnownFile } from '../inputs/files.js';
import { Loader, type Loads, type Remark } from '../inputs/loader.js';
import { policyLocator } from '../inputs/policies.js';
import { MISTAKES_SHOWN } from '../base/mistakes.js';
import type { PipelineInput, RunOptions } from '../base/options.js';
import { catalogueOf } from '../registry/catalogue.js';
import { loadPlugins, type PluginSource } from '../registry/load.js';
import { precedenceNotes } from '../registry/precedence.js';
import { parseAssignments } from '../yaml/assignments.js';
import { crossCheck, reportInputError, specOf } from '../language/cross-check.js';
import { readDocument, type Document } from '../language/document.js';
import { readDraft } from '../language/draft.js';
import { Findings, type Report } from '../yaml/findings.js';
import { layRuns } from '../language/layers.js';
import { blameVariant, expandMatrix, type Combination } from '../language/matrix.js';
import { checkValue } from '../yaml/parameters.js';
import { withoutReserved } from '../language/reserved.js';
import { OPTIONS } from '../language/settings.js';
import { childOf, descend, fromValue, type MapNode } from '../yaml/tree.js';
import { unusualValues } from './usual.js';

export interface PlannedRun extends Pick<Combination, 'id' | 'plainId'> {
  readonly labels: Readonly<Record<string, string>>;
  /** The labels in the order of the axes, which an object does not keep for names that are numbers. */
  readonly labelList: readonly string[];
  readonly spec: RunSpec;
  /** Where each of its values was written. */
  readonly tree: MapNode;
  /** The files that its plug-ins read. */
  readonly files: readonly KnownFile[];
  /** Those that its markets were fitted to. A runner does not need them: the numbers stand in the market's block. */
  readonly fittedFiles: readonly KnownFile[];
  readonly remarks: readonly Remark[];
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

/** In place of this machine's disk, and of the plug-ins that the pipeline names, which are then not loaded. */
export interface PlanOverrides {
  readonly files?: FileSource;
  readonly sources?: readonly PluginSource[];
  /** What an earlier plan loaded from the same files. */
  readonly loads?: Loads;
}

/** Reads a pipeline, loads its plug-ins and checks each of its runs. Rejects with a `PipelineError`. */
export async function createPlan(
  input: PipelineInput,
  options: RunOptions,
  supplies: PlanOverrides = {},
): Promise<Plan> {
  const findings = new Findings();
  checkOptions(options, findings.report);
  const assignments = parseAssignments(options.set ?? [], findings.report);
  const document = readDocument(input, assignments, findings.report, findings.warn);
  if (!document) throw findings.toError();

  const { root, ...header } = document;
  const earlier = findings.count;
  const sources =
    supplies.sources ??
    (await loadPlugins(header.plugins, header.directory, (index, message) =>
      findings.report(descend(root, ['plugins', index]).node.place, ['plugins', index], message),
    ));
  // Without one of its plug-ins, a pipeline's types would be called unknown.
  if (findings.count > earlier) throw findings.toError();
  const catalogue = catalogueOf(sources);
  const combinations = expandMatrix(childOf(root, 'matrix'), findings.report);
  const trees = layRuns(root, combinations, assignments, findings);
  if (!trees) throw findings.toError();
  const blame = blameVariant(combinations);

  const read = fileReader(supplies.files ?? diskSource(header.directory));
  const locate = supplies.files ? undefined : policyLocator(header.directory);
  const [fitter, loader] = [new MarketFitter(catalogue, read), new Loader(catalogue, read, supplies.loads, locate)];

  const shared: Remark[] = [
    ...precedenceNotes(sources).map((message) => ({ type: 'notice' as const, message })),
    ...findings.warnings.map((message) => ({ type: 'warning' as const, message })),
  ];
  const runs: PlannedRun[] = [];
  for (const [index, { id, plainId, variants }] of combinations.entries()) {
    if (findings.count > MISTAKES_SHOWN) break;
    const report = findings.inRun(id);
    const fitted = await fitter.apply(withoutReserved(trees[index], report), report);
    const { tree } = fitted;
    const refuse = (error: InputError): void => reportInputError(error, tree, report);
    const blocks = readDraft(tree, catalogue, fitted.report);
    const { draft, data, files, remarks } = await loader.loadDraft(blocks, refuse, id);
    const spec = specOf(draft, data);
    crossCheck(spec, tree, catalogue, findings.inRun(id, blame), options);
    const labels = Object.fromEntries(variants.map(({ axis, label }) => [axis, label]));
    const unusual = unusualValues(spec, tree, catalogue);
    const all = [...shared, ...fitted.remarks, ...remarks, ...unusual];
    runs.push({
      id,
      plainId,
      labels,
      labelList: variants.map(({ label }) => label),
      spec,
      tree,
      files,
      fittedFiles: fitted.files,
      remarks: all,
    });
  }
  if (!findings.isEmpty) throw findings.toError(runs.length);
  return { ...header, sources, runs };
}
