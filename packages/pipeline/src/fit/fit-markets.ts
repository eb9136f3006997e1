import { InputError, type KeyPath, type Plugin } from '@longhedge/core';
import type { PriceOptions } from '@longhedge/data';
import type { Catalogue } from '@longhedge/engine';
import type { KnownFile } from '../inputs/files.js';
import type { Remark } from '../inputs/loader.js';
import { marketMappings } from '../language/inner-blocks.js';
import type { Report } from '../yaml/findings.js';
import { overlay } from '../yaml/overlay.js';
import { checkParameters, keepKnownKeys } from '../yaml/parameters.js';
import {
  childOf,
  childrenOf,
  descend,
  formatKey,
  fromValue,
  show,
  toValue,
  withEntry,
  withoutEntry,
  type MapNode,
  type Node,
} from '../yaml/tree.js';
import { describeReturns, estimatesOf, fitFile, fittable, type Frequency, type MarketFit } from './fit-file.js';
import { FIT_SCHEMA } from './schema.js';

type Request = PriceOptions & { readonly file: string; readonly frequency: Frequency };

/** A market block of one run. */
interface Site {
  /** As written. For a step, only its changes to the run's market. */
  readonly own: MapNode;
  /** Those changes laid on the run's market. */
  readonly whole: MapNode;
  readonly plugin: Plugin<'market'>;
  readonly path: KeyPath;
  /** The parameters that it takes from the market around it. */
  readonly inherited: readonly string[];
}

/** The markets of one run on their way through the fitter. */
class RunFitter {
  readonly remarks: Remark[] = [];
  /** The keys of the markets that were left without their numbers. */
  readonly unfitted: KeyPath[] = [];

  constructor(
    private readonly catalogue: Catalogue,
    private readonly fit: (plugin: Plugin<'market'>, request: Request) => Promise<MarketFit>,
    private readonly report: Report,
  ) {}

  async run(run: MapNode): Promise<MapNode> {
    const market = childOf(run, 'market');
    const tree = market ? withEntry(run, 'market', await this.market(market, undefined, ['market'])) : run;
    let steps = childOf(run, 'steps');
    if (steps?.kind !== 'map') return tree;
    for (const [key, step] of childrenOf(steps)) {
      const plugin = this.catalogue.find('step', String(typeOf(step) ?? key));
      if (step.kind === 'map' && plugin)
        steps = withEntry(steps, String(key), await this.step(step, plugin, market, ['steps', key]));
    }
    return withEntry(tree, 'steps', steps);
  }

  private async step(step: MapNode, plugin: Plugin, base: Node | undefined, path: KeyPath): Promise<MapNode> {
    let result = step;
    const own = plugin.schema.properties.market && childOf(step, 'market');
    if (own) result = withEntry(result, 'market', await this.market(own, base, [...path, 'market']));
    for (const name of marketMappings(plugin)) {
      const members = childOf(step, name);
      if (members) result = withEntry(result, name, await this.members(members, () => base, [...path, name], []));
    }
    return result;
  }

  /** A block whose type is missing or unknown is left for the check of blocks, which says so. */
  private async market(
    own: Node,
    base: Node | undefined,
    path: KeyPath,
    inherited: readonly string[] = [],
  ): Promise<Node> {
    const whole = overlay(base, own, path);
    const plugin = this.catalogue.find('market', String(typeOf(whole)));
    if (own.kind !== 'map' || whole.kind !== 'map' || !plugin) return own;
    const { properties } = plugin.schema;
    const wantsFit = own.entries.has('fit') && !properties.fit;
    let result = wantsFit ? await this.fitted({ own, whole, plugin, path, inherited }) : own;
    for (const [name, { block }] of Object.entries(properties)) {
      const inner = childOf(own, name);
      if (block?.kind !== 'market' || !inner) continue;
      const beneath = whole === own ? undefined : childOf(base, name);
      const passed = Object.entries(block.inherits ?? {}).flatMap(([to, from]) =>
        childOf(whole, from) ||
        childOf(result, from) ||
        inherited.includes(from) ||
        properties[from]?.default !== undefined
          ? [to]
          : [],
      );
      const terms = [
        [...path, name],
        [...passed, ...(block.supplied ?? [])],
      ] as const;
      const fitted = block.each
        ? this.members(inner, (member) => childOf(beneath, member), ...terms)
        : this.market(inner, beneath, ...terms);
      result = withEntry(result, name, await fitted);
    }
    return result;
  }

  /** A mapping from names to markets. */
  private async members(
    own: Node,
    baseOf: (name: string) => Node | undefined,
    path: KeyPath,
    inherited: readonly string[],
  ): Promise<Node> {
    if (own.kind !== 'map') return own;
    const entries = new Map<string, Node>();
    for (const [name, member] of own.entries) {
      entries.set(name, await this.market(member, baseOf(name), [...path, name], inherited));
    }
    return { ...own, entries };
  }

  private async fitted(site: Site): Promise<MapNode> {
    const node = childOf(site.whole, 'fit') as Node;
    const fit = await this.attempt(site, node);
    if (fit) return this.filledIn(site, fit, childOf(site.own, 'fit') as Node);
    this.unfitted.push(site.path);
    return withoutEntry(site.own, 'fit');
  }

  /** Undefined once it has reported why there is no fit. */
  private async attempt({ plugin, path }: Site, node: Node): Promise<MarketFit | undefined> {
    const key = [...path, 'fit'];
    const { report } = this;
    if (typeof plugin.fit !== 'function') {
      report(node.keyPlace ?? node.place, key, `the market ${plugin.type} offers no fit; ${fittable(this.catalogue)}`);
      return undefined;
    }
    if (node.kind !== 'map') {
      report(node.place, key, `must be a mapping, such as { file: prices.csv }, not ${show(node)}`);
      return undefined;
    }
    let isSound = true;
    const request = checkParameters(node, FIT_SCHEMA, key, (...mistake) => {
      isSound = false;
      report(...mistake);
    });
    try {
      return isSound ? await this.fit(plugin, request as unknown as Request) : undefined;
    } catch (error) {
      if (!InputError.is(error)) throw error;
      const { node: culprit } = descend(node, error.key);
      report(culprit === node ? (node.keyPlace ?? node.place) : culprit.place, [...key, ...error.key], error.message);
      return undefined;
    }
  }

  private filledIn({ own, whole, plugin, path, inherited }: Site, fit: MarketFit, { place }: Node): MapNode {
    const say = (type: Remark['type'], text: string): void => {
      this.remarks.push({ type, message: `${formatKey(path)}: ${text}` });
    };
    const estimates = estimatesOf(fit).map(([name, value]) => ({ name, node: fromValue(value, place) }));
    const listed = estimates.map(({ name }) => `${name} ${JSON.stringify(fit.market[name])}`).join(', ');
    say('notice', fit.summary);
    say('notice', `${plugin.type} fitted to ${describeReturns(fit)}: ${listed}`);
    for (const warning of fit.warnings) say('warning', warning);

    const entries = new Map(own.entries);
    entries.delete('fit');
    for (const { name, node } of estimates) {
      const written = entries.get(name);
      if (written) say('notice', `${name} is written as ${show(written)}, which replaces the fitted ${show(node)}`);
      else entries.set(name, node);
    }
    // A misspelt key is one mistake, which the check of blocks reports.
    const given = keepKnownKeys(
      whole,
      ['type', 'fit', ...Object.keys(plugin.schema.properties)],
      path,
      () => undefined,
    );
    for (const [name, { value, advice }] of Object.entries(fit.assumed)) {
      if (given.entries.has(name) || inherited.includes(name)) continue;
      const cause = `is missing, and a price history cannot tell it; write it beside \`fit\`: ${advice}`;
      this.report(own.keyPlace ?? own.place, [...path, name], cause);
      // The run is refused already. With a value in place, its other blocks can still be checked.
      entries.set(name, fromValue(value, place));
    }
    return { ...own, entries: entries.set('fittedOn', fromValue(fit.market.fittedOn, place)) };
  }
}

function typeOf(block: Node): unknown {
  const type = childOf(block, 'type');
  return type && toValue(type);
}

/** Replaces each market's `fit` by the fitted parameters and `fittedOn`. One serves all the runs of a plan. */
export class MarketFitter {
  private readonly known = new Map<string, Promise<MarketFit>>();

  constructor(
    private readonly catalogue: Catalogue,
    private readonly read: (path: string) => Promise<KnownFile>,
  ) {}

  /** The `report` that it gives is for checking the tree: it does not call missing what a failed fit would have given. */
  async apply(
    run: MapNode,
    report: Report,
  ): Promise<{ tree: MapNode; remarks: readonly Remark[]; files: readonly KnownFile[]; report: Report }> {
    const files = new Set<KnownFile>();
    const fit = async (plugin: Plugin<'market'>, request: Request): Promise<MarketFit> => {
      const fitted = await this.fit(plugin, request);
      files.add(await this.read(request.file));
      return fitted;
    };
    const fitter = new RunFitter(this.catalogue, fit, report);
    const tree = await fitter.run(run);
    const isUnfitted = (key: KeyPath): boolean =>
      fitter.unfitted.some((path) => path.every((part, i) => key[i] === part));
    const reportOthers: Report = (place, key, message) => {
      // A step's market lies over the run's, and lacks what that lacks.
      const lacksFit = isUnfitted(key) || (key[0] === 'steps' && isUnfitted(key.slice(2)));
      if (!lacksFit || !message.startsWith('is missing')) report(place, key, message);
    };
    return { tree, remarks: fitter.remarks, files: [...files], report: reportOthers };
  }

  private fit(plugin: Plugin<'market'>, request: Request): Promise<MarketFit> {
    const identity = JSON.stringify([plugin.type, Object.entries(request).sort(([a], [b]) => (a < b ? -1 : 1))]);
    const { file, ...options } = request;
    const fitting =
      this.known.get(identity) ??
      this.read(file).then(
        (content) => fitFile(plugin, content, options),
        (error: Error) => Promise.reject(new InputError(error.message, { key: 'file' })),
      );
    this.known.set(identity, fitting);
    return fitting;
  }
}
