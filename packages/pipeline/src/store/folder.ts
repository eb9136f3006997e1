import { existsSync } from 'node:fs';
import { mkdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Plugin, Results, RunResult } from '@longhedge/core';
import type { PresentedStep } from '@longhedge/report/present';
import { PipelineError, type Mistake } from '../base/mistakes.js';
import { isListOf } from './records.js';
import { isRecord } from '../base/text.js';
import { csvChunks, type Chunks } from './csv.js';
import { causeOf, inspect, readIfThere, remove, removeTemporaries, writeAll, writeWhole } from './disk.js';
import { keepEarlier } from './earlier.js';
import { FolderLocked, Lock } from './lock.js';
import { labelSlug, RESULT_FILES, slug } from '../base/file-names.js';
import { RunFolder } from './run-folder.js';
import { parseStored } from './stored.js';
import { comparisonRows, resultRows } from './tables.js';

type StoredRun = Pick<Results['runs'][number], 'id' | 'steps'>;

const isStoredRun = (run: unknown): run is StoredRun =>
  isRecord(run) && typeof run.id === 'string' && isRecord(run.steps) && isRecord(run.settings);

/** Whether writing the results anew would lose a figure of a run. */
function wouldLose({ steps }: StoredRun, folder: RunFolder | undefined): boolean {
  const held = [...(folder?.state.steps.values() ?? [])].map(({ name, result }) => JSON.stringify([name, result]));
  return !Object.entries(steps).every((entry) => held.includes(JSON.stringify(entry)));
}

/** `out/<name>`. A study that already lies under its name without signs and symbols stays there. */
async function defaultFolder(name: string): Promise<string> {
  const [own, plain] = [labelSlug(name), slug(name)].map((folder) => join('out', folder));
  if (own === plain || existsSync(own) || !existsSync(plain)) return own;
  try {
    return JSON.parse(await readFile(join(plain, RESULT_FILES.json), 'utf8')).name === name ? plain : own;
  } catch {
    // No run has ended there yet, so nothing says that the folder is another study's.
    return plain;
  }
}

/** The folder that a pipeline's results go into, for as long as this command holds its lock. */
export class OutputFolder {
  private readonly found: string[] = [];
  /** The text of `results.json`, while the other results agree with it. */
  private written?: string;
  /** The runs of the `results.json` that was found, if that is longhedge's. */
  private stored?: readonly StoredRun[];

  private constructor(
    readonly path: string,
    private readonly lock: Lock,
  ) {}

  /** Creates the folder and locks it, which proves that it can be written, so that no work is done for nothing. */
  static async open(out: string | undefined, name: string): Promise<OutputFolder> {
    const path = out ?? (await defaultFolder(name));
    try {
      await mkdir(path, { recursive: true });
      return new OutputFolder(path, await Lock.take(path));
    } catch (error) {
      if (error instanceof FolderLocked) throw new Error(`${error.message}, or give another --out`, { cause: error });
      const message = `cannot write results to ${path}: ${causeOf(error)}; choose another folder`;
      throw new PipelineError([{ flag: '--out', message }]);
    }
  }

  /** Undefined when no run lies under this id. One that has ended has its labels. */
  async peek(id: string): Promise<Partial<Pick<RunResult, 'labels'>> | undefined> {
    const folder = new RunFolder(id, this.file(id), this.lock);
    // `read` reports what is damaged, if the folder is then used.
    await folder.read().catch(() => undefined);
    return folder.found.length > 0 ? { labels: folder.ending?.labels } : undefined;
  }

  /** Reads the stored state of these runs. All the files that cannot be used are reported together. */
  async read(ids: readonly string[]): Promise<RunFolder[]> {
    await removeTemporaries(this.path);
    const folders = ids.map((id) => new RunFolder(id, this.file(id), this.lock));
    const mistakes: Mistake[] = [];
    for (const part of [{ read: () => this.readResults() }, ...folders]) {
      await part.read().catch((error) => {
        if (!(error instanceof PipelineError)) throw error;
        mistakes.push(...error.mistakes);
      });
    }
    if (mistakes.length > 0) throw new PipelineError(mistakes);
    return folders;
  }

  /**
   * Clears the way for new results, once `all` have forgotten what no longer holds and before `changed` are written
   * to. What would be lost is copied first; `overwrite` waives that for what is known to be longhedge's. Resolves to
   * where the copies are.
   */
  async setAside(
    all: readonly RunFolder[],
    changed: readonly RunFolder[],
    overwrite = false,
  ): Promise<string | undefined> {
    const { stored, found } = this;
    const byId = new Map(all.map((folder) => [folder.id, folder]));
    const outdated = !stored || changed.length > 0 || stored.some((run) => wouldLose(run, byId.get(run.id)));
    const isOurs = ({ id, hasUntrackedFiles }: RunFolder): boolean =>
      !hasUntrackedFiles || !!stored?.some((run) => run.id === id);
    const files = [
      ...(outdated && !(overwrite && stored) ? found : []),
      ...changed.flatMap((run) => (overwrite && isOurs(run) ? [] : run.found.map((name) => join(run.id, name)))),
    ];
    const copies = files.length > 0 ? await keepEarlier(this.path, files) : undefined;
    if (!outdated) return copies;
    // `results.json` identifies the other files as ours, so it goes last.
    for (const name of found.toReversed()) await remove(this.file(name));
    this.written = undefined;
    return copies;
  }

  /** Writes the results so far, and takes away a report that would contradict them. */
  async writeResults(results: Results, presented: readonly PresentedStep[]): Promise<void> {
    const { json, csv, comparisons, report } = RESULT_FILES;
    const text = `${JSON.stringify(results, undefined, 2)}\n`;
    if (text === this.written) return;
    const files = new Map<string, Chunks>([
      [this.file(json), [text]],
      [this.file(csv), csvChunks(resultRows(results, presented))],
    ]);
    if (results.comparisons.length > 0) files.set(this.file(comparisons), csvChunks(comparisonRows(results)));
    await writeAll(files, async () => {
      await this.lock.assertHeld();
      await remove(this.file(report));
      if (results.comparisons.length === 0) await remove(this.file(comparisons));
    });
    this.written = text;
  }

  /** Writes the report of the results that were written last, unless it is there. */
  async writeReport(results: Results, steps: readonly Plugin<'step'>[]): Promise<void> {
    const path = this.file(RESULT_FILES.report);
    if (await inspect(path, 'file')) return;
    const { renderReport } = await import('@longhedge/report');
    await writeWhole(path, [await renderReport(results, { steps })], () => this.lock.assertHeld());
  }

  close(): Promise<void> {
    return this.lock.release();
  }

  private file(name: string): string {
    return join(this.path, name);
  }

  private async readResults(): Promise<void> {
    const { json, csv, comparisons, report } = RESULT_FILES;
    for (const name of [json, csv, comparisons, report]) {
      if (await inspect(this.file(name), 'file')) this.found.push(name);
    }
    const text = await readIfThere(this.file(json));
    const results = text === undefined ? undefined : parseStored(this.file(json), text);
    if (results?.version !== 1 || !isListOf(results.runs, isStoredRun) || !Array.isArray(results.comparisons)) return;
    this.stored = results.runs;
    // The report is written last, so its presence shows that the other files were all written.
    const expected = [csv, report, ...(results.comparisons.length > 0 ? [comparisons] : [])];
    if (expected.every((name) => this.found.includes(name))) this.written = text;
  }
}
