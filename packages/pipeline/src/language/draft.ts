import type { Block, KeyPath } from '@longhedge/core';
import type { Catalogue } from '@longhedge/engine';
import { BlockReader } from './blocks.js';
import type { Report } from '../yaml/findings.js';
import { isOverlay, marketMappings, OVERLAID } from './inner-blocks.js';
import { numberAdvice } from '../yaml/numbers.js';
import { overlay } from '../yaml/overlay.js';
import { checkValue, keepKnownKeys } from '../yaml/parameters.js';
import { HEDGE_KEYS, SETTINGS } from './settings.js';
import { childOf, emptyMap, fromValue, isNull, show, withEntry, type MapNode, type Node } from '../yaml/tree.js';

/** A run as far as its schemas have passed it. Whatever they refused is undefined. */
export interface Draft {
  readonly seed?: number;
  readonly market?: Block;
  readonly claim?: Block;
  readonly rebalancesPerYear?: number;
  readonly capital?: number | string;
  readonly instruments: readonly (Block | undefined)[];
  readonly policy?: Block;
  readonly loss?: Block;
  readonly steps: readonly { readonly key: string; readonly block?: Block }[];
}

const EXAMPLES: Readonly<Record<string, string>> = {
  market: 'say how prices move, in a block with a type; `longhedge plugins` lists the types',
  claim: 'say what the hedger owes, in a block with a type; `longhedge plugins` lists the types',
};

/** The run's own blocks, where their schemas have passed them. */
type Sound = Pick<Draft, 'market' | 'claim'>;

class DraftReader {
  private readonly blocks: BlockReader;

  constructor(
    private readonly run: MapNode,
    catalogue: Catalogue,
    private readonly report: Report,
  ) {
    this.blocks = new BlockReader(catalogue, report);
  }

  read(): Draft {
    const { run, blocks } = this;
    const market = blocks.read('market', this.required(run, ['market']), ['market']);
    const seed = this.setting(run, ['seed']) as number | undefined;
    const claim = blocks.read('claim', this.required(run, ['claim']), ['claim']);
    return {
      seed,
      market,
      claim,
      ...this.hedge(),
      policy: blocks.read('policy', childOf(run, 'policy'), ['policy']),
      loss: blocks.read('loss', childOf(run, 'loss'), ['loss']),
      steps: this.steps({ market, claim }),
    };
  }

  private required(map: MapNode, path: readonly string[]): Node | undefined {
    const key = path[path.length - 1];
    const node = childOf(map, key);
    if (!node) this.report(map.keyPlace ?? map.place, path, `is missing; ${EXAMPLES[key]}`);
    return node;
  }

  private setting(map: MapNode, path: KeyPath): unknown {
    const node = childOf(map, path[path.length - 1]);
    return node && checkValue(node, SETTINGS, path, this.report);
  }

  private hedge(): Pick<Draft, 'rebalancesPerYear' | 'capital' | 'instruments'> {
    const hedge = childOf(this.run, 'hedge');
    if (hedge?.kind !== 'map') {
      if (hedge) this.report(hedge.place, ['hedge'], `must be a mapping with instruments, not ${show(hedge)}`);
      return { instruments: [undefined] };
    }
    return {
      rebalancesPerYear: this.setting(hedge, ['hedge', 'rebalancesPerYear']) as number | undefined,
      capital: this.capital(hedge),
      instruments: this.instruments(hedge),
    };
  }

  private capital(hedge: MapNode): number | string | undefined {
    const path = ['hedge', 'capital'];
    const node = childOf(hedge, 'capital');
    const advice = node && numberAdvice(node);
    if (!advice) return this.setting(hedge, path) as number | string | undefined;
    this.report(node.place, path, `${show(node)} is not a number${advice}`);
    return undefined;
  }

  private instruments(hedge: MapNode): (Block | undefined)[] {
    const path = ['hedge', 'instruments'];
    const list = childOf(hedge, 'instruments');
    // Whether the run can do without is for its steps to say.
    if (!list) return [];
    if (list.kind === 'list' && list.items.length > 0) {
      return list.items.map((item, index) => this.blocks.read('instrument', item, [...path, index]));
    }
    this.report(list.place, path, `must be a list of one or more blocks with a type, not ${show(list)}`);
    return [undefined];
  }

  private steps(sound: Sound): Draft['steps'] {
    const steps = childOf(this.run, 'steps');
    if (steps?.kind === 'map' && steps.entries.size > 0) {
      return [...steps.entries].map(([key, node]) => ({ key, block: this.step(key, node, sound) }));
    }
    const expected = 'a mapping of one or more steps, such as { train: {}, evaluate: {} }';
    if (steps) this.report(steps.place, ['steps'], `must be ${expected}, not ${show(steps)}`);
    return [];
  }

  private step(key: string, node: Node, sound: Sound): Block | undefined {
    const path = ['steps', key];
    const typed = this.blocks.identify('step', isNull(node) ? emptyMap(node) : node, path, key);
    if (!typed) return undefined;
    // A misspelt overlay goes on under its right name, and must be laid and checked like any other.
    const known = keepKnownKeys(typed.parameters, Object.keys(typed.plugin.schema.properties), path, this.report);
    const entries = new Map(known.entries);
    let isWhole = true;
    for (const kind of OVERLAID) {
      const over = entries.get(kind);
      if (!over || !isOverlay(typed.plugin, kind)) continue;
      const whole = overlay(childOf(this.run, kind), over, [...path, kind]);
      // A run without such a block to speak of has been told so.
      const hopeless = !sound[kind] && over.kind === 'map' && !childOf(whole, 'type');
      const block = hopeless ? undefined : this.blocks.read(kind, whole, [...path, kind]);
      if (block) entries.set(kind, fromValue(block, over.place));
      else entries.delete(kind);
      isWhole &&= block !== undefined;
    }
    for (const name of marketMappings(typed.plugin)) {
      const members = entries.get(name);
      if (members?.kind !== 'map') continue;
      // Each would repeat the mistakes of the run's market.
      if (!sound.market) return undefined;
      const laid = [...members.entries].map(([member, over]): [string, Node] => [
        member,
        overlay(childOf(this.run, 'market'), isNull(over) ? emptyMap(over) : over, [...path, name, member]),
      ]);
      if (!childOf(members, 'type')) entries.set(name, { ...members, entries: new Map(laid) });
    }
    const block = this.blocks.check({ ...typed, parameters: { ...typed.parameters, entries } });
    return isWhole ? block : undefined;
  }
}

/** A pipeline or a variant without the unknown keys of its `hedge`, which is no plug-in and so has no schema. */
export function keepHedgeKeys(layer: MapNode, report: Report): MapNode {
  const hedge = childOf(layer, 'hedge');
  return hedge?.kind === 'map' ? withEntry(layer, 'hedge', keepKnownKeys(hedge, HEDGE_KEYS, ['hedge'], report)) : layer;
}

/** Checks each block of one run on its own. `run` has the defaults, its variants and `--set` laid in. */
export function readDraft(run: MapNode, catalogue: Catalogue, report: Report): Draft {
  return new DraftReader(run, catalogue, report).read();
}
