import { mkdir, readdir, realpath } from 'node:fs/promises';
import { join, relative, sep } from 'node:path';
import type { RunResult } from '@longhedge/core';
import type { StoredPolicy } from '@longhedge/engine';
import type { Plan, PlannedRun } from '../plan/plan.js';
import { resolvedYaml } from '../plan/resolved.js';
import { isFinishedStep, isListOf, isText, isUnfinishedStep, policyDigest } from './records.js';
import { recordsOf, tableFile, type RunState, type FinishedStep } from './records.js';
import type { UnfinishedStep } from './records.js';
import type { KeyedStep } from '../plan/keys.js';
import type { Chunks } from './csv.js';
import { isRecord } from '../base/text.js';
import { inspect, readIfThere, remove, removeTemporaries, writeWhole, writing, type Content } from './disk.js';
import { keepInputs } from './input-copies.js';
import type { Lock } from './lock.js';
import { labelSlug, RUN_FILES, slug } from '../base/file-names.js';
import { policyFileText, policyOf } from './policy-file.js';
import { parseStored, readSealed, seal } from './stored.js';

const EXPORT_FILE = /\.(errors|positions)(-\d+)?\.csv$/;

const isTable = (name: string): boolean => !Object.values<string>(RUN_FILES).includes(name);

/** How a run ended: its result, with the keys of its steps in their place. */
export type RunSummary = Omit<RunResult, 'id' | 'steps'> & { readonly keys: readonly string[] };

/** The content of `steps.json`. */
interface StepsFile {
  readonly steps: readonly FinishedStep[];
  readonly policies: Readonly<Record<string, StoredPolicy>>;
  readonly ending?: RunSummary;
}

function isStepsFile(value: unknown): value is StepsFile {
  if (!isRecord(value) || !isListOf(value.steps, isFinishedStep) || !isRecord(value.policies)) return false;
  const { steps, policies, ending } = value;
  if (!steps.every(({ policy }) => policy === undefined || isRecord(policies[policy]))) return false;
  if (ending === undefined) return true;
  if (!isRecord(ending) || !isRecord(ending.labels) || !isRecord(ending.settings)) return false;
  return isListOf(ending.keys, isText) && ending.keys.every((key) => steps.some((step) => step.key === key));
}

/** The files of one run. `steps.json` is the record, from which its policy and its results are written. */
export class RunFolder {
  readonly state: RunState = { steps: new Map(), policies: new Map() };
  ending?: RunSummary;
  /** The files that it held at first, of those names that a run writes. */
  readonly found: string[] = [];
  /** Whether `steps.json` fails to account for some of those files. */
  hasUntrackedFiles = false;
  /** Whether it is left as it is, though it no longer fits the pipeline. */
  outdated = false;
  private work?: { readonly run: PlannedRun; readonly steps: readonly KeyedStep[] };

  constructor(
    readonly id: string,
    readonly path: string,
    private readonly lock: Lock,
  ) {}

  /** Reads the run's stored state. Refuses what is damaged, newer, or not a plain file. */
  async read(): Promise<void> {
    if (!(await inspect(this.path, 'folder'))) return;
    await removeTemporaries(this.path);
    const { state } = this;
    const stepsFile = await readSealed(this.file(RUN_FILES.steps), isStepsFile, "which does this run's steps anew");
    // Another table is ours only on the record's word, since a user may keep files here too.
    const recorded = (stepsFile?.steps ?? []).flatMap(({ name, tables }) =>
      [labelSlug(name), slug(name)].flatMap((stem) => tables.map((table) => `${stem}.${table}.csv`)),
    );
    const isOwn = (name: string): boolean => !isTable(name) || EXPORT_FILE.test(name) || recorded.includes(name);
    this.found.push(...(await readdir(this.path)).filter(isOwn));
    for (const name of this.found) await inspect(this.file(name), 'file');

    for (const step of stepsFile?.steps ?? []) state.steps.set(step.key, step);
    for (const [digest, policy] of Object.entries(stepsFile?.policies ?? {})) state.policies.set(digest, policy);
    this.ending = stepsFile?.ending;
    const restart = 'which keeps the finished steps and starts the unfinished one anew';
    state.unfinished = await readSealed(this.file(RUN_FILES.checkpoint), isUnfinishedStep, restart);

    const text = await readIfThere(this.file(RUN_FILES.policy));
    const policy = text === undefined ? undefined : parseStored(this.file(RUN_FILES.policy), text);
    const isKnown = text === undefined || state.policies.has(policyDigest(policyOf(policy)));
    this.hasUntrackedFiles = stepsFile ? !isKnown : this.found.length > 0;
  }

  /** Whether it holds work that is not among `steps`. */
  isSupersededBy(steps: readonly KeyedStep[]): boolean {
    const keys = new Set(steps.map(({ key }) => key));
    const { steps: finished, unfinished } = this.state;
    return [...finished.values(), ...(unfinished ? [unfinished] : [])].some(({ key }) => !keys.has(key));
  }

  /** `steps` with the stems that their tables have here. A run that holds them under plain stems keeps those. */
  withStoredStems(steps: readonly KeyedStep[]): readonly KeyedStep[] {
    const plain = steps.map((step) => ({ ...step, stem: step.plainStem }));
    const holds = (step: KeyedStep): boolean =>
      (this.state.steps.get(step.key)?.tables ?? []).every((table) => this.found.includes(tableFile(step, table)));
    return steps.some((step, index) => !holds(step) && holds(plain[index])) ? plain : steps;
  }

  /** Drops the records, policies and checkpoint that `steps` cannot use. The files change only in `begin`. */
  assign(run: PlannedRun, steps: readonly KeyedStep[]): void {
    const { state } = this;
    this.work = { run, steps };
    for (const { key, tables } of state.steps.values()) {
      const step = steps.find((each) => each.key === key);
      if (step && tables.every((table) => this.found.includes(tableFile(step, table)))) continue;
      state.steps.delete(key);
      this.ending = undefined;
    }
    const key = state.unfinished?.key;
    if (!steps.some((step) => step.key === key && !state.steps.has(key))) state.unfinished = undefined;
    const used = new Set([...state.steps.values()].map(({ policy }) => policy));
    for (const digest of state.policies.keys()) if (!used.has(digest)) state.policies.delete(digest);
  }

  /** Updates the files for the assigned run, in an order that leaves them consistent if the process is killed. */
  async begin(plan: Plan): Promise<void> {
    const { run, steps } = this.assigned();
    await this.lock.assertHeld();
    await writing(this.path, () => mkdir(this.path, { recursive: true }));
    await this.assertOwn();
    // First, since the policy that is about to go may be one of them.
    await keepInputs(this.path, run, (name, bytes) => this.write(name, bytes));
    const kept = steps.flatMap((step) => this.state.steps.get(step.key)?.tables.map((t) => tableFile(step, t)) ?? []);
    const stale = this.found.splice(0).filter((name) => isTable(name) && !kept.includes(name));
    if (!this.state.unfinished) stale.push(RUN_FILES.checkpoint);
    if ((await readIfThere(this.file(RUN_FILES.policy))) !== this.policyText()) stale.unshift(RUN_FILES.policy);
    for (const name of stale) await remove(this.file(name));

    const real = (path: string): Promise<string> => realpath(path).catch(() => path);
    const directory = relative(await real(this.path), await real(plan.directory)).replaceAll(sep, '/') || '.';
    await this.writeLedger();
    await this.update(RUN_FILES.pipeline, resolvedYaml(plan, run, directory));
    await this.update(RUN_FILES.policy, this.policyText());
  }

  table(step: KeyedStep, name: string, csv: Chunks): Promise<void> {
    return this.write(tableFile(step, name), csv);
  }

  async checkpoint(unfinished: UnfinishedStep): Promise<void> {
    await this.write(RUN_FILES.checkpoint, [seal(unfinished)]);
    this.state.unfinished = unfinished;
  }

  async finish(record: FinishedStep, policy?: StoredPolicy): Promise<void> {
    const { state } = this;
    if (policy && record.policy) state.policies.set(record.policy, policy);
    state.steps.set(record.key, record);
    await this.writeLedger();
    await this.update(RUN_FILES.policy, this.policyText());
    if (state.unfinished?.key !== record.key) return;
    await remove(this.file(RUN_FILES.checkpoint));
    state.unfinished = undefined;
  }

  async end(ending: RunSummary): Promise<void> {
    this.ending = ending;
    await this.writeLedger();
  }

  private assigned(): NonNullable<RunFolder['work']> {
    if (!this.work) throw new Error(`${this.path} has been assigned no run`);
    return this.work;
  }

  /** Undefined until the last training is done: the policy of an earlier one is not that of `pipeline.yaml`. */
  private policyText(): string | undefined {
    const { run, steps } = this.assigned();
    const records = recordsOf(this.state, steps);
    const digest = records.findLast((record) => record?.policy)?.policy;
    const policy = this.state.policies.get(digest ?? '');
    if (!policy || steps.some(({ trains }, index) => trains && !records[index])) return undefined;
    return policyFileText(policy, run);
  }

  private writeLedger(): Promise<void> {
    const { steps, policies } = this.state;
    const stepsFile: StepsFile = {
      steps: [...steps.values()],
      policies: Object.fromEntries(policies),
      ending: this.ending,
    };
    return this.update(RUN_FILES.steps, seal(stepsFile));
  }

  private file(name: string): string {
    return join(this.path, name);
  }

  private async assertOwn(): Promise<void> {
    await this.lock.assertHeld();
    await inspect(this.path, 'folder');
  }

  private async write(name: string, content: Content): Promise<void> {
    await this.assertOwn();
    await writeWhole(this.file(name), content, () => this.assertOwn());
  }

  private async update(name: string, text: string | undefined): Promise<void> {
    if (text !== undefined && text !== (await readIfThere(this.file(name)))) await this.write(name, [text]);
  }
}
