import type { KeyPath, StepResult } from '@longhedge/core';
import { createEngine, type Engine, type RunHooks, type Session, type StoredPolicy } from '@longhedge/engine';
import { formatKey } from '../../yaml/tree.js';
import { csvChunks } from '../../store/csv.js';
import { catalogueSource, createCatalogue } from '../../registry/container.js';
import type { PluginSource } from '../../registry/load.js';
import { displacedBy } from '../../registry/precedence.js';
import { policyDigest, startOf, tableFile, type FinishedStep } from '../../store/records.js';
import type { KeyedStep } from '../../plan/keys.js';
import { followSteps, type Failure, type Runner, type Sink, type Task } from '../task.js';
import { messageOf } from '../../base/text.js';

function assertFinite(value: unknown, path: KeyPath): void {
  if (typeof value === 'number' && !Number.isFinite(value)) throw new Error(`its ${formatKey(path)} is not finite`);
  if (typeof value !== 'object' || value === null) return;
  for (const [key, child] of Object.entries(value))
    assertFinite(child, [...path, Array.isArray(value) ? Number(key) : key]);
}

/** A round trip through JSON, so that a resumed study and an uninterrupted one see the same data. */
const asStored = <T>(value: T): T => JSON.parse(JSON.stringify(value)) as T;

interface Current {
  readonly step: KeyedStep;
  readonly startedFrom?: string;
  readonly warnings: Set<string>;
  /** The kind of each table, by its name. */
  readonly tables: Map<string, string>;
}

/** Executes the steps of one run. */
class Execution {
  private session?: Session;
  /** The digest of the session's policy. */
  private policy?: string;
  private current?: Current;
  private lastSaved = 0;
  /** What the sink rejected with. The engine would pass it on as the step's own failure. */
  private fault?: Error;

  constructor(
    private readonly engine: Engine,
    private readonly task: Task,
    private readonly sink: Sink,
    private readonly signal: AbortSignal,
    /** The types of the built-in steps whose names outside ones have taken. */
    private readonly replaced: readonly string[],
  ) {}

  async run(): Promise<Failure | undefined> {
    try {
      await followSteps(this.task, this.sink, (step, policy) => this.perform(step, policy));
      return undefined;
    } catch (thrown) {
      if (this.fault) throw this.fault;
      this.signal.throwIfAborted();
      const { current, session } = this;
      return {
        error: `${current ? `step ${current.step.name}: ` : ''}${messageOf(thrown)}`,
        capital: Number.isFinite(session?.capital) ? session?.capital : undefined,
        warnings: [...(current?.warnings ?? [])],
      };
    }
  }

  private async perform(step: KeyedStep, before: string | undefined): Promise<FinishedStep> {
    this.signal.throwIfAborted();
    const { state, spec, shard } = this.task;
    const { name, key } = step;
    const startedFrom = startOf(state, before);
    const { warnings, tables } = (this.current = { step, startedFrom, warnings: new Set<string>(), tables: new Map() });
    const { unfinished } = state;
    const from = unfinished?.key === key && unfinished.startedFrom === startedFrom ? unfinished.checkpoint : undefined;
    const start = (this.lastSaved = performance.now());
    this.sink.emit({ type: 'step-start', step: name, resumed: from !== undefined });

    const session = (this.session ??= await this.engine.open(spec, this.hooks()));
    if (before !== undefined && before !== this.policy) session.adopt(state.policies.get(before) as StoredPolicy);
    const result: StepResult =
      shard === undefined
        ? await session.runStep(name, from)
        : { type: 'shard', shard: await session.runShard?.(name, shard) };
    const stored = session.storedPolicy();
    this.policy = stored && policyDigest(stored);
    const record: FinishedStep = asStored({
      key,
      name,
      startedFrom,
      result: this.replaced.includes(result.type) ? { ...result, replacesBuiltIn: true } : result,
      warnings: [...warnings],
      tables: [...tables.keys()],
      sample: session.samples.get(name),
      policy: this.policy,
    });
    // JSON turns a number that is not finite into null without a word.
    assertFinite(result, []);
    assertFinite(session.capital, ['capital']);
    const isNew = this.policy !== undefined && !state.policies.has(this.policy);
    const policy = isNew ? asStored(stored) : undefined;
    if (policy) state.policies.set(this.policy as string, policy);
    await this.store(this.sink.finish(record, policy));
    const recorded = typeof result.seconds === 'number' && { recordedSeconds: result.seconds };
    this.sink.emit({ type: 'step-end', step: name, seconds: (performance.now() - start) / 1000, ...recorded });
    return record;
  }

  private async store(storing: Promise<void>): Promise<void> {
    await storing.catch((error: Error) => {
      this.fault ??= error;
      throw error;
    });
  }

  private async writeTable(kind: string, rows: Iterable<readonly (string | number)[]>): Promise<string> {
    const { step, tables } = this.current as Current;
    const earlier = [...tables.values()].filter((each) => each === kind).length;
    const name = earlier > 0 ? `${kind}-${earlier + 1}` : kind;
    tables.set(name, kind);
    await this.store(this.sink.table(step, name, csvChunks(rows)));
    return tableFile(step, name);
  }

  private hooks(): RunHooks {
    return {
      signal: this.signal,
      emit: (event) => {
        if (event.type === 'warning') this.current?.warnings.add(event.message);
        this.sink.emit(event);
      },
      writeTable: (_step, kind, rows) => this.writeTable(kind, rows),
      checkpoints: {
        due: () => performance.now() - this.lastSaved >= 1000 * this.task.checkpointEvery,
        save: async (_step, checkpoint) => {
          const { step, startedFrom } = this.current as Current;
          await this.store(this.sink.checkpoint({ key: step.key, startedFrom, checkpoint }));
          this.lastSaved = performance.now();
        },
      },
    };
  }
}

/** Computes in this process, one run after another. A step that fails ends its run. */
export class LocalRunner implements Runner {
  readonly slots = 1;
  private readonly engines = new Map<string, Engine>();

  constructor(
    private readonly sources: readonly PluginSource[],
    private readonly threads: number | undefined,
  ) {}

  run(task: Task, sink: Sink, signal: AbortSignal): Promise<Failure | undefined> {
    const { sources, threads, engines } = this;
    const name = `${task.runtime.engine} ${task.runtime.backend}`;
    const options = { ...task.runtime, threads };
    const engine =
      engines.get(name) ??
      createEngine({ catalogue: createCatalogue(sources), source: catalogueSource(sources), options });
    engines.set(name, engine);
    const displaced = sources.flatMap((source) => displacedBy(source, sources));
    const replaced = displaced.filter(({ kind }) => kind === 'step').map(({ type }) => type);
    return new Execution(engine, task, sink, signal, replaced).run();
  }

  async close(): Promise<void> {
    await Promise.all([...this.engines.values()].map((engine) => engine.close()));
  }
}
