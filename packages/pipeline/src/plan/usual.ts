import type { Block, KeyPath, Kind, Schema } from '@longhedge/core';
import { findNumber, type Catalogue, type RunSpec } from '@longhedge/engine';
import type { Remark } from '../inputs/loader.js';
import { formatMistake } from '../base/mistakes.js';
import { isRecord } from '../base/text.js';
import { innerBlocks } from '../language/inner-blocks.js';
import { childrenOf, descend, formatKey, show, type Node } from '../yaml/tree.js';
import { innerSchema } from '../yaml/wanted.js';

type Range = readonly number[];

function usualOf(schema: unknown): Range | undefined {
  return isRecord(schema) && Array.isArray(schema.usual) ? schema.usual : undefined;
}

/** Warns of each number, written in `tree`, that lies beyond the `usual` of its schema. */
export function unusualValues(spec: RunSpec, tree: Node, catalogue: Catalogue): Remark[] {
  const remarks: Remark[] = [];

  const visit = (node: Node, schema: unknown, path: KeyPath, isFitted: boolean, outer?: Range): void => {
    const usual = usualOf(schema) ?? outer;
    if (!usual && !isRecord(schema)) return;
    for (const [key, child] of childrenOf(node))
      visit(child, innerSchema(schema, key), [...path, key], isFitted, usual);
    if (node.kind !== 'scalar' || typeof node.value !== 'number' || !usual) return;
    const [least, most] = usual;
    // Nobody typed what a fit has put in.
    if ((node.value >= least && node.value <= most) || (isFitted && node.text === undefined)) return;
    const message =
      `${show(node)} means ${Number((100 * node.value).toPrecision(12))}%, and ${least} to ${most} is usual; ` +
      'rates are decimals (15% is 0.15)';
    remarks.push({ type: 'warning', message: formatMistake({ ...node.place, key: formatKey(path), message }) });
  };

  // What a block inherits is not in the tree, and is warned of where it was written.
  const visitBlock = (kind: Kind, block: Block, path: KeyPath, extra?: Schema['properties']): void => {
    const { node, found } = descend(tree, path);
    const plugin = catalogue.find(kind, block.type);
    if (!found || node.kind !== 'map' || !plugin) return;
    const properties = { ...plugin.schema.properties, ...extra };
    const inner = innerBlocks(plugin, block);
    for (const each of inner) visitBlock(each.kind, each.block, [...path, ...each.key], each.extra);
    for (const [name, child] of node.entries) {
      if (!Object.hasOwn(properties, name) || inner.some(({ key }) => key[0] === name)) continue;
      const key = [...path, name];
      if (kind === 'step' && name === 'ranges') {
        for (const [number, range] of childrenOf(child))
          visit(range, findNumber(spec.market, String(number), catalogue)?.schema, [...key, number], false);
      } else visit(child, properties[name], key, 'fittedOn' in block);
    }
  };

  for (const kind of ['market', 'claim', 'policy', 'loss'] as const) visitBlock(kind, spec[kind], [kind]);
  spec.hedge.instruments.forEach((block, index) => visitBlock('instrument', block, ['hedge', 'instruments', index]));
  for (const { key, block } of spec.steps) visitBlock('step', block, ['steps', key]);
  return remarks;
}
