import type { Block, KeyPath, Kind, Plugin } from '@longhedge/core';
import type { Catalogue } from '@longhedge/engine';
import { messageOf } from '../text.js';
import type { Report } from './findings.js';
import { checkParameters } from './parameters.js';
import { advise, nearest } from './suggest.js';
import { show, type MapNode, type Node } from './tree.js';

/** A block whose plug-in is known, and whose parameters have yet to be checked. */
export interface TypedBlock {
  readonly plugin: Plugin;
  readonly parameters: MapNode;
  readonly path: KeyPath;
}

/** Checks blocks against the schemas of their plug-ins. Each method gives undefined once it has reported why. */
export class BlockReader {
  constructor(
    private readonly catalogue: Catalogue,
    private readonly report: Report,
  ) {}

  read(kind: Kind, node: Node | undefined, path: KeyPath): Block | undefined {
    const typed = node && this.identify(kind, node, path);
    return typed && this.check(typed);
  }

  /** Finds the plug-in that a block names, or else the one called `implied`. */
  identify(kind: Kind, node: Node, path: KeyPath, implied?: string): TypedBlock | undefined {
    const types = this.catalogue.list(kind).map(({ type }) => type);
    if (node.kind !== 'map') {
      const example = nearest(show(node).replaceAll('"', ''), types) ?? types[0];
      this.report(node.place, path, `must be a mapping, such as { type: ${example} }, not ${show(node)}`);
      return undefined;
    }
    const entries = new Map(node.entries);
    const written = entries.get('type');
    entries.delete('type');
    const type = written ? (written.kind === 'scalar' ? String(written.value) : '') : implied;
    const plugin = type === undefined ? undefined : this.catalogue.find(kind, type);
    if (plugin) return { plugin, parameters: { ...node, entries }, path };

    const [misspelt, value] = [...entries].find(([key]) => nearest(key, ['type'])) ?? [];
    const start = node.keyPlace ?? node.place;
    if (written) {
      this.report(written.place, [...path, 'type'], `unknown ${kind} ${show(written)}; ${advise(type ?? '', types)}`);
    } else if (misspelt && value) {
      this.report(value.keyPlace ?? start, [...path, misspelt], `unknown key "${misspelt}"; did you mean "type"?`);
    } else if (implied === undefined) {
      this.report(start, [...path, 'type'], `is missing; ${advise('', types)}`);
    } else {
      const cause = `"${implied}" is not a type of ${kind}, and no \`type\` is given`;
      this.report(start, path, `${cause}; ${advise(implied, types)}`);
    }
    return undefined;
  }

  check({ plugin, parameters, path }: TypedBlock): Block | undefined {
    try {
      const values = checkParameters(parameters, plugin.schema, path, this.report);
      return values && { type: plugin.type, ...values };
    } catch (error) {
      const cause = `the ${plugin.kind} plug-in "${plugin.type}" has a faulty schema: ${messageOf(error)}`;
      this.report(parameters.place, path, cause);
      return undefined;
    }
  }
}
