import { realpathSync } from 'node:fs';
import { dirname, parse, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { resolvePath } from '../base/paths.js';
import type { PipelineInput } from '../base/options.js';
import { messageOf } from '../base/text.js';
import { assign, type Assignment } from '../yaml/assignments.js';
import type { Report } from '../yaml/findings.js';
import { checkValue, keepKnownKeys } from '../yaml/parameters.js';
import { parseYaml } from '../yaml/parse.js';
import { readText } from '../yaml/read-text.js';
import { checkMatrixNames } from './set-checks.js';
import { PIPELINE_KEYS, RUN_KEYS, SETTINGS, VERSION } from './settings.js';
import { childOf, fromValue, isNull, show, toValue, type MapNode, type Node } from '../yaml/tree.js';

/** A pipeline with the keys that hold for all of its runs worked out. */
export interface Document {
  readonly root: MapNode;
  readonly name: string;
  /** Absolute. */
  readonly directory: string;
  readonly plugins: readonly string[];
}

function readTree(input: string | object, report: Report): Node | undefined {
  if (typeof input === 'string') {
    const text = readText(input, report);
    return text === undefined ? undefined : parseYaml(text, { file: input }, report);
  }
  try {
    return fromValue(input, {});
  } catch (error) {
    report({}, [], `the pipeline is not plain data within the limits: ${messageOf(error)}`);
    return undefined;
  }
}

/** Undefined when nothing more can be checked. Of the assignments, those to keys of the whole pipeline are made. */
export function readDocument(
  input: PipelineInput,
  assignments: readonly Assignment[],
  report: Report,
  warn: Report = () => undefined,
): Document | undefined {
  const source = input instanceof URL ? fileURLToPath(input) : input;
  const tree = readTree(source, report);
  if (tree?.kind !== 'map') {
    const found = tree && (isNull(tree) ? 'this one is empty' : `this is ${show(tree)}`);
    if (tree) report(tree.place, [], `a pipeline is a mapping with at least a market and a claim, but ${found}`);
    return undefined;
  }
  const assigned = assignments
    .filter(({ path }) => !RUN_KEYS.includes(path[0]))
    .reduce((map, each) => (checkMatrixNames(map, each, report, warn) ? assign(map, each, report) : map), tree);

  const version = childOf(assigned, 'version');
  if (version && toValue(version) !== VERSION) {
    const advice =
      version.kind === 'scalar' && Number(version.value) > VERSION ? '; upgrade longhedge to run this one' : '';
    const message = `this longhedge reads pipelines of version ${VERSION}, not ${show(version)}${advice}`;
    report(version.place, ['version'], message);
    return undefined;
  }
  const root = keepKnownKeys(assigned, [...PIPELINE_KEYS, ...RUN_KEYS], [], report);
  const setting = (key: string): unknown => {
    const node = childOf(root, key);
    return node && checkValue(node, SETTINGS, [key], report);
  };
  // A pipe lies in no folder.
  const file = typeof source === 'string' && !/^\/dev\/(stdin|fd\/\d+)$/.test(source) ? source : 'pipeline';
  const name = (setting('name') as string | undefined) ?? parse(file).name;
  const directory = setting('directory') as string | undefined;
  const plugins = setting('plugins') as string[] | undefined;
  if (!plugins && childOf(root, 'plugins')) return undefined;
  return {
    root,
    name,
    // `..` leads out of the real folder, and not out of a link to it.
    directory: directory === undefined ? resolve(dirname(file)) : resolvePath(realpathSync(dirname(file)), directory),
    plugins: plugins ?? [],
  };
}
