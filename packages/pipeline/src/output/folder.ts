import { mkdir, mkdtemp, readdir, readFile, realpath, rm, rmdir } from 'node:fs/promises';
import { join, relative, sep } from 'node:path';
import type { Results } from '@longhedge/core';
import type { StoredPolicy } from '@longhedge/engine';
import writeFileAtomic from 'write-file-atomic';
import type { Plan, PlannedRun } from '../language/plan.js';
import { resolvedYaml } from '../language/resolved.js';
import { PipelineError } from '../mistakes.js';
import { messageOf } from '../text.js';
import { writeCsv, type Row } from './csv.js';
import { FileNames, RESULT_FILES, slug } from './names.js';
import { comparisonRows, resultRows } from './tables.js';

const POLICY_FILE = 'policy.json';
const EXPORT_FILE = /\.(errors|positions)(-\d+)?\.csv$/;

const CAUSES: Readonly<Record<string, string>> = {
  EEXIST: 'a file of that name is in the way',
  ENOTDIR: 'a part of that path is a file',
  EACCES: 'permission denied',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
};

const causeOf = (error: unknown): string => CAUSES[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);

async function writing(path: string, write: (path: string) => Promise<unknown>): Promise<void> {
  try {
    await write(path);
  } catch (error) {
    throw new Error(`cannot write ${path}: ${causeOf(error)}`, { cause: error });
  }
}

const writeText = (path: string, text: string): Promise<void> => writing(path, () => writeFileAtomic(path, text));
const writeRows = (path: string, rows: Iterable<Row>): Promise<void> => writing(path, () => writeCsv(path, rows));
const remove = (path: string): Promise<void> => writing(path, () => rm(path, { force: true }));

/** The files of one run. */
export class RunFolder {
  private readonly names = new FileNames();

  constructor(private readonly path: string) {}

  async begin(plan: Plan, run: PlannedRun): Promise<void> {
    await writing(this.path, () => mkdir(this.path, { recursive: true }));
    // The policy and exports of an earlier run must not stand beside this run's pipeline.
    const exports = (await readdir(this.path)).filter((name) => EXPORT_FILE.test(name));
    for (const name of [POLICY_FILE, ...exports]) await remove(join(this.path, name));
    const real = (path: string): Promise<string> => realpath(path).catch(() => path);
    const directory = relative(await real(this.path), await real(plan.directory)).replaceAll(sep, '/') || '.';
    await writeText(join(this.path, 'pipeline.yaml'), resolvedYaml(plan, run, directory));
  }

  async writePolicy(policy: StoredPolicy): Promise<void> {
    await writeText(join(this.path, POLICY_FILE), `${JSON.stringify(policy)}\n`);
  }

  /** Resolves to the name of the file. */
  async writeTable(step: string, name: string, rows: Iterable<Row>): Promise<string> {
    const file = this.names.claim(`${slug(step)}.${name}`, '.csv');
    await writeRows(join(this.path, file), rows);
    return file;
  }
}

/** The folder that a pipeline's results go into. */
export class OutputFolder {
  private constructor(readonly path: string) {}

  /** Creates the folder and proves that it can be written, so that no work is done for nothing. */
  static async open(out: string | undefined, name: string): Promise<OutputFolder> {
    const path = out ?? join('out', slug(name));
    try {
      await mkdir(path, { recursive: true });
      await rmdir(await mkdtemp(join(path, '.probe-')));
    } catch (error) {
      const message = `cannot write results to ${path}: ${causeOf(error)}; choose another folder`;
      throw new PipelineError([{ flag: '--out', message }]);
    }
    return new OutputFolder(path);
  }

  /** The ids in the results that the folder holds already. */
  async earlierRuns(): Promise<string[]> {
    try {
      const { runs } = JSON.parse(await readFile(join(this.path, RESULT_FILES.json), 'utf8')) as Results;
      return runs.map(({ id }) => id);
    } catch {
      // No results, or none that could be read: there is nothing to lose.
      return [];
    }
  }

  folderOf(run: PlannedRun): RunFolder {
    return new RunFolder(join(this.path, run.id));
  }

  /** Writes the results so far, and takes away what an earlier study left that would contradict them. */
  async writeResults(results: Results): Promise<void> {
    const { json, csv, comparisons, report } = RESULT_FILES;
    await writeText(join(this.path, json), `${JSON.stringify(results, undefined, 2)}\n`);
    await writeRows(join(this.path, csv), resultRows(results));
    if (results.comparisons.length > 0) await writeRows(join(this.path, comparisons), comparisonRows(results));
    else await remove(join(this.path, comparisons));
    await remove(join(this.path, report));
  }

  async writeReport(results: Results): Promise<void> {
    await writing(join(this.path, RESULT_FILES.report), async (path) => {
      const { renderReport } = await import('@longhedge/report');
      await writeFileAtomic(path, await renderReport(results));
    });
  }
}
