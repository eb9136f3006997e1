import { canonicalJson, InputError, type Block, type KeyPath, type Kind, type Plugin } from '@longhedge/core';
import type { Catalogue } from '@longhedge/engine';
import type { Draft } from '../language/draft.js';
import { innerBlocks } from '../language/inner-blocks.js';
import { isRecord, messageOf } from '../base/text.js';
import { digestOf, type KnownFile } from './files.js';
import { parsePolicy, type PolicyLocator } from './policies.js';

/** What is said about a run before it starts: how a file was understood, or what looks wrong. */
export interface Remark {
  readonly type: 'notice' | 'warning';
  readonly message: string;
}

/** Over a whole plan. A file counts each time that a plug-in reads it. */
const MOST_GIGABYTES_READ = 1;

type Parameters = Readonly<Record<string, unknown>>;

/** What one call of a plug-in's `load` came to. */
interface Outcome {
  /** The parameters that it looked at, as JSON. It serves every block that has the same. */
  readonly used: ReadonlyMap<string, string>;
  readonly files: readonly KnownFile[];
  readonly remarks: readonly Remark[];
  readonly data?: unknown;
  /** It read a stored policy, which depends on who asks. */
  readonly isForOneRun?: boolean;
  readonly failure?: { readonly error: unknown };
}

/** The calls of `load` so far. They hold for as long as the files and the plug-ins stay the same. */
export type Loads = Map<string, Outcome[]>;

interface Loaded extends Outcome {
  /** Changes with the parameters and with the content of the files. */
  readonly name: string;
}

/** The run whose blocks are being loaded: its id, and its settings as far as they are known. */
interface Asker {
  readonly run: string;
  readonly settings?: unknown;
}

/** A draft whose blocks name their data under `$data`. A block that could not be loaded is undefined. */
export interface LoadedDraft {
  readonly draft: Draft;
  readonly data: Readonly<Record<string, unknown>>;
  readonly files: readonly KnownFile[];
  readonly remarks: readonly Remark[];
}

/** Runs the `load` of plug-ins, once for all the blocks that agree in the parameters which it looks at. */
export class Loader {
  private readonly said = new Map<string, Remark>();
  private bytesRead = 0;

  constructor(
    private readonly catalogue: Catalogue,
    private readonly read: (path: string) => Promise<KnownFile>,
    private readonly known: Loads = new Map(),
    private readonly locate: PolicyLocator = async (path) => ({ path }),
  ) {}

  async loadDraft(draft: Draft, refuse: (error: InputError) => void, run = ''): Promise<LoadedDraft> {
    const all: Loaded[] = [];
    let asker: Asker = { run };
    const load = async (kind: Kind, block: Block | undefined, key: KeyPath): Promise<Block | undefined> => {
      try {
        return block && (await this.loadBlock(kind, block, key, all, asker));
      } catch (error) {
        refuse(error as InputError);
        return undefined;
      }
    };
    const blocks: Partial<Record<Kind, Block>> = {};
    for (const kind of ['market', 'claim', 'policy', 'loss'] as const)
      blocks[kind] = await load(kind, draft[kind], [kind]);
    const instruments = [];
    for (const [i, block] of draft.instruments.entries()) {
      instruments.push(await load('instrument', block, ['hedge', 'instruments', i]));
    }
    asker = { run, settings: { ...draft, ...blocks, instruments, steps: undefined } };
    const steps = [];
    for (const { key, block } of draft.steps) steps.push({ key, block: await load('step', block, ['steps', key]) });
    return {
      draft: { ...draft, ...blocks, instruments, steps },
      data: Object.fromEntries(all.map(({ name, data }) => [name, data])),
      files: [...new Set(all.flatMap(({ files }) => files))],
      remarks: [...new Set(all.flatMap(({ remarks }) => remarks))],
    };
  }

  private async loadBlock(kind: Kind, block: Block, key: KeyPath, all: Loaded[], asker: Asker): Promise<Block> {
    const plugin = this.catalogue.find(kind, block.type) as Plugin;
    const result: Record<string, unknown> = { ...block };
    for (const inner of innerBlocks(plugin, block)) {
      const [name, member] = inner.key;
      const loaded = await this.loadBlock(inner.kind, inner.block, [...key, ...inner.key], all, asker);
      result[name] = member === undefined ? loaded : { ...(result[name] as object), [member]: loaded };
    }
    if (!plugin.load) return result as Block;
    const entries = Object.entries(block)
      .filter(([name]) => Object.hasOwn(plugin.schema.properties, name))
      .sort(([a], [b]) => (a < b ? -1 : 1));
    const outcome = await this.outcomeOf(plugin, Object.fromEntries(entries), asker);
    if (outcome.failure) {
      const { error } = outcome.failure;
      if (InputError.is(error)) throw new InputError(error.message, { key: [...key, ...error.key] });
      throw new InputError(`the ${kind} ${block.type} failed: ${messageOf(error)}`, { key });
    }
    // A step that had nothing to load is keyed by its block alone.
    if (kind === 'step' && outcome.data === undefined && outcome.files.length + outcome.remarks.length === 0)
      return result as Block;
    const digests = outcome.files.map(({ digest }) => digest).sort();
    const name = digestOf(JSON.stringify([kind, block.type, entries, digests]));
    all.push({ ...outcome, name });
    return { ...(result as Block), $data: name };
  }

  private async outcomeOf(plugin: Plugin, parameters: Parameters, asker: Asker): Promise<Outcome> {
    const shape = JSON.stringify([plugin.kind, plugin.type, Object.keys(parameters)]);
    const earlier = this.known.get(shape) ?? [];
    const texts = new Map(Object.entries(parameters).map(([name, value]) => [name, JSON.stringify(value)]));
    const same = earlier.find(({ used }) => [...used].every(([name, text]) => texts.get(name) === text));
    if (same) return same;
    const outcome = await this.run(plugin, structuredClone(parameters), asker);
    if (!outcome.isForOneRun) this.known.set(shape, [...earlier, outcome]);
    return outcome;
  }

  private async run(plugin: Plugin, parameters: Parameters, { run, settings }: Asker): Promise<Outcome> {
    const outcome = {
      used: new Map<string, string>(),
      files: [] as KnownFile[],
      remarks: [] as Remark[],
      isForOneRun: false,
    };
    const watched = {};
    for (const [name, value] of Object.entries(parameters)) {
      const text = JSON.stringify(value);
      const get = (): unknown => {
        outcome.used.set(name, text);
        return value;
      };
      Object.defineProperty(watched, name, { get, enumerable: true });
    }
    try {
      const data = await plugin.load?.(watched as never, {
        read: async (path) => {
          const file = await this.readWithinLimit(path);
          outcome.files.push(file);
          return file;
        },
        readPolicy: async (name) => {
          outcome.isForOneRun = true;
          const copy = `${digestOf(canonicalJson([settings, parameters])).slice(0, 16)}.start`;
          const { path, note } = await this.locate(name, { run, copy });
          const file = { ...(await this.readWithinLimit(path)), name, copy };
          outcome.files.push(file);
          if (note) outcome.remarks.push(this.remark('notice', note));
          return parsePolicy(file);
        },
        note: (message) => void outcome.remarks.push(this.remark('notice', message)),
        warn: (message) => void outcome.remarks.push(this.remark('warning', message)),
      });
      // What cannot be copied to a thread must fail here, whatever the number of threads.
      return { ...outcome, data: structuredClone(data) };
    } catch (error) {
      return { ...outcome, failure: { error } };
    }
  }

  private async readWithinLimit(path: string): Promise<KnownFile> {
    const isWithin = (): boolean => this.bytesRead <= MOST_GIGABYTES_READ * 1e9;
    if (isWithin()) {
      const file = await this.read(path);
      this.bytesRead += file.bytes.length;
      if (isWithin()) return file;
    }
    const cause = 'a file counts again for each way of reading it';
    throw new InputError(`the runs read more data than the limit of ${MOST_GIGABYTES_READ} GB in all; ${cause}`);
  }

  /** Equal remarks are one object, in every run that has them. */
  private remark(type: Remark['type'], message: string): Remark {
    const identity = `${type} ${message}`;
    const remark = this.said.get(identity) ?? { type, message: String(message) };
    this.said.set(identity, remark);
    return remark;
  }
}

/** Settings as the user could write them: without the names of loaded data. */
export function withoutData<T>(value: T): T {
  if (Array.isArray(value)) return value.map(withoutData) as T;
  if (!isRecord(value)) return value;
  const entries = Object.entries(value).filter(([name]) => name !== '$data');
  return Object.fromEntries(entries.map(([name, child]) => [name, withoutData(child)])) as T;
}
